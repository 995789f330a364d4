"""Populations against time, by kinetic Monte Carlo.

The time of the first jump is not drawn but integrated over. So an initial state's own decay is
exact, and small early populations are as well known as large late ones. In a mixture every atom
is given the fastest state's rate, and the excess is a jump that leaves it where it is.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, take
from starkdecay._core.progress import meter, portion
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.sampling.jumps import Jumps
from starkdecay._physics.kinetics.sampling.shell_rates import IONIZED
from starkdecay._physics.kinetics.sampling.tally import StateSet, Tally

_ATOMS_PER_BATCH = 200_000


class Populations(NamedTuple):
    """The places are the ions, each shell, all higher shells, the initial states and each set."""

    shares: Floats  # [time, place]
    error: Floats  # a bound on the standard error of each row
    strayed: float = 0.0  # the share that has been in a bound shell past `exact_top`


class Walkers:
    """So many atoms. Those that go past the shell `exact_top` are counted."""

    def __init__(self, jumps: Jumps, samples: int, exact_top: int) -> None:
        self._jumps, self._samples, self._exact_top = jumps, samples, exact_top

    def populations(
        self, start: Ensemble, times: Floats, watched: Sequence[Ensemble]
    ) -> Populations:
        """At rising times, in seconds."""
        jumps, samples = self._jumps, self._samples
        followed = (one.within(one.n <= jumps.ceiling) for one in (start.as_set(), *watched))
        sets = [StateSet(jumps.as_levels(one)) for one in followed]
        start = jumps.as_levels(start)
        leaving = jumps.depart(start.states)[0]
        fastest = take(start.states, leaving.argmax(axis=0, keepdims=True))
        rate, first_set = jumps.refined_rate(fastest, leaving.max()), jumps.ceiling + 2
        tally, strayed = Tally(times, rate, first_set, sets), 0
        if leaving.any():
            # Evenly spaced draws give each state its share of the atoms, to within one.
            marks = (np.arange(samples) + jumps.generator.random()) / samples
            chosen = np.searchsorted(np.cumsum(start.weight)[:-1], marks)
            batches = -(-samples // _ATOMS_PER_BATCH)
            with meter(batches) as advance:
                for batch in range(batches):
                    with portion(advance, 1):
                        atoms = take(start.states, chosen[batch::batches])
                        strayed += self._walk(atoms, leaving.max(), float(times[-1]), tally)
        sampled = tally.atoms() / samples

        # Each atom adds between 0 and `left` to a population, which bounds the variance.
        left = -np.expm1(-rate * times)[:, None]
        error = np.sqrt(np.max(sampled * np.maximum(left - sampled, 0), axis=1) / samples)
        error = np.maximum(error, left[:, 0] / samples)  # even if every atom has gone one way
        unmoved = np.bincount(start.n, start.weight, sampled.shape[1]).astype(float)
        unmoved[first_set:] = [1, *(start.weight @ one.shares(start.states) for one in sets[1:])]
        shares = np.minimum(sampled + np.exp(-rate * times)[:, None] * unmoved, 1)
        return Populations(shares, error, left[-1, 0] * strayed / samples)

    def _walk(self, atoms: Atoms, first_rate: float, end: float, tally: Tally) -> int:
        """Tally every jump until `end`, timed from the atom's first. Returns how many strayed."""
        jumps, clock, highest, strayed = self._jumps, np.zeros(len(atoms.n)), atoms.n, 0
        tally.start(atoms)
        rate, outcome = jumps.depart(atoms)
        waits: Floats | float = 1.0 * (jumps.generator.random(len(clock)) * first_rate >= rate)
        is_unmoved, count = True, len(clock)
        with meter(left := 1.0) as advance:
            while len(clock):
                wait = jumps.generator.standard_exponential(len(clock)) * waits
                clock = clock + np.divide(wait, rate, out=wait + np.inf, where=rate > 0)
                is_due = clock <= end
                is_bound = (outcome != IONIZED) & (outcome <= jumps.ceiling)
                lost, bound = np.flatnonzero(is_due & ~is_bound), np.flatnonzero(is_due & is_bound)
                ends = Atoms(outcome[lost], 0 * lost, 0 * lost)
                tally.move(clock[lost], take(atoms, lost), ends, is_unmoved)

                before, clock, highest = take(atoms, bound), clock[bound], highest[bound]
                atoms = jumps.arrive(before, outcome[bound])
                tally.move(clock, before, atoms, is_unmoved)
                strayed += int(np.sum((highest <= self._exact_top) & (atoms.n > self._exact_top)))
                highest = np.maximum(highest, atoms.n)
                (rate, outcome), waits, is_unmoved = jumps.depart(atoms), 1.0, False
                # The work left on an atom falls with its time, and at 0 K also with its n.
                height = 1 if jumps.conditions.kt else atoms.n / jumps.ceiling
                to_come = np.minimum(1 - clock / (end or 1), height).sum() / count
                if jumps.conditions.kt:  # the last atoms have climbed high, and cost the most
                    to_come **= 1 / 3
                advance(left - to_come)
                left = to_come
        return strayed
