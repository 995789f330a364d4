"""Radial dipole integrals, by the ladder in l of Infeld and Hull.

The ladder starts from the lower shell's circular state, where the integral has a closed
form, and runs down in l. Every term is positive, so nothing cancels at any n.

The upper level enters only through its energy, -1/(2 N^2). N need not be whole, and a
positive energy is a free electron: one routine serves emission, absorption and ionization.
"""

import math
from collections.abc import Iterator

import numpy as np

from starkdecay._core.arrays import Floats, Ints

# The integrals can grow by 1e6 for each l, from a start that underflows, so each block is rescaled.
_L_PER_BLOCK = 16
# A block's values of l, its pairs of levels, and the two kinds of R^2. See `_ladder`.
_LadderBlock = tuple[Ints, slice, Floats, Floats]


def strengths_to_lower_shells(n: int) -> Floats:
    """|<r>|^2 from (n, l), summed over the states of each lower shell: [l, n_final - 1]."""
    strengths = np.zeros((n, n - 1))
    for l, pairs, lowering, raising in ladder_to_lower_shells(n):
        strengths[l[0] : l[-1] + 1, pairs] += lowering * (l / (2 * l + 1))[:, None]
        strengths[l[0] - 1 : l[-1], pairs] += raising * (l / (2 * l - 1))[:, None]
    return strengths


def mean_strengths_to_lower_shells(weights: Floats) -> Floats:
    """`weights @ strengths_to_lower_shells(len(weights))`, without building the matrix."""
    strengths = np.zeros(len(weights) - 1)
    for l, pairs, lowering, raising in ladder_to_lower_shells(len(weights)):
        strengths[pairs] += (weights[l] * l / (2 * l + 1)) @ lowering
        strengths[pairs] += (weights[l - 1] * l / (2 * l - 1)) @ raising
    return strengths


def strength_densities_upward(n: int, energy: Floats) -> Floats:
    """|<r>|^2 from (n, l) per hartree of final `energy`, bound or free: [l, energy].

    For a bound shell N, divide by N^3 to get the strength into that shell.
    """
    strengths = np.zeros((n + 1, len(energy)))
    for l, _, lowering, raising in _ladder_upward(n, energy):
        strengths[l[0] - 1 : l[-1]] += lowering * (l / (2 * l - 1))[:, None]
        strengths[l[0] : l[-1] + 1] += raising * (l / (2 * l + 1))[:, None]
    return strengths[:n]


def squares_to_shells(n: int, l: int, shells: Ints) -> Floats:
    """<n' l'| r |n l>^2 to other shells, as [shell, l' = l - 1 or l + 1]."""
    squares = np.zeros((max(shells.max(initial=0), n), 2))
    for block_l, pairs, lowering, raising in ladder_to_lower_shells(n):
        for side, block in enumerate((lowering, raising)):
            squares[: n - 1][pairs, side] += block[block_l == l + side].sum(axis=0)
    if len(upper := shells[shells > n]):
        for block_l, _, lowering, raising in _ladder_upward(n, -0.5 / upper**2):
            for side, block in enumerate((raising, lowering)):
                squares[upper - 1, side] += block[block_l == l + side].sum(axis=0) / upper**3
    return squares[shells - 1]


def _ladder_upward(n: int, energy: Floats) -> Iterator[_LadderBlock]:
    """The `_ladder` from the shell n to each `energy` in hartree, with R^2 per unit of energy."""
    kappa = np.sqrt(np.abs(2 * energy))
    bound = energy < 0
    coulomb = np.empty_like(energy)
    coulomb[bound] = -4 * np.arctanh(n * kappa[bound]) / kappa[bound]
    free = kappa[~bound]
    coulomb[~bound] = -4 * np.arctan(n * free) / free - np.log(-np.expm1(-2 * np.pi / free))
    factors = np.log1p(np.arange(1, n + 1)[:, None] ** 2 * (2 * energy))
    log_start = (
        _log_circular_factor(np.array([n]))
        + factors.sum(axis=0)
        + coulomb
        - (2 * n + 4) * factors[-1]
    )
    return _ladder(np.full(len(energy), n), 2 * energy, log_start)


def ladder_to_lower_shells(n: int) -> Iterator[_LadderBlock]:
    """The `_ladder` from the shell n to each of the shells 1 to n-1."""
    lower = np.arange(1, n)
    gap = (n - lower) * (n + lower) / n**2  # 1 - (n'/n)^2
    log_start = (
        _log_circular_factor(lower)
        + np.cumsum(np.log(gap))
        - 2 * n * np.log1p(2 * lower / (n - lower))
        - (2 * lower + 4) * np.log(gap)
        - 3 * math.log(n)
    )
    return _ladder(lower, np.full(n - 1, -1 / n**2), log_start)


def _log_circular_factor(lower: Ints) -> Floats:
    """ln[(4n)^(2n+4) / (16 (2n-1)!)]: the lower shell's share of the starting value."""
    log_factorial = np.array([math.lgamma(2 * n) for n in lower.tolist()])
    return (2 * lower + 4) * np.log(4.0 * lower) - log_factorial - math.log(16)


def _ladder(lower: Ints, twice_energy: Floats, log_start: Floats) -> Iterator[_LadderBlock]:
    """R^2 for (upper l, lower l-1) and for (upper l-1, lower l), a block of l at a time.

    In emission, the first lowers l and the second raises it. Each pair of levels has its lower
    shell in `lower`, which ascends, and 2E of its upper level in `twice_energy`. `log_start` is
    ln R^2 of the first kind at l = lower.
    Yields the block's l, the pairs of levels that have any of them, and R^2 as [l, pair].
    """
    # The recurrence is simplest for R times sqrt(1/l^2 + 2E) of the level that has l.
    inverse_square = 1.0 / lower**2
    log_scale = log_start + np.log(inverse_square + twice_energy)
    carried = np.zeros((2, len(lower)))
    for top in range(lower.max(initial=0), 0, -_L_PER_BLOCK):
        l = np.arange(max(top - _L_PER_BLOCK, 0) + 1, top + 1)
        pairs = slice(np.searchsorted(lower, l[0]), None)
        upper_gap = twice_energy[pairs] + 1.0 / l[:, None] ** 2
        lower_gap = 1.0 / l[:, None] ** 2 - inverse_square[pairs]
        lower_gap[lower_gap <= 0] = 1  # at and above the start, where only zeros are carried
        ratios = np.sqrt(upper_gap / lower_gap)

        lowering, raising = np.empty_like(ratios), np.empty_like(ratios)
        starts = np.searchsorted(lower[pairs], np.append(l, top + 1)).tolist()
        f, r = carried[:, pairs]
        for row in reversed(range(len(l))):
            shared, ratio = f + r, ratios[row]
            shared *= 0.5 / (top + 1 - len(l) + row)
            f, r = np.add(f, shared, lowering[row]), np.add(r, shared, raising[row])
            f *= ratio
            r /= ratio
            f[starts[row] : starts[row + 1]] = 1

        scale = np.exp(log_scale[pairs])
        log_scale[pairs] += 2 * np.log(f)
        carried[0, pairs], carried[1, pairs] = 1, r / f
        for block, gap in ((lowering, upper_gap), (raising, lower_gap)):
            block *= block
            block *= scale
            block /= gap
        yield l, pairs, lowering, raising
