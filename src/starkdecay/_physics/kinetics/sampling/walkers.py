"""Populations against time, by kinetic Monte Carlo.

The time of the first jump is not drawn but integrated over. So an initial state's own decay is
exact, and small early populations are as well known as large late ones. In a mixture every atom
is given the fastest state's rate, and the excess is a jump that leaves it where it is.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from starkdecay._core.arrays import Floats, Ints, take
from starkdecay._core.progress import meter
from starkdecay._core.state import State
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble, StateSet
from starkdecay._physics.kinetics.ionization import Losses
from starkdecay._physics.kinetics.sampling.shell_rates import IONIZED
from starkdecay._physics.kinetics.sampling.stark import StarkJumps
from starkdecay._physics.quantum import rates, weights


class Walkers:
    """Atoms that jump at the rates of `jumps` times `scale`, and are lost at those of `losses`."""

    def __init__(
        self, kt: float, ceiling: int, scale: float, losses: Losses | None, samples: int, seed: int
    ) -> None:
        self._generator = np.random.default_rng(seed)
        self._jumps = StarkJumps(kt, ceiling, samples, self._generator)
        self._kt, self._scale, self._losses = kt, scale, losses
        self._ceiling, self._samples = ceiling, samples

    def populations(
        self, ensemble: Ensemble, times: Floats, sets: Sequence[StateSet]
    ) -> tuple[Floats, Floats]:
        """The populations as [time, place], and a bound on each row's standard error.

        The places are the ions, each shell, the shells past the ceiling, and then `sets`.
        """
        leaving = self._next(ensemble.states)[0]
        rate = self._exact_rate(take(ensemble.states, leaving.argmax(axis=0, keepdims=True)))
        first_set, samples = self._ceiling + 2, self._samples
        start = np.bincount(ensemble.states.n, ensemble.weight, first_set + len(sets))
        start[first_set:] = [ensemble.weight[one.holds(*ensemble.states)].sum() for one in sets]
        tally = _Tally(times, rate, first_set, sets)
        if leaving.any():
            # Evenly spaced draws give each state its share of the atoms, to within one.
            marks = (np.arange(samples) + self._generator.random()) / samples
            atoms = take(ensemble.states, np.searchsorted(np.cumsum(ensemble.weight)[:-1], marks))
            tally.add(np.zeros(samples), None, atoms)
            for clock, before, after in self._walk(atoms, leaving.max(), float(times[-1])):
                tally.add(clock, before, after)
        sampled = tally.atoms() / samples

        # Each atom adds between 0 and `left` to a population, which bounds the variance.
        left = -np.expm1(-rate * times)[:, None]
        error = np.sqrt(np.max(sampled * np.maximum(left - sampled, 0), axis=1) / samples)
        error = np.maximum(error, left[:, 0] / samples)  # even if every atom has gone one way
        return np.minimum(sampled + np.exp(-rate * times)[:, None] * start, 1), error

    def _walk(
        self, atoms: Atoms, first_rate: float, end: float
    ) -> Iterator[tuple[Floats, Atoms, Atoms]]:
        """Each atom's next jump, over and over: the time since its first, and its two ends."""
        clock = np.zeros(len(atoms.n))
        rate, shell = self._next(atoms)
        waits: Floats | float = 1.0 * (self._generator.random(len(clock)) * first_rate >= rate)
        with meter(left := float(len(clock))) as done:
            while len(clock):
                wait = self._generator.standard_exponential(len(clock)) * waits
                clock = clock + np.divide(wait, rate, out=wait + np.inf, where=rate > 0)
                jumping = np.flatnonzero(clock <= end)
                atoms, clock, shell = take(atoms, jumping), clock[jumping], shell[jumping]

                is_bound = (shell != IONIZED) & (shell <= self._ceiling)
                lost, bound = np.flatnonzero(~is_bound), np.flatnonzero(is_bound)
                yield clock[lost], take(atoms, lost), Atoms(shell[lost], 0 * lost, 0 * lost)
                before, clock = take(atoms, bound), clock[bound]
                atoms = self._jumps.land(before, shell[bound])
                yield clock, before, atoms
                (rate, shell), waits = self._next(atoms), 1.0
                was_left, left = left, float(np.sum(1 - clock / (end or 1)))
                done(was_left - left)

    def _exact_rate(self, one: Atoms) -> float:
        """The total rate of one state, to more digits than `StarkJumps` keeps."""
        state = State(*(int(number[0]) for number in one))
        radiative = weights.l_weights(state) @ rates.total_rates(state.n, self._kt)
        return float(radiative * self._scale + (self._losses(one)[0] if self._losses else 0))

    def _next(self, atoms: Atoms) -> tuple[Floats, Ints]:
        """Each atom's total rate, and where it goes next."""
        rate, shell = self._jumps.next_shell(atoms)
        rate *= self._scale
        if self._losses:
            loss = self._losses(atoms)
            rate += loss
            shell[self._generator.random(len(rate)) * rate < loss] = IONIZED
        return rate, shell


class _Tally:
    """The atoms in each place at each time, with their first jump spread as exp(-rate t)."""

    def __init__(
        self, times: Floats, rate: float, first_set: int, sets: Sequence[StateSet]
    ) -> None:
        self._times, self._rate, self._first_set, self._sets = times, rate, first_set, sets
        # Of the moves since the time before: their number, and as the imaginary part their effect.
        self._moves = np.zeros((len(times), first_set + len(sets)), complex)

    def add(self, clock: Floats, before: Atoms | None, after: Atoms) -> None:
        """Moves between states. Of an `after` that is no bound shell, only n counts."""
        index = np.searchsorted(self._times, clock)
        move = 1 - 1j * np.expm1(-self._rate * (self._times[index] - clock))
        cells, row = self._moves.ravel(), index * self._moves.shape[1]
        np.add.at(cells, row + after.n, move)
        if before:
            np.subtract.at(cells, row + before.n, move)
        for place, one in enumerate(self._sets, self._first_set):
            for atoms, count in ((after, np.add), (before, np.subtract)):
                if atoms:
                    inside = one.among(atoms)
                    count.at(cells, row[inside] + place, move[inside])

    def atoms(self) -> Floats:
        target, counts = np.cumsum(self._moves.real, axis=0), self._moves.imag.copy()
        for i, closing in enumerate(-np.expm1(-self._rate * np.diff(self._times))):
            counts[i + 1] += counts[i] + (target[i] - counts[i]) * closing
        return np.maximum(counts, 0)
