"""The first-order change of a shell's decay matrix and dipoles, in fields at any angle.

Decay summed over all lines is a scalar, so each field adds one vector operator to it: a number for
each l times K for the electric field, and times L for the magnetic one.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import sparse

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.species import Species
from starkdecay._core.state import transition_frequency
from starkdecay._physics.magnetic.angular import runge_lenz
from starkdecay._physics.magnetic.sturmians import Grid
from starkdecay._physics.mixing.slopes import DipoleSlopes, PolarizedShell
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.operators import Vector, orbital_states, orbital_vectors


def decay_terms(n: int, conditions: Conditions, tilt: float) -> dict[tuple[int, int], Sparse]:
    """What multiplies F^p B^q in the rates of spontaneous emission. `tilt` is in radians."""
    (l, _), (momentum, lenz) = orbital_states(n), orbital_vectors(n)
    l_b, k_b = momentum.along(tilt), lenz.along(tilt)
    electric, magnetic = (sparse.diags_array(numbers[l]) for numbers in _rate_slopes(n))
    lowering = sparse.triu(lenz.z) @ electric
    larmor = conditions.species.orbital_g / 2
    # The line within the shell is of third order, but it is the only one that 2s has.
    across = sparse.diags_array(n * n - 1.0 - l * (l + 1)) - k_b @ k_b + np.sign(larmor) * l_b
    terms = {
        (1, 0): lowering + lowering.T,
        (0, 1): larmor * magnetic @ l_b,
        (0, 3): abs(larmor) ** 3 * (1.5 * n) ** 2 / 2 * across,
    }
    return {powers: DIPOLE_RATE * conditions.scales.rate * term for powers, term in terms.items()}


def clamp_fields(
    n: int, species: Species, electric: Floats, magnetic: Floats
) -> tuple[Floats, Floats]:
    """The fields, but weakened where the first order would take a rate near or below zero."""
    change = 5 * n**4 * electric + 1.5 * n**3 * abs(species.orbital_g) * magnetic
    factor = 1 / np.maximum(change / 0.8, 1)
    return factor * electric, factor * magnetic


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
