"""Random quantum jumps between Stark states, drawn for many atoms at once.

A jump is drawn in three steps: an l component of the state, the shell that this l decays into,
and a state of that shell. The l components do not interfere in the sum over a shell, so nothing
is lost, and only one final shell's channels are ever computed. The distributions of a state serve
its mirror images too, and the most recent ones are remembered.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints
from starkdecay._physics.kinetics.ensemble import Atoms
from starkdecay._physics.kinetics.sampling import stark_weights
from starkdecay._physics.kinetics.sampling.shell_rates import CumulativeRates, row

_BITS = 9  # hold any one quantum number of a key
_SIZES = np.array([4, 16, 48, 128, 300])  # to which the number of l components is rounded up
_ELEMENTS_PER_BATCH = 60_000
_MOST_REMEMBERED = 200_000


class StarkJumps:
    """The paper's atom at the temperature `kt`, in hartree, with shells up to `ceiling`."""

    def __init__(
        self, kt: float, ceiling: int, samples: int, generator: np.random.Generator
    ) -> None:
        self._shells, self._generator = CumulativeRates(kt, ceiling), generator
        room = min(samples, _MOST_REMEMBERED)
        self._by_size = [
            _DistributionCache(partial(_l_distributions, self._shells, size), size, room)
            for size in _SIZES
        ]
        self._by_width = [
            _DistributionCache(partial(_channel_distributions, width), 3 * width, room)
            for width in stark_weights.WIDTHS
        ]
        # The first of those that is large enough: for n - |m|, and for each pair of shells.
        count = np.arange(ceiling + 2)
        self._size_for = np.searchsorted(_SIZES, count).astype(np.uint8)
        self._width_for = np.searchsorted(stark_weights.WIDTHS, count).astype(np.uint8)
        spread = stark_weights.spread(count[1:, None], count)
        self._width_between = np.searchsorted(stark_weights.WIDTHS, spread).astype(np.uint8)

    def next_shell(self, atoms: Atoms) -> tuple[Floats, Ints]:
        """Each atom's total rate, per second, and the shell that it jumps to next."""
        self._shells.extend_to(int(atoms.n.max(initial=0)))
        m, key, _ = _folded(atoms)
        total, l = np.empty(len(m)), m.copy()
        for kind, group in _groups(self._size_for[atoms.n - m]):
            above, total[group] = self._by_size[kind].draw(key[group], self._uniform(len(group)))
            l[group] += above
        onward = self._shells.table
        shell, _ = _bisect(onward, row(atoms.n, l), self._uniform(len(m)))
        return total, shell

    def land(self, atoms: Atoms, shell: Ints) -> Atoms:
        """The states in which the atoms arrive in the given bound shells."""
        m, key, mirrored = _folded(atoms)
        kinds = self._width_between[atoms.n - 1, shell]
        np.minimum(kinds, self._width_for[shell - m + 1], out=kinds, where=shell < atoms.n)
        key = key << _BITS | shell
        channel = np.empty_like(m)
        for kind, group in _groups(kinds):
            channel[group], _ = self._by_width[kind].draw(key[group], self._uniform(len(group)))
        n1 = stark_weights.window_start(
            atoms.n, _number(key, 1), m, shell, stark_weights.WIDTHS[kinds]
        )
        step = channel // 3
        n1 += step
        m += channel - 3 * step - 1
        n1 = np.where(mirrored, shell - np.abs(m) - 1 - n1, n1)
        return Atoms(shell, n1, np.where(atoms.m < 0, -m, m))

    def _uniform(self, count: int) -> Floats:
        return 1 - self._generator.random(count)


def _l_distributions(shells: CumulativeRates, size: int, key: Ints) -> Floats:
    """The cumulative rate out of each l component, so that the last is the total."""
    n, m, n1 = (_number(key, place) for place in (2, 1, 0))
    weights = stark_weights.relative_l_weights(n, n1, m)
    rows = row(n, m) + np.arange(len(weights))[:, None]
    cumulative = np.zeros((size, len(key)))
    cumulative[: len(rows)] = weights / weights.sum(axis=0) * shells.table[-1].take(rows)
    return stark_weights.running(np.add, cumulative)


def _channel_distributions(width: int, key: Ints) -> Floats:
    n, m, n1, n_final = (_number(key, place) for place in (3, 2, 1, 0))
    cumulative = stark_weights.running(
        np.add, stark_weights.channel_weights(n, n1, m, n_final, width).reshape(-1, len(n))
    )
    return cumulative / cumulative[-1]


class _DistributionCache:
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
        index, total = _bisect(self._known.T, place, uniform)
        if len(missed := np.flatnonzero(self._keys[place] != key)):
            new, column = np.unique(key[missed], return_inverse=True)
            computed = np.empty((len(new), self._known.shape[1]), dtype=np.float32)
            for first in range(0, len(new), self._batch):
                batch = slice(first, first + self._batch)
                computed[batch] = self._compute(new[batch]).T
            index[missed], total[missed] = _bisect(computed.T, column, uniform[missed])
            place, column = np.unique(self._place(new), return_index=True)
            self._keys[place], self._known[place] = new[column], computed[column]
        return index, total

    def _place(self, key: Ints) -> Ints:
        """Fibonacci hashing, scaled to the size of the memory."""
        return (key * 0x1E3779B97F4A7C15 >> 32 & 0xFFFFFFFF) * len(self._keys) >> 32


def _bisect(cumulative: Floats, column: Ints, uniform: Floats) -> tuple[Ints, Floats]:
    """In these columns: the first row that reaches `uniform` times the last, and the last."""
    step, across = (stride // cumulative.itemsize for stride in cumulative.strides)
    flat, first, length = cumulative.ravel("K"), column * across, len(cumulative)
    total = flat[(length - 1) * step :].take(first)
    wanted, place = (total * uniform).astype(np.float32), first.copy()
    while length > 1:
        half = length // 2
        place += (flat[(half - 1) * step :].take(place) < wanted) * (half * step)
        length -= half
    return (place - first) // step, total


def _folded(atoms: Atoms) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """|m|; a key of n, |m| and the smaller of n1 and n2; and whether that is n2."""
    m = np.abs(atoms.m)
    n2 = atoms.n - m - 1 - atoms.n1
    return m, (atoms.n << _BITS | m) << _BITS | np.minimum(atoms.n1, n2), n2 < atoms.n1


def _number(key: Ints, place: int) -> Ints:
    """The quantum number at this place of a key, counted from its end."""
    return key >> _BITS * place & 2**_BITS - 1


def _groups(labels: NDArray[np.uint8]) -> Iterator[tuple[int, Ints]]:
    """Each label that occurs, with the places where it stands."""
    order, counts = np.argsort(labels, kind="stable"), np.bincount(labels)
    for label, end in enumerate(np.cumsum(counts).tolist()):
        if counts[label]:
            yield label, order[end - counts[label] : end]
