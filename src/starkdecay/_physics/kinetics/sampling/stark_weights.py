"""The relative probabilities of a jump between Stark states, for many states at once.

These are the l weights and the dipoles of quantum/, in forms that give up digits which no
sample can see (they are good to 1e-6 of the total) for a short, vectorized recurrence.
A column is a state, with m >= 0, and is known only up to a factor.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints, Whole

# Moves mu off the whole numbers, at which amplitudes vanish and their ratios would divide by 0.
_DETUNING = 1e-10
# To which `spread` is rounded up, so that few shapes of array are needed.
WIDTHS = np.array([3, 8, 12, 18, 30, 55, 110, 220, 440, 880, 1800, 3600])


def relative_l_weights(n: Ints, n1: Ints, m: Ints) -> Floats:
    """The weight of each l, as [l - m, column].

    The amplitudes obey k(l+1) c(l+1) + k(l) c(l-1) = mu c(l), and fall away on both sides of
    l² = n m. So the ratios of neighbours are run towards that l from either end.
    """
    size = int((n - m).max())
    mu = 2 * n1 + m + 1 - n + _DETUNING
    square = np.arange(size + 1.0)[:, None] + m.astype(float)
    square *= square
    coupling = np.maximum(n * n * 1.0 - square, 0)  # k(l)²
    coupling *= square - square[0]
    coupling /= 4 * square - 1
    middle = np.minimum(np.sqrt(n * m).astype(int), n - 1) - m
    low, high = int(middle.min()) + 1, int(middle.max()) + 2

    ratios = np.ones_like(coupling)  # of each weight to the one before
    ratios[low:] = coupling[low:] / _pivots(mu, coupling[:low:-1])[::-1] ** 2
    rising = _pivots(mu, coupling[1 : high - 1]) ** 2 / np.maximum(coupling[1:high], 1e-100)
    # The two runs must not meet at a node, so they meet at the larger of two neighbours.
    meeting = middle + (ratios[middle + 1, np.arange(len(n))] > 1)
    np.copyto(ratios[1:high], rising, where=np.arange(1, high)[:, None] <= meeting)
    return running(np.multiply, ratios[:size])


def _pivots(mu: Floats, coupling: Floats) -> Floats:
    """k c(next) / c(this), along a run that starts where the amplitude before is 0."""
    pivots = np.empty((len(coupling) + 1, len(mu)))
    pivots[0] = last = mu
    for squared, pivot in zip(coupling, pivots[1:], strict=True):
        last = np.subtract(mu, squared / last, pivot)
    return pivots


def spread(n: Ints, n_final: Ints) -> Floats:
    """How many n1' hold all the probability of a jump between these shells.

    n1' - n1 lies between 0 and n' - n, but for tails as wide as a turning point's.
    """
    gap, ratio = np.abs(n_final - n), np.maximum(n_final / n, 1)
    return gap + 7.5 * np.cbrt(gap * ratio**2) + ratio - 2


def window_start(n: Ints, n1: Ints, m: Ints, n_final: Ints, width: Whole) -> Ints:
    """The first n1' of a window that has room for `spread`, or for all of a lower shell."""
    is_whole = (n_final < n) & (n_final - m < width)
    return np.where(is_whole, 0, n1 + (n_final - n + 1 - width) // 2)


def channel_weights(n: Ints, n1: Ints, m: Ints, n_final: Ints, width: int) -> Floats:
    """|<r>|² as [n1' - window_start, |m'| - m + 1, column]. See `squared_dipoles`.

    Each oscillator's overlaps are run by Miller's method from the side of the window on which
    it has changed by more than n' - n, where they are negligible.
    """
    columns, size = len(n), n_final - m
    first = window_start(n, n1, m, n_final, width)
    # The two oscillators stand side by side, each with a spare row at either end. Row j of the
    # first and row -1 - j of the second make a state with the same m.
    b = np.arange(width + 2.0)[:, None] + np.append(first - 1.0, size - first - width - 1)
    tau = np.abs(n - n_final) / (n + n_final)
    order, tau = np.append(m, m * 1.0), np.append(tau, tau)
    nodes = np.stack([n1, n - m - 1 - n1])
    # Where a window is wider than it need be, rounding errors grow towards its far end.
    centre, reach = nodes + (n_final - n) / 2, spread(n, n_final) / 2 + 2
    lowest, highest = np.maximum(centre - reach, 0), np.minimum(centre + reach, size + 1)
    exists = (b >= lowest.ravel()) & (b <= highest.ravel())
    nodes = nodes.ravel()
    diagonal = b * (1 / tau + tau) + (tau * (nodes + order + 1) - nodes / tau)
    plain = np.sqrt(np.maximum(b, 0, out=b))
    raised = np.sqrt(b + order)
    link = plain[1:] * raised[1:]
    overlap = _recur(diagonal, link, np.append(n_final > n, n_final > n)) * exists
    overlap /= np.abs(overlap).max(axis=0)

    def cross(one: Floats, other: Floats) -> Floats:
        return one[:, :columns] * other[::-1, columns:]

    weights = np.empty((width, 3, columns))
    inward, along, outward = weights.swapaxes(0, 1)
    here, slope = overlap[1:-1], link[1:] * overlap[2:] - link[:-1] * overlap[:-2]
    np.subtract(cross(slope, here), cross(here, slope), out=along)
    along *= 0.5**0.5
    u, v = raised[1:] * overlap[1:], plain[1:] * overlap[:-1]
    np.subtract(cross(u[:-1], u[1:]), cross(v[:-1], v[1:]), out=inward)
    u, v = raised[1:] * overlap[:-1], plain[1:] * overlap[1:]
    np.subtract(cross(u[1:], u[:-1]), cross(v[1:], v[:-1]), out=outward)
    np.copyto(inward, outward, where=m == 0)
    return np.square(weights, out=weights)


def _recur(diagonal: Floats, link: Floats, backward: NDArray[np.bool_]) -> Floats:
    """A solution G of link[j] G[j+1] = diagonal[j] G[j] - link[j-1] G[j-1], from one end.

    It starts afresh after a link of 0.
    """
    diagonal = np.where(backward, diagonal[:0:-1], diagonal[:-1])
    link = np.where(backward, link[::-1], link)
    is_cut = link == 0
    inverse = 1 / (link + is_cut)
    ahead, behind = diagonal * inverse, link[:-1] * inverse[1:]
    ahead[is_cut] = 1
    solution = np.empty((len(link) + 1, link.shape[1]))
    solution[0], solution[1] = before, last = 1, ahead[0]
    for forward, back, row in zip(ahead[1:], behind, solution[2:], strict=True):
        before, last = last, np.subtract(forward * last, back * before, row)
    return np.where(backward, solution[::-1], solution)


def running(operation: np.ufunc, table: Floats) -> Floats:
    """`operation.accumulate` down the columns, in place. Row by row is faster for many columns."""
    if table.shape[1] < 150:
        return operation.accumulate(table, out=table)
    for above, row in pairwise(table):
        operation(above, row, out=row)
    return table
