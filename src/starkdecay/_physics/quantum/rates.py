"""Rates out of the states (n, l), at 0 K and in blackbody radiation.

Summed over a final shell, the l components of a Stark state do not interfere, so its
rates are these, weighted by `weights.l_weights`. A line with Einstein's coefficient A runs down at
A (1 + N) and up at A N, where N is Planck's occupation.
"""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import transition_frequency
from starkdecay._physics.quadrature import graded_rule
from starkdecay._physics.quantum import radial

# So many shells above n are summed one by one. Past them the sum is smooth, and an
# integral stands in for it with an error far below 1e-5.
SHELLS_LISTED_ABOVE = 100
_PLANCK_CUTOFF = 50  # in kT above the threshold


class ThermalRates(NamedTuple):
    """Rates per second, each with l as its first axis."""

    n_final: Ints  # n-1 down to 1, then n+1 upward
    to_shells: Floats
    to_higher_shells: Floats  # all bound shells past those in n_final
    ionization: Floats

    def total(self) -> Floats:
        return self.to_shells.sum(axis=1) + self.to_higher_shells + self.ionization


def spontaneous_rates(n: int) -> Floats:
    """Einstein A from (n, l) into each lower shell, per second: [l, delta_n - 1]."""
    rates = radial.strengths_to_lower_shells(n)
    rates *= DIPOLE_RATE * transition_frequency(n, np.arange(1, n)) ** 3
    return rates[:, ::-1]


def mean_spontaneous_rates(weights: Floats) -> Floats:
    """The same for one state with these l weights: [delta_n - 1]."""
    n = len(weights)
    rates = radial.mean_strengths_to_lower_shells(weights)
    return (rates * DIPOLE_RATE * transition_frequency(n, np.arange(1, n)) ** 3)[::-1]


def total_rates(n: int, kt: float = 0.0) -> Floats:
    """The rate of leaving (n, l), per second, for each l. `kt` is in hartree."""
    return thermal_rates(n, kt).total() if kt else spontaneous_rates(n).sum(axis=1)


def occupation(frequency: Floats, kt: float) -> Floats:
    """Planck's mean number of photons in a mode."""
    if not kt:
        return np.zeros_like(frequency)
    with np.errstate(over="ignore"):
        return 1 / np.expm1(frequency / kt)


def thermal_rates(n: int, kt: float, list_up_to: int = 0) -> ThermalRates:
    """Emission, absorption and photoionization at the temperature `kt`, in hartree.

    The shells above are listed to n + `SHELLS_LISTED_ABOVE`, or to `list_up_to` if that is higher.
    """
    lower = np.arange(n - 1, 0, -1)
    emission = spontaneous_rates(n) * (1 + occupation(transition_frequency(n, lower), kt))

    last = max(n + SHELLS_LISTED_ABOVE, list_up_to)
    upper = np.arange(n + 1, last + 2)
    tail_energy, tail_weight = bound_tail_rule(n, last)
    free_energy, free_weight = continuum_rule(n, finest=kt, end=_PLANCK_CUTOFF * kt)
    energy = np.concatenate([-0.5 / upper**2, tail_energy, free_energy])
    frequency = energy + 0.5 / n**2
    density = radial.strength_densities_upward(n, energy)
    density *= DIPOLE_RATE * frequency**3 * occupation(frequency, kt)
    shells, tail, free = np.split(density, np.cumsum([len(upper), len(tail_energy)]), axis=1)

    absorption = shells / upper**3
    euler_maclaurin = (absorption[:, -1] - absorption[:, -2]) / 24
    return ThermalRates(
        n_final=np.concatenate([lower, upper[:-1]]),
        to_shells=np.hstack([emission, absorption[:, :-1]]),
        # The correction overshoots only where the tail is steep, and so negligible.
        to_higher_shells=np.maximum(tail @ tail_weight + euler_maclaurin, absorption[:, -1]),
        ionization=free @ free_weight,
    )


def bound_tail_rule(n: int, last: int) -> tuple[Floats, Floats]:
    """Energies and weights that integrate from shell `last` + 1/2 up to the threshold."""
    depth = 0.5 / (last + 0.5) ** 2
    above, weights = graded_rule(4 / last**3, depth, growth=2.5, order=10)
    return above - depth, weights


def continuum_rule(n: int, finest: float, end: float) -> tuple[Floats, Floats]:
    """Energies and weights from the threshold to `end`.

    A circular state's cross-section falls over 1/n of its binding energy.
    """
    return graded_rule(min(finest, 0.5 / n**3), end, growth=2.5, order=10)
