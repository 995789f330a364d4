"""Random quantum jumps between Stark states, drawn for many atoms at once.

A jump is drawn in two steps, first the shell and then the state in it, so that the channels
of only one final shell are ever computed.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from starkdecay._arrays import Floats, Ints
from starkdecay._quantum import parabolic, rates, weights
from starkdecay._state import State

IONIZED = 0  # in place of a shell; `ceiling + 1` likewise stands for all higher shells
_ROWS_PER_BATCH = 512


class Atoms(NamedTuple):
    n: Ints
    n1: Ints
    m: Ints

    def take(self, chosen: Ints) -> "Atoms":
        return Atoms(self.n[chosen], self.n1[chosen], self.m[chosen])


class Jumps:
    """The paper's atom at the temperature `kt`, in hartree, with shells up to `ceiling`."""

    def __init__(self, kt: float, ceiling: int, generator: np.random.Generator) -> None:
        self._kt, self._ceiling, self._generator = kt, ceiling, generator
        self._weights = cache(lambda n, n1, m: weights.l_weights(State(n, n1, m)))
        self._spherical = cache(self._spherical_rates)

    def total_rate(self, state: State) -> float:
        """Per second."""
        return float(np.sum(self._weights(state.n, state.n1, state.m) @ self._spherical(state.n)))

    def next_shell(self, atoms: Atoms) -> tuple[Floats, Ints]:
        """How long each atom waits, in seconds, and the shell that it then jumps to."""
        total, shell = np.empty(len(atoms.n)), np.empty_like(atoms.n)
        for n, group in _groups(atoms.n):
            m = np.abs(atoms.m[group])
            n1 = np.minimum(atoms.n1[group], n - m - 1 - atoms.n1[group])  # mu and -mu agree
            keys, row = np.unique(m * n + n1, return_inverse=True)
            content = np.array([self._weights(n, key % n, key // n) for key in keys.tolist()])
            # Not `@`: threaded BLAS is many times slower on small matrices when cores are busy.
            to_shells = np.einsum("sl,lf->sf", content, self._spherical(n))
            total[group] = to_shells.sum(axis=1)[row]
            shell[group] = self._draw(to_shells, row)
        with np.errstate(divide="ignore", over="ignore"):
            return self._generator.standard_exponential(len(total)) / total, shell

    def land(self, atoms: Atoms, shell: Ints) -> Atoms:
        """The states in which the atoms arrive in the given bound shells."""
        m = np.abs(atoms.m)
        # Sorted by the final shell's size first, so that a batch wastes little padding.
        dims = (self._ceiling + 1,) * 4
        keys, row = np.unique(
            np.ravel_multi_index((shell - m, m, atoms.n, atoms.n1), dims), return_inverse=True
        )
        slot, n1 = np.empty_like(m), np.empty_like(m)
        for batch, group in _groups(row // _ROWS_PER_BATCH):
            first = batch * _ROWS_PER_BATCH
            size, order, n, a = np.unravel_index(keys[first : first + _ROWS_PER_BATCH], dims)
            dipoles = parabolic.squared_dipoles(n, a, order, size + order)
            channel = self._draw(dipoles.reshape(-1, len(n)).T, row[group] - first)
            slot[group], n1[group] = np.divmod(channel, dipoles.shape[1])
        return Atoms(shell, n1, (m + slot - 1) * np.where(atoms.m < 0, -1, 1))

    def _spherical_rates(self, n: int) -> Floats:
        """[l, destination], where a destination is IONIZED, a shell, or `ceiling + 1`."""
        table = np.zeros((n, self._ceiling + 2))
        if not self._kt:
            table[:, n - 1 : 0 : -1] = rates.spontaneous_rates(n)
            return table
        thermal = rates.thermal_rates(n, self._kt, list_up_to=self._ceiling)
        followed = thermal.n_final <= self._ceiling
        table[:, thermal.n_final[followed]] = thermal.to_shells[:, followed]
        table[:, -1] = thermal.to_shells[:, ~followed].sum(axis=1) + thermal.to_higher_shells
        table[:, IONIZED] = thermal.ionization
        return table

    def _draw(self, odds: Floats, row: Ints) -> Ints:
        """A column for each entry of `row`, with the odds in that row."""
        ladder = np.cumsum(odds, axis=1)
        ladder /= np.maximum(ladder[:, -1:], np.finfo(float).smallest_subnormal)
        ladder += np.arange(len(odds))[:, None]
        # The margin stops a draw from rounding up into the next row.
        place = row + self._generator.random(len(row)) * (1 - 1e-10)
        return np.searchsorted(ladder.ravel(), place, side="right") - row * odds.shape[1]


def _groups(labels: Ints) -> list[tuple[int, Ints]]:
    """Each distinct label with the places where it stands."""
    order = np.argsort(labels, kind="stable")
    distinct, starts = np.unique(labels[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts[1:]), strict=False))
