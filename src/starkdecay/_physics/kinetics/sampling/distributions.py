"""Sample many discrete distributions at once, by bisection of their cumulative sums."""

from collections.abc import Callable

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Whole

_ELEMENTS_PER_BATCH = 60_000


def invert(flat: Floats, first: Ints, length: Whole, uniform: Floats, step: int = 1) -> Ints:
    """The first index at which each cumulative sum reaches `uniform` times its total.

    Each has `length` entries in `flat`, which start at `first` and lie `step` apart.
    """
    wanted = (flat.take(first + (length - 1) * step) * uniform).astype(flat.dtype)
    place = first.copy()
    for _ in range(int(np.max(length, initial=1) - 1).bit_length()):
        half = length // 2
        place += (flat.take(place + (half - 1) * step) < wanted) * (half * step)
        length = length - half
    return (place - first) // step


def invert_columns(cumulative: Floats, column: Ints, uniform: Floats) -> tuple[Ints, Floats]:
    """The same for some columns of a contiguous table, and their totals."""
    step, across = (stride // cumulative.itemsize for stride in cumulative.strides)
    index = invert(cumulative.ravel("K"), column * across, len(cumulative), uniform, step)
    return index, cumulative[-1, column]


def choose(weights: Floats, uniform: Floats) -> Ints:
    """A row for each column, with a probability in proportion to its weight."""
    cumulative = np.cumsum(weights, axis=0)
    chosen: Ints = np.sum(cumulative < uniform * cumulative[-1], axis=0)
    return chosen


class DistributionCache:
    """Cumulative distributions of one length: `compute` gives them for some keys, as [index, key].

    Each key has one place in the memory, from which it drives out any other.
    """

    def __init__(self, compute: Callable[[Ints], Floats], length: int, room: int) -> None:
        self._compute, self._batch = compute, max(_ELEMENTS_PER_BATCH // length, 500)
        places = 1 + int(room * min(32 / length, 1) ** 2)  # long ones are seldom needed twice
        self._keys = np.zeros(places, dtype=np.int64)
        self._known = np.zeros((places, length), dtype=np.float32)

    def draw(self, key: Ints, uniform: Floats) -> tuple[Ints, Floats]:
        """Sample each key's distribution by inverting it. Its total is returned too."""
        place = self._place(key)
        index, total = invert_columns(self._known.T, place, uniform)
        if len(missed := np.flatnonzero(self._keys[place] != key)):
            new, column = np.unique(key[missed], return_inverse=True)
            computed = np.empty((len(new), self._known.shape[1]), dtype=np.float32)
            for first in range(0, len(new), self._batch):
                batch = slice(first, first + self._batch)
                computed[batch] = self._compute(new[batch]).T
            index[missed], total[missed] = invert_columns(computed.T, column, uniform[missed])
            place, column = np.unique(self._place(new), return_index=True)
            self._keys[place], self._known[place] = new[column], computed[column]
        return index, total

    def _place(self, key: Ints) -> Ints:
        """Fibonacci hashing, scaled to the size of the memory."""
        return (key * 0x1E3779B97F4A7C15 >> 32 & 0xFFFFFFFF) * len(self._keys) >> 32
