"""Bethe's logarithm: the mean excitation energy that cuts off the Lamb shift.

It is summed over the next 400 shells, and integrated over the higher ones and the continuum, with
the dipole strengths of quantum/radial.py. The continuum's far end is added in closed form.
"""

import math
from functools import cache

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._physics.quantum import radial, rates

_SHELLS_LISTED_ABOVE = 400
_HIGHEST_ENERGY = 1e8  # hartree; the radial recurrence would overflow far past it


@cache
def bethe_logarithms(n: int) -> Floats:
    """ln k0 for each l: the sum of (n^3 / 2) |<r>|^2 omega^3 ln|2 omega| over all other states."""

    def weight(frequency: Floats) -> Floats:
        return n**3 / 2 * frequency**3 * np.log(2 * np.abs(frequency))

    last = n + _SHELLS_LISTED_ABOVE
    lower, upper = np.arange(1, n), np.arange(n + 1, last + 1)
    tail, tail_measure = rates.bound_tail_rule(n, last)
    free, free_measure = rates.continuum_rule(n, finest=1, end=_HIGHEST_ENERGY)
    energy = np.concatenate([-0.5 / upper**2, tail, free])
    measure = np.concatenate([1 / upper**3, tail_measure, free_measure])

    total = radial.strength_densities_upward(n, energy) @ (measure * weight(energy + 0.5 / n**2))
    total += radial.strengths_to_lower_shells(n) @ weight(0.5 / n**2 - 0.5 / lower**2)
    # Only an s state has strength left so high: (8 / pi) (1 - pi / k) ln(k^2) dk / k^2.
    k = math.sqrt(2 * _HIGHEST_ENERGY)
    total[0] += 16 / math.pi * (math.log(k) + 1) / k - (8 * math.log(k) + 4) / k**2
    total.flags.writeable = False
    return total
