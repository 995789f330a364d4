"""Hyperfine structure: the core's magnetic moment in the field of the electron.

In the atom's hartree, with g the core's moment over its spin in Bohr magnetons, the energy is

    Z (alpha m*)^2 g / 2  times  (8/3) C I.S / n^3                    for l = 0,
                                 I.(L - S + 3 r (r.S) / r^2) / r^3    for l > 0.

C is 1 plus the corrections to Fermi's contact term. For a nucleus whose 1s interval is in its
record, that measurement fixes the part of C which is the same for every n.

The result is a matrix on the uncoupled states, so it joins the two j of one l. It would join l to
l + 2 too, but within a shell that <1/r^3> is zero.
"""

from math import log, pi

from starkdecay._core.atom import Scales
from starkdecay._core.atom_records import AtomRecord
from starkdecay._core.constants import ELECTRON_ANOMALY as ANOMALY
from starkdecay._core.constants import FINE_STRUCTURE as ALPHA
from starkdecay._core.constants import GHZ_PER_EV
from starkdecay._core.species import Species
from starkdecay._physics.shell.angular_momenta import Momenta
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.fine_structure import harmonic_number, inverse_cube

# Beside the logarithm in the QED part of 8 E(2s) - E(1s): self-energy and vacuum polarization.
# It serves every n > 1, where its own small change with n is left out.
_EXCITED_CONSTANT = -5.22123 + 8 / 15 * log(2) - 7 / 10


def coupling(species: Species, n: int) -> Sparse:
    """Fermi's contact term, and the fields of the electron's orbit and of its spin."""
    momenta = Momenta(species, n)
    l, orbit, spin, core = momenta.l, momenta.orbit, momenta.electron, momenta.core
    i_l, i_s, l_s = momenta.dot(core, orbit), momenta.dot(core, spin), momenta.dot(orbit, spin)

    charge, mass, g = species.atom.charge, species.atom.mass, species.core_g
    # The core circles too, and Thomas's precession takes part of what that adds.
    orbital = (g * (1 + 1 / mass) - charge / mass / mass) * i_l
    tensor = (2 * l * (l + 1) * i_s - 3 * (i_l @ l_s + l_s @ i_l)) / ((2 * l - 1) * (2 * l + 3))
    factor = _contact_factor(species, n) + _nuclear_correction(species.record)
    contact = 8 / 3 * g * factor * (l == 0) * i_s
    total = contact + inverse_cube(l) * (orbital + g * (1 + ANOMALY) * tensor)
    return _energy_scale(species) / n**3 * total


def _energy_scale(species: Species) -> float:
    return species.atom.charge * (ALPHA * species.reduced_mass) ** 2 / 2


def _contact_factor(species: Species, n: int) -> float:
    """C for a point core: the anomalous moment, relativity, binding and a muon's recoil.

    The terms are those of Breit; Kroll and Pollock; and Arnowitt, and Newcomb and Salpeter. The
    next order of QED enters only by how it differs from that of 1s, which is Zwanziger's for 2s,
    and has Karshenboim's logarithm for any n.
    """
    za, mass = species.atom.charge * ALPHA, species.atom.mass
    relativity = za**2 * (11 * n**2 + 9 * n - 11) / (6 * n**2)
    binding = ALPHA * za * (log(2) - 5 / 2)
    recoil = -3 * za / pi * log(mass) / (mass - 1 / mass) if species.record.is_lepton else 0
    of_logarithm = 3 / 4 - 1 / n + 1 / (4 * n**2) + harmonic_number(n - 1) - log(n)
    excited = ALPHA / pi * za**2 * (-16 / 3 * of_logarithm * log(za) + _EXCITED_CONSTANT * (n > 1))
    return 1 + ANOMALY + relativity + binding + recoil + excited


def _nuclear_correction(record: AtomRecord) -> float:
    """What the measured 1s interval adds to C: the nucleus's structure and recoil, above all.

    It is taken with the record's own mass and moment, so that a rounded one does not move it.
    """
    if record.hyperfine_1s_mhz is None:
        return 0
    species = Species.of(record.name).with_hyperfine()
    fermi = 8 / 3 * _energy_scale(species) * abs(species.core_g) * (record.spin + 0.5)
    fermi_mhz = 1e3 * fermi * Scales.of(species.atom).energy_ev * GHZ_PER_EV
    return record.hyperfine_1s_mhz / fermi_mhz - _contact_factor(species, 1)
