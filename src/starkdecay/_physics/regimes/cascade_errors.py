"""How far off a cascade's rates are when its model leaves out a condition, or spin.

Each is an estimate in closed form of a rate's relative error. Most are the ratio of the coupling
that is left out to the splitting that is kept, as in perturbation theory. Everything is in the
atom's own units, and quantum numbers broadcast.
"""

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints, Real, Whole
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE, FINE_STRUCTURE
from starkdecay._core.state import transition_frequency
from starkdecay._physics.field.drift import blackbody_drift, spontaneous_drift
from starkdecay._physics.magnetic.blackbody import driving
from starkdecay._physics.quantum.rates import total_rates
from starkdecay._physics.regimes.spin import least_stark_field
from starkdecay._physics.shell.decay import TWO_PHOTON_RATE, lyman_alpha_rate, two_photon_rate
from starkdecay._physics.thresholds import SPIN_TOLERANCE

_TINY = 1e-100  # in place of a splitting of 0


def fine_structure(n: Whole, conditions: Conditions) -> Floats:
    """The factor of -1/(j + 1/2) in Dirac's energies, (Z alpha)^2 / (2 n^3)."""
    return (conditions.atom.charge * FINE_STRUCTURE) ** 2 / (2 * np.power(n, 3.0))


def lamb_shift(conditions: Conditions) -> float:
    """Of n=2. In hydrogen it is a tenth of the interval between the two 2p levels."""
    return float(fine_structure(2, conditions)) / 20


def stark_spread(n: Whole, m: Whole, conditions: Conditions) -> Floats:
    """The range of the linear Stark shifts of the states of one n and m."""
    return 3 * conditions.field * n * (n - np.abs(m) - 1)


def diamagnetic_spread(n: Whole, m: Whole, conditions: Conditions) -> Floats:
    """The range of D B^2 (x^2 + y^2) over the same states."""
    area = 2.5 * n**2 * (n**2 - (np.abs(m) + 1) ** 2)
    return conditions.species.diamagnetism * conditions.magnetic**2 * area


def larmor_frequency(conditions: Conditions) -> float:
    return abs(conditions.species.orbital_g) * conditions.magnetic / 2


def zeeman_error(n: int, conditions: Conditions) -> float:
    """Of leaving the Zeeman shift out of omega^3, for a line to the next shell."""
    return 3 * n**3 * larmor_frequency(conditions)


def compression_error(n: int, conditions: Conditions) -> float:
    """Of leaving out that a magnetic field mixes in other shells, which shrinks the atom."""
    return 11 * conditions.species.diamagnetism * (n**3 * conditions.magnetic) ** 2


def magnetic_error(n: int, conditions: Conditions) -> float:
    """Of leaving out a magnetic field, apart from its mixing of the states within a shell."""
    return zeeman_error(n, conditions) + compression_error(n, conditions)


def quenching_error(conditions: Conditions, gap: float) -> float:
    """Of leaving out that the electric field mixes 2p into 2s, which lies `gap` from it."""
    share_of_2p = 3 * (conditions.field / gap) ** 2
    return float(share_of_2p * lyman_alpha_rate(conditions) / two_photon_rate(conditions.species))


def drift_error(n: Ints, n1: Ints, m: Ints, conditions: Conditions) -> Floats:
    """Of giving Stark states the radiative rates of no electric field."""
    states, kt = (n, n1, m, conditions.field), conditions.kt
    driven = np.zeros(len(n))  # the blackbody's share of the rate, as a mean over n1
    for shell in np.unique(n).tolist() if kt and conditions.field else ():
        cold, warm = (np.cumsum(total_rates(shell, one)[::-1])[::-1] for one in (0, kt))
        driven[n == shell] = ((warm - cold) / (warm + _TINY))[np.abs(m[n == shell])]
    cold_part = (1 - driven) * spontaneous_drift(*states) * (n > 1)
    return cold_part + driven * blackbody_drift(*states, kt)


