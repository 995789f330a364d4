"""Where the exact states are worth their cost, and how far off the rates are without them."""

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.species import Species
from starkdecay._core.state import transition_frequency
from starkdecay._physics.magnetic.reach import in_reach
from starkdecay._physics.quantum.rates import occupation, total_rates
from starkdecay._physics.shell.decay import TWO_PHOTON_RATE

# Below these n^4 F and n^3 B, first order gives the rates of spontaneous emission to 1e-5.
_WEAK_ELECTRIC, _WEAK_MAGNETIC = 2e-4, 1e-3
# For some n, the n^4 F at which 3% of the most downhill state's decays are ionizations.
_LEAKS = {1: 0.01, 2: 0.041, 3: 0.051, 5: 0.064, 10: 0.082, 20: 0.096, 40: 0.108, 100: 0.118}


def needs_exact(n: int, species: Species, electric: Floats, magnetic: Floats) -> NDArray[np.bool_]:
    """For parallel fields: whether the exact states are in reach, and better than first order."""
    stark, _, mixing = _strengths(n, species, electric, magnetic)
    strong = (stark > _WEAK_ELECTRIC) | (mixing > _WEAK_MAGNETIC)
    return strong & ((magnetic == 0) | in_reach(n, species, electric, magnetic))


def rate_error(
    n: int,
    conditions: Conditions,
    electric: Floats,
    magnetic: Floats,
    exact: NDArray[np.bool_],
) -> Floats:
    """About the largest relative error of a level's rate, for each pair of fields, at any angle."""
    stark, zeeman, mixing = _strengths(n, conditions.species, electric, magnetic)
    # The factors are read from the exact rates of n=2 to 20. The ground state emits nothing, but
    # a magnetic field squeezes it as it does the others.
    second_order = (12 * stark**2 + 8 * stark * zeeman + 2 * zeeman**2) * (n > 1) + 1.4 * mixing**2
    ionizes = stark > np.interp(n, list(_LEAKS), list(_LEAKS.values()))
    error = np.where(exact, 0, second_order + ionizes)
    if conditions.kt:
        driven = _blackbody_error(n, conditions.kt, np.hypot(1.5 * stark, zeeman) / n**3, mixing)
        error += np.where(exact & (magnetic == 0), 0, driven)
    return error


def _strengths(
    n: int, species: Species, electric: Floats, magnetic: Floats
) -> tuple[Floats, Floats, Floats]:
    """n^4 F, the Larmor frequency over Kepler's, and the n^3 B that mixes a fixed core as much."""
    scaled = n**3 * magnetic
    larmor = abs(species.orbital_g) / 2
    return n**4 * electric, larmor * scaled, np.sqrt(8 * species.diamagnetism) * scaled


def _blackbody_error(n: int, kt: float, step: Floats, mixing: Floats) -> Floats:
    """Of blackbody rates taken in no field, where the shell's levels are `step` apart."""

    def driving(frequency: Floats) -> Floats:
        frequency = np.abs(frequency) + 1e-30
        return frequency**3 * occupation(frequency, kt)

    l, total = np.arange(n), total_rates(n, kt)
    driven = total - total_rates(n)
    total[0] += TWO_PHOTON_RATE * (n <= 2)
    gap = np.array(transition_frequency(n + 1, n))
    shifted = np.maximum(*(np.abs(driving(gap + k * step) - driving(gap)) for k in (1, -1)))
    between = shifted / (driving(gap) + gap**3 / 2) + mixing**2 * (driven / total).max()
    within = 1.5 * n * n * (n * n - 1 - l * (l + 1)) / total
    return between + DIPOLE_RATE * driving(step) * within.max()
