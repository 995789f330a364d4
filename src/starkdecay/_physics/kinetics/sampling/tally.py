"""Count sampled atoms in each shell and each watched set, at each time."""

from collections.abc import Sequence

import numpy as np

from starkdecay._core.arrays import Complexes, Floats, Ints, take
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble, state_index


class StateSet:
    """The share of each level that lies in a set, for many atoms at once."""

    def __init__(self, members: Ensemble) -> None:
        # The last entry of each array stands for all that is higher.
        self._has_shell = np.append(np.bincount(members.n) > 0, False)
        self._index = np.append(state_index(*members.states), np.iinfo(np.int64).max)
        self._shares = np.append(members.weight, 0)

    def shares(self, atoms: Atoms) -> Floats:
        place = self._index.searchsorted(index := state_index(*atoms))
        shares: Floats = self._shares[place] * (self._index[place] == index)
        return shares

    def near(self, atoms: Atoms) -> Ints:
        """The positions of the atoms in the set's shells. Any n that is no shell is outside."""
        return np.flatnonzero(self._has_shell.take(atoms.n, mode="clip"))


class Tally:
    """The atoms in each place at each time, with their first jump spread as exp(-rate t).

    The places are each n from 0, and from `first_set` on the `sets`. The first set is the initial
    states. An atom that has not yet moved counts in it fully, whatever level it was shared to.
    """

    def __init__(
        self, times: Floats, rate: float, first_set: int, sets: Sequence[StateSet]
    ) -> None:
        self._times, self._rate, self._first_set, self._sets = times, rate, first_set, sets
        # Of the moves since the time before: their number, and as the imaginary part their effect.
        self._moves = np.zeros((len(times), first_set + len(sets)), complex)

    def move(self, clock: Floats, before: Atoms, after: Atoms, is_first: bool) -> None:
        """Of an `after` that is no bound shell, only n counts."""
        cells, move = self._cells(clock)
        self._count(cells, -move, before, is_first)
        self._count(cells, move, after, False)

    def start(self, atoms: Atoms) -> None:
        self._count(*self._cells(np.zeros(len(atoms.n))), atoms, True)

    def _cells(self, clock: Floats) -> tuple[Ints, Complexes]:
        """The first cell of the row that each move falls in, and what it adds there."""
        index = np.searchsorted(self._times, clock)
        move = 1 - 1j * np.expm1(-self._rate * (self._times[index] - clock))
        return index * self._moves.shape[1], move

    def _count(self, cells: Ints, move: Complexes, atoms: Atoms, is_unmoved: bool) -> None:
        flat = self._moves.ravel()
        np.add.at(flat, cells + atoms.n, move)
        for place, one in enumerate(self._sets, self._first_set):
            near = one.near(atoms)
            is_whole = is_unmoved and place == self._first_set
            shares = 1 if is_whole else one.shares(take(atoms, near))
            np.add.at(flat, cells[near] + place, move[near] * shares)

    def atoms(self) -> Floats:
        target, counts = np.cumsum(self._moves.real, axis=0), self._moves.imag.copy()
        for i, closing in enumerate(-np.expm1(-self._rate * np.diff(self._times))):
            counts[i + 1] += counts[i] + (target[i] - counts[i]) * closing
        return np.maximum(counts, 0)