def l_mixing_error(n: Ints, l: Ints, m: Ints, conditions: Conditions) -> Floats:
    """Of taking the states (n, l) for the levels, when the fields mix them.

    The electric field mixes the two l of one j, which only their widths part, and then those that
    the fine structure parts. The magnetic field mixes l with l + 2. The tests hold both
    against `operators`.
    """
    fine, size = fine_structure(n, conditions), l + 0.5
    width = DIPOLE_RATE * conditions.scales.rate * conditions.scales.time_s / (2 * n**3 * size**2)
    electric = 0.75 * conditions.field * n * np.sqrt(n**2 - l**2)
    magnetic = diamagnetic_spread(n, m, conditions) * (1 - (np.maximum(l - 2, 0) / n) ** 2)
    magnetic *= has_like_parity(n, l, m)
    gap = fine / ((l + 1) * (l + 2))
    mixing = np.minimum(electric / (size * width), 1) ** 2
    mixing += (electric / gap) ** 2 + (magnetic / (3 * gap)) ** 2
    # The rates of neighbouring l differ by about 1/l, but a p state decays far faster than an s.
    return mixing * np.where(l, 1 / size, 10) * (n > 1)


def has_like_parity(n: Ints, l: Ints, m: Ints) -> NDArray[np.bool_]:
    """Whether the shell has another l of this parity and m, for a magnetic field to mix in."""
    return (l + 2 < n) | (l - 2 >= np.abs(m))


def stark_mixing_error(
    n: Ints, m: Ints, conditions: Conditions, least_spread: Real = 0.0
) -> Floats:
    """Of taking Stark states for the levels, when the diamagnetic term mixes them.

    The factor is an envelope of the exact rates of n=6 to 18. It is largest for |m|=1.
    """
    spread = np.maximum(stark_spread(n, m, conditions), least_spread) + _TINY
    return 1.6 * diamagnetic_spread(n, m, conditions) / spread


def tunnelling_exponent(n: int, conditions: Conditions, mixing: float) -> float:
    """The logarithm of the factor by which a magnetic field may change a Stark state's ionization.

    It moves the state's energy below the barrier, and by `mixing` adds neighbours that tunnel far
    faster. The factors are fitted to complex rotation, at n=5 and n=30.
    """
    return max(85 * compression_error(n, conditions), 3 * n * mixing)


def spin_error(n: Ints, m: Ints, conditions: Conditions) -> Floats:
    """Of leaving out the fine structure, which is its range over that of the fields' shifts.

    It levels off at the spread of the rates over l. Alone, a magnetic field mixes only every second
    l. The shell n=2 has a model of its own.
    """
    m = np.abs(m)
    fine = fine_structure(n, conditions) * (1 / np.maximum(m, 0.5) - 1 / n)
    fields = stark_spread(n, m, conditions) + diamagnetic_spread(n, m, conditions)
    is_mixed = (n > 2) & (n - m > (1 if conditions.field else 2))
    ratio = fine / (fields + _TINY)
    if conditions.field and not conditions.magnetic:  # this one is fitted to `levels`
        fitted = SPIN_TOLERANCE * least_stark_field(n, m, conditions) / (conditions.field + _TINY)
        ratio = np.maximum(ratio, fitted)
    return np.minimum(ratio, np.minimum((n - m) / np.maximum(m, 1), 1)) * is_mixed


def thermal_error(n: int, conditions: Conditions) -> float:
    """Of leaving out the temperature: the blackbody's rate over the spontaneous one.

    The slowest states feel it most, which are the circular ones of the highest shell, and 2s.
    """
    if not (kt := conditions.kt):
        return 0.0

    n, larmor = max(n, 2), larmor_frequency(conditions)
    step = larmor + 1.5 * n * conditions.field + float(diamagnetic_spread(n, 0, conditions)) / n
    gap = transition_frequency(n + 1, n) - 2 * step
    # The squared dipoles add up to at most 2.5 n^4, and a circular state decays at 1 / (2 n^5).
    # A line to another shell lies past the gap, and Planck's law peaks at 2.8 kT.
    highest = 5 * n**9 * (driving(np.maximum(gap, 2.8 * kt), kt) + driving(step, kt))
    in_2s = total_rates(2, kt)[0] + 27 * DIPOLE_RATE * driving(larmor, kt)
    return float(max(highest, in_2s / TWO_PHOTON_RATE))
