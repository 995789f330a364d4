"""The first-order change of a shell's decay matrix and dipoles, in fields at any angle.

Decay summed over all lines is a scalar, so each field adds one vector operator to it: a number for
each l times K for the electric field, and times L for the magnetic one.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import transition_frequency
from starkdecay._physics.magnetic.angular import runge_lenz
from starkdecay._physics.magnetic.blackbody import driving
from starkdecay._physics.magnetic.sturmians import Grid
from starkdecay._physics.mixing.slopes import DipoleSlopes, PolarizedShell
from starkdecay._physics.quantum.rates import total_rates
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.operators import Vector, orbital_states, orbital_vectors


class DecayFactors(NamedTuple):
    """What multiplies each of the `decay_terms`, in every pair of fields."""

    electric: Floats
    electric_squared: Floats
    larmor: Floats
    emission_within: Floats  # of the line within the shell, at the Larmor frequency
    driving_within: Floats


def decay_terms(n: int, conditions: Conditions, tilt: float) -> list[Sparse]:
    """The operators that change the rates, per second. `tilt` is in radians.

    The terms of higher order are there for 2s, which has no line of its own. They are its line to
    1s, without which the matrix would not be positive, and the lines within the shell.
    """
    (l, _), (momentum, lenz) = orbital_states(n), orbital_vectors(n)
    l_b, k_b = momentum.along(tilt), lenz.along(tilt)
    electric, magnetic = _rate_slopes(n)
    lowering = sparse.triu(lenz.z) @ sparse.diags_array(electric[l])
    across = (1.5 * n) ** 2 * (sparse.diags_array(n * n - 1.0 - l * (l + 1)) - k_b @ k_b)
    terms = [
        lowering + lowering.T,
        lowering @ lowering.T * (DIPOLE_RATE / total_rates(2)[1] if n == 2 else 0),
        sparse.diags_array(magnetic[l] + _driving_slope(n, conditions.kt)) @ l_b,
        (across + (1.5 * n) ** 2 * np.sign(conditions.species.orbital_g) * l_b) / 2,
        across,
    ]
    return [DIPOLE_RATE * conditions.scales.rate * term for term in terms]


def decay_factors(
    n: int, conditions: Conditions, electric: Floats, magnetic: Floats
) -> DecayFactors:
    """The Larmor frequency is capped where first order would take a rate near or below zero."""
    larmor = np.clip(conditions.species.orbital_g * magnetic / 2, -0.25 / n**3, 0.25 / n**3)
    return DecayFactors(
        electric, electric**2, larmor, np.abs(larmor) ** 3, driving(larmor, conditions.kt)
    )


def position_slope(n: int, n_final: int) -> Vector:
    """What multiplies the electric field in `shell.operators.position`."""
    grid = _grid(max(n, n_final))
    pair = DipoleSlopes(PolarizedShell.of(n, grid), PolarizedShell.of(n_final, grid), grid)
    (_, m), (_, m_final) = orbital_states(n), orbital_states(n_final)

    def component(q: int) -> Sparse:
        rows, columns, values = ([np.zeros(0, int)] for _ in range(3))
        for k in range(max(1 - n, 1 - n_final - q), min(n, n_final - q)):
            i, j = np.nonzero(slope := pair.dipoles(k, k + q)[1])
            rows.append(np.flatnonzero(m_final == k + q)[i])
            columns.append(np.flatnonzero(m == k)[j])
            values.append(slope[i, j])
        places = np.concatenate(rows), np.concatenate(columns)
        return sparse.csr_array((np.concatenate(values), places), (n_final**2, n**2), float)

    return Vector((component(-1) - component(1)) / math.sqrt(2), component(0))


def contact_slope(n: int) -> float:
    """The amplitude at the nucleus that a unit field gives |l=1, m=0>, over that of ns."""
    if n == 1:
        return 0.0
    waves = PolarizedShell.of(n, _grid(n))
    return float(waves.slopes[1][1, 0] / waves.own[0, 0]) / math.sqrt(3)


def _driving_slope(n: int, kt: float) -> float:
    """The change of the sum of `driving` times d^2, by Larmor frequency and by m.

    The sum of omega d^2 over the lines that lower m, less that over those that raise it, is m.
    Nearly all of it lies in the next shells, so one frequency serves.
    """
    frequency = 1 / n**3
    below, above = driving(frequency * np.array([0.999, 1.001]), kt)
    return float(above - below) / (0.002 * frequency**2)


@lru_cache(maxsize=4)
def _rate_slopes(n: int) -> tuple[Floats, Floats]:
    """The change of the sum of omega^3 d^2 for each l, by field and by Larmor frequency.

    The first multiplies the element of K_z from l to l - 1, and is read off at m=0. The second
    multiplies L_z, and is read off at m=1.
    """
    grid = _grid(n)
    upper = PolarizedShell.of(n, grid)
    electric, magnetic = np.zeros((2, n))
    height = -1.5 * n * runge_lenz(n, 0)  # z within the shell, in the phases used here
    for shell in range(1, n):
        pair, omega = (
            DipoleSlopes(upper, PolarizedShell.of(shell, grid), grid),
            transition_frequency(n, shell),
        )
        for m_final in range(min(shell, 2)):
            free, slope = pair.dipoles(0, m_final)
            detuned = free @ height + 1.5 * shell * runge_lenz(shell, m_final) @ free
            half = (1 + m_final) * free.T @ (omega**3 * slope + 1.5 * omega**2 * detuned)
            electric[1:] += np.diag(half + half.T, 1)
        for m_final in range(0, min(shell, 3), 2):
            squares = np.sum(pair.dipoles(1, m_final)[0] ** 2, axis=0)
            magnetic[1:] += 3 * omega**2 * (1 - m_final) * squares
    electric[1:] *= 1.5 * n / np.diag(height, 1)
    return electric, magnetic


def _grid(n: int) -> Grid:
    return Grid.reaching(n, n + 2)
