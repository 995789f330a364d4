"""Radial functions on one grid, which is even in sqrt(r) and so serves every shell at once."""

import math
from typing import NamedTuple, Self

import numpy as np
from scipy.special import roots_legendre

from starkdecay._core.arrays import Floats, Real


class Grid(NamedTuple):
    r: Floats
    root_weight: Floats  # every function carries it, so that an integral is a dot product

    @classmethod
    def reaching(cls, n: int, index: int) -> Self:
        """For Sturmians up to this index, with scales up to n."""
        end = math.sqrt(2 * n * (index + 9 * index ** (1 / 3) + 10))
        nodes, weights = roots_legendre(int(3 * end) + 2 * index + 10)
        x = (nodes + 1) * end / 2
        return cls(x * x, np.sqrt(weights * end * x))


@np.errstate(under="ignore")
def sturmians(index: int, scale: Real, grid: Grid) -> Floats:
    """r R(r) for each l < index, as [l, scale, point], with unit norm.

    Each has the energy -1 / (2 scale^2) about a charge of index / scale, so with scale = index they
    are the atom's own. The recurrence runs down from the circular state, the way that they grow,
    with the power of r held apart lest it underflow.
    """
    n, charge = index, index / np.reshape(scale, (-1, 1))
    x = charge * grid.r / n**2
    log_norm = (n + 0.5) * math.log(2 * n) - math.lgamma(2 * n + 1) / 2 - math.log(n)
    waves = np.zeros((n + 1, *x.shape))
    waves[n - 1] = np.exp(log_norm - n * x) * np.sqrt(charge) * grid.root_weight
    for l in range(n - 1, 0, -1):
        below, above = (math.sqrt(1 / k**2 - 1 / n**2) for k in (l, l + 1))
        middle = (2 * l + 1) * (1 / n**2 - x / (l * (l + 1)))
        waves[l - 1] = (middle * waves[l] - above * x * x * waves[l + 1]) / below
    return waves[:n] * x ** np.arange(1, n + 1)[:, None, None]
