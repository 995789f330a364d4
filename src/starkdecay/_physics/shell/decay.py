"""The field-free states' rates of emission, two-photon decay and annihilation, per second.

Decay summed over a whole final shell is isotropic and blind to spin, so in no field these rates
are the entire decay matrix: it has nothing off the diagonal.
"""

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.species import Species
from starkdecay._physics.quantum.rates import total_rates
from starkdecay._physics.shell.basis import spin_states

# Of 2s on a fixed proton (Klarsfeld; Drake).
TWO_PHOTON_RATE = 8.22935
# Of positronium's ground state. Al-Ramadhan and Gidley, Phys. Rev. Lett. 72, 1632 (1994), and
# Vallery, Zitzewitz and Gidley, Phys. Rev. Lett. 90, 203402 (2003).
SINGLET_RATE, TRIPLET_RATE = 7990.9e6, 7.0404e6


def radiative_rates(n: int, conditions: Conditions) -> Floats:
    """For each l: one photon, blackbody radiation included, and the two photons of 2s."""
    single = total_rates(n, conditions.kt) * conditions.scales.rate
    return single + two_photon_rates(conditions.species, n)


def two_photon_rates(species: Species, n: int) -> Floats:
    """For each l. They count only in 2s, which has no single photon to emit."""
    return (n == 2) * (np.arange(n) == 0) * two_photon_rate(species)


def lyman_alpha_rate(conditions: Conditions) -> float:
    """That of 2p, in no field and at 0 K."""
    return float(total_rates(2)[1] * conditions.scales.rate)


def two_photon_rate(species: Species) -> float:
    """That of 2s, which scales as Z^6, the reduced mass, and the dipole's charge to the fourth."""
    charge = species.atom.charge
    return TWO_PHOTON_RATE * charge**6 * species.reduced_mass * species.dipole_charge**4


def annihilation_amplitudes(species: Species, n: int) -> Floats:
    """The root of the rate of nS, as a matrix on the spins. Only positronium's has any rows.

    Any other state's amplitude is in proportion to its wave function at the origin.
    """
    if not species.is_positronium:
        return np.zeros((0, species.spin_states))
    return np.diag(np.sqrt(np.where(spin_states(species)[:, 0], TRIPLET_RATE, SINGLET_RATE) / n**3))
