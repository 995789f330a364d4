"""Random quantum jumps between Stark states, drawn for many atoms at once.

A jump is drawn in three steps: an l component of the state, the shell that this l decays into,
and a state of that shell. The l components do not interfere in the sum over a shell, so nothing
is lost, and only one final shell's channels are ever computed. The distributions of a state serve
its mirror images too, and the most recent ones are remembered.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints, take
from starkdecay._core.conditions import Conditions
from starkdecay._core.state import State
from starkdecay._physics.kinetics import metastable
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.ionization import FieldIonization
from starkdecay._physics.kinetics.projection import as_stark_states
from starkdecay._physics.kinetics.sampling import stark_weights
from starkdecay._physics.kinetics.sampling.distributions import (
    DistributionCache,
    choose,
    invert_columns,
)
from starkdecay._physics.kinetics.sampling.jumps import Jumps
from starkdecay._physics.kinetics.sampling.shell_rates import IONIZED, CumulativeRates, row
from starkdecay._physics.quantum import weights
from starkdecay._physics.quantum.rates import total_rates

_BITS = 9  # hold any one quantum number of a key
_SIZES = np.array([4, 16, 48, 128, 300])  # to which the number of l components is rounded up
_MOST_REMEMBERED = 200_000


class StarkJumps(Jumps):
    """With the radiative rates of zero field, and ionization if `conditions` has a field.

    `metastable` explains `quenching`. The memory is sized for so many `samples`.
    """

    def __init__(
        self,
        conditions: Conditions,
        ceiling: int,
        generator: np.random.Generator,
        quenching: float | None,
        samples: int,
    ) -> None:
        super().__init__(conditions, ceiling, generator)
        self.shells, self._quenching = CumulativeRates(conditions.kt, ceiling), quenching
        self._ionization = FieldIonization(conditions, ceiling) if conditions.field else None
        room = min(samples, _MOST_REMEMBERED)
        self._by_size = [
            DistributionCache(partial(_l_distributions, self.shells, size), size, room)
            for size in _SIZES
        ]
        self._by_width = [
            DistributionCache(partial(_channel_distributions, width), 3 * width, room)
            for width in stark_weights.WIDTHS
        ]
        # The first of those that is large enough: for n - |m|, and for each pair of shells.
        count = np.arange(ceiling + 2)
        self._size_for = np.searchsorted(_SIZES, count).astype(np.uint8)
        self._width_for = np.searchsorted(stark_weights.WIDTHS, count).astype(np.uint8)
        spread = stark_weights.spread(count[1:, None], count)
        self._width_between = np.searchsorted(stark_weights.WIDTHS, spread).astype(np.uint8)

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_stark_states(ensemble, self._quenching)

    def depart(self, atoms: Atoms) -> tuple[Floats, Ints]:
        self.shells.extend_to(int(atoms.n.max(initial=0)))
        m, key, _ = _folded(atoms)
        rate, l = np.empty(len(m)), m.copy()
        for kind, group in _groups(self._size_for[atoms.n - m]):
            above, rate[group] = self._by_size[kind].draw(key[group], self.uniform(len(group)))
            l[group] += above
        shell, _ = invert_columns(self.shells.table, row(atoms.n, l), self.uniform(len(m)))
        rate *= self.conditions.scales.rate
        if self._quenching is not None and len(pair := np.flatnonzero((atoms.n == 2) & (m == 0))):
            rate[pair], shell[pair] = self._depart_from_pair(atoms.n1[pair], self._quenching)
        if self._ionization:
            self.add_channel(rate, shell, self._ionization(atoms), IONIZED)
        return rate, shell

    def _depart_from_pair(self, rank: Ints, quenching: float) -> tuple[Floats, Ints]:
        """From the levels n=2, m=0, of which the upper is like 2s."""
        share_of_2s = np.where(rank, 1 - quenching, quenching)
        by_l = np.array([share_of_2s, 1 - share_of_2s]) * self.shells.table[-1, 1:3, None]
        l = choose(by_l, self.uniform(len(rank)))
        shell, _ = invert_columns(self.shells.table, row(2, l), self.uniform(len(rank)))
        rate = by_l.sum(axis=0) * self.conditions.scales.rate
        pairs = share_of_2s * metastable.pair_rate(self.conditions, quenching)
        self.add_channel(rate, shell, pairs, 1)
        return rate, shell

    def refined_rate(self, one: Atoms, rate: float) -> float:
        state = State(*(int(number[0]) for number in one))
        if self._quenching is not None and state.n == 2:
            return rate
        radiative = weights.l_weights(state) @ total_rates(state.n, self.conditions.kt)
        ionization = self._ionization(one)[0] if self._ionization else 0
        return float(radiative * self.conditions.scales.rate + ionization)

    def arrive(self, atoms: Atoms, outcome: Ints) -> Atoms:
        arrived = self._arrive_in(atoms, outcome)
        if self._quenching is not None:
            pair = np.flatnonzero((outcome == 2) & (arrived.m == 0) & (atoms.n > 2))
            n, n1, m = take(atoms, pair)
            share = metastable.share_into_2s(n, n1, np.abs(m), self._quenching) if len(n) else 0
            arrived.n1[pair] = self.uniform(len(pair)) <= share
        return arrived

    def _arrive_in(self, atoms: Atoms, shell: Ints) -> Atoms:
        m, key, mirrored = _folded(atoms)
        kinds = self._width_between[atoms.n - 1, shell]
        np.minimum(kinds, self._width_for[shell - m + 1], out=kinds, where=shell < atoms.n)
        key = key << _BITS | shell
        channel = np.empty_like(m)
        for kind, group in _groups(kinds):
            channel[group], _ = self._by_width[kind].draw(key[group], self.uniform(len(group)))
        n1 = stark_weights.window_start(
            atoms.n, _number(key, 1), m, shell, stark_weights.WIDTHS[kinds]
        )
        step = channel // 3
        n1 += step
        m += channel - 3 * step - 1
        n1 = np.where(mirrored, shell - np.abs(m) - 1 - n1, n1)
        return Atoms(shell, n1, np.where(atoms.m < 0, -m, m))


def _l_distributions(shells: CumulativeRates, size: int, key: Ints) -> Floats:
    """The cumulative rate out of each l component, so that the last is the total."""
    n, m, n1 = (_number(key, place) for place in (2, 1, 0))
    by_l = stark_weights.relative_l_weights(n, n1, m)
    rows = row(n, m) + np.arange(len(by_l))[:, None]
    cumulative = np.zeros((size, len(key)))
    cumulative[: len(rows)] = by_l / by_l.sum(axis=0) * shells.table[-1].take(rows)
    return stark_weights.running(np.add, cumulative)


def _channel_distributions(width: int, key: Ints) -> Floats:
    n, m, n1, n_final = (_number(key, place) for place in (3, 2, 1, 0))
    cumulative = stark_weights.running(
        np.add, stark_weights.channel_weights(n, n1, m, n_final, width).reshape(-1, len(n))
    )
    return cumulative / cumulative[-1]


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
