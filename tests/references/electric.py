"""Low Stark states by brute force: one matrix over many r and l, with r rotated off the axis.

It knows nothing of parabolic coordinates, and shares no code with the library. A state is
picked out by the published perturbation series, so the labels are independent too.
"""

from functools import cache

import numpy as np
from scipy.linalg import block_diag, lu_factor, lu_solve
from scipy.special import eval_genlaguerre, gammaln, roots_laguerre

RADIAL, LARGEST_L = 38, 21
LENGTH = 1.15 * np.exp(0.4j)  # r = LENGTH x, in a basis that falls as exp(-x/2)


def series_energy(n, n1, m, field):
    """To third order (Alliluev and Malkin, Sov. Phys. JETP 39, 627)."""
    mu = 2 * n1 + abs(m) + 1 - n
    return (
        -0.5 / n**2
        + 1.5 * n * mu * field
        - n**4 / 16 * (17 * n * n - 3 * mu * mu - 9 * m * m + 19) * field**2
        + 3 / 32 * n**7 * mu * (23 * n * n - mu * mu + 11 * m * m + 39) * field**3
    )


@cache
def _radial(l):
    """Orthonormal functions of x and their slopes, times the roots of Gauss's weights."""
    x, weights = roots_laguerre(RADIAL + LARGEST_L + 3)
    k, order = np.arange(RADIAL)[:, None], 2 * l + 2
    factor = np.sqrt(weights) * x ** (l + 1) * np.exp((gammaln(k + 1) - gammaln(k + order + 1)) / 2)
    value = factor * eval_genlaguerre(k, order, x)
    slope = ((l + 1) / x - 0.5) * value - factor * eval_genlaguerre(k - 1, order + 1, x)
    return x, value, slope


@cache
def position(m, m_final):
    """z, or (x +- iy) / sqrt(2), as [final, initial], for m and m_final >= 0."""

    def block(final, l):
        if abs(final - l) != 1:
            return np.zeros((RADIAL, RADIAL))
        top, step = max(final, l), m_final - m
        if step == 0:
            angular = np.sqrt(top * top - m * m)
        else:
            reach = top + step * m if final > l else top - step * m - 1
            angular = (final - l) * np.sqrt(reach * (reach + 1) / 2)
        x, right, _ = _radial(l)
        return angular / np.sqrt(4 * top * top - 1) * (_radial(final)[1] * x) @ right.T

    rows, columns = range(m_final, LARGEST_L + 1), range(m, LARGEST_L + 1)
    return LENGTH * np.block([[block(final, l) for l in columns] for final in rows])


@cache
def resonance(n, n1, m, field):
    """The complex energy and the vector, for m >= 0."""
    blocks = []
    for l in range(m, LARGEST_L + 1):
        x, value, slope = _radial(l)
        potential = l * (l + 1) / (2 * (LENGTH * x) ** 2) - 1 / (LENGTH * x)
        blocks.append(slope @ slope.T / (2 * LENGTH**2) + (value * potential) @ value.T)
    matrix = block_diag(*blocks) + field * position(m, m)
    factors = lu_factor(matrix - series_energy(n, n1, m, field) * np.eye(len(matrix)))
    vector = np.ones(len(matrix), complex)
    for _ in range(25):
        vector = lu_solve(factors, vector)
        vector /= np.sqrt(vector @ vector)
    return vector @ matrix @ vector, vector


def line(initial, final, field):
    """The frequency and |<r>|^2 between two states (n, n1, m) with m >= 0."""
    (upper, right), (lower, left) = resonance(*initial, field), resonance(*final, field)
    return (upper - lower).real, abs(left @ position(initial[2], final[2]) @ right) ** 2


def contact(n, n1, field):
    """The square of the wave function at the nucleus, for m=0."""
    k = np.arange(RADIAL)
    slope = resonance(n, n1, 0, field)[1][:RADIAL] @ np.sqrt((k + 1) * (k + 2) / 4)
    return slope**2 / (4 * np.pi * LENGTH**3)
