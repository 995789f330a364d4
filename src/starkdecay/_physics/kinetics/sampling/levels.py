"""Random quantum jumps between the exact levels of a field, and on through the shells above them.

Between the levels every line has its true dipole and photon energy, in both directions. The rates
from a level to the higher shells and the continuum are those of no field, for its own mixture of
l. But the field moves some oscillator strength across the edge of the network. The sum rule of
Thomas, Reiche and Kuhn says how much, and the lowest shells past the edge make up for it.

Up there the atoms jump as Stark states of no field. Wherever an atom passes from the one kind of
level to the other, it is given a state of its shell and m by their squared overlaps.
"""

import numpy as np

from starkdecay._core.arrays import Floats, Ints, take
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.progress import meter
from starkdecay._core.state import transition_frequency
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.networks.ordered import OrderedNetwork
from starkdecay._physics.kinetics.projection import as_stark_states
from starkdecay._physics.kinetics.sampling.distributions import choose, invert
from starkdecay._physics.kinetics.sampling.jumps import Jumps
from starkdecay._physics.kinetics.sampling.shell_rates import IONIZED, row
from starkdecay._physics.kinetics.sampling.stark import StarkJumps
from starkdecay._physics.magnetic.angular import parabolic_states
from starkdecay._physics.quantum import radial

# On a level's rate of leaving the network. The sum rule's rounding would swamp a rate near 0.
_LARGEST_FACTOR = 3


class LevelJumps(Jumps):
    """An outcome below 0 is the complement of the final level's place in the network.

    The cumulative rates out of each level are stored end to end. They run over the levels of the
    three m that it can reach, and then over the l by which it can leave the network.
    """

    def __init__(self, network: OrderedNetwork, beyond: StarkJumps) -> None:
        super().__init__(beyond.conditions, beyond.ceiling, beyond.generator)
        self._network, self._beyond, top = network, beyond, network.top
        self._levels = Atoms(network.n, network.rank, network.m)
        finals = [network.with_m(m - 1, m + 1) for m in range(1 - top, top)]
        self._first_final = np.array([run.start for run in finals])[network.m + top - 1]
        self._lines = np.array([run.stop - run.start for run in finals])[network.m + top - 1]
        self._starts = np.append(0, np.cumsum(self._lines + top))
        self._cumulative = np.empty(self._starts[-1], np.float32)
        # The squared overlaps of each level with the Stark states, as [level, n1].
        self._overlaps = np.zeros((len(network.n), top))
        self._leaving_factor = np.empty(len(network.n))
        beyond.shells.extend_to(top)
        self._strengths = {n: _strength_within(n, top) for n in range(1, top + 1)}
        with meter(len(self._cumulative)) as advance:
            for m in range(1 - top, top):
                own = network.with_m(m, m)
                rates = self.rates_from(m).cumsum(axis=1)
                self._cumulative[self._starts[own.start] : self._starts[own.stop]] = rates.ravel()
                advance(rates.size)

    def rates_from(self, m: int) -> Floats:
        """The rows of one m, per second. Its overlaps and factors are filled in on the way."""
        network, kt, top = self._network, self.conditions.kt, self._network.top
        own, parts = network.with_m(m, m), []
        for n in range(abs(m) + 1, top + 1):
            states, first = network.states(n, abs(m)), int(network.first(n, m))
            overlaps = (states.T @ parabolic_states(n, abs(m))) ** 2
            self._overlaps[first : first + len(states), : len(states)] = overlaps
            weights, by_l = states.T**2, self._beyond.shells.past(top, row(n, np.arange(abs(m), n)))
            leaving = np.pad(weights * by_l, [(0, 0), (abs(m), top - n)])
            parts.append((leaving, (weights @ self._strengths[n][abs(m) :])[:, None]))
        leaving, field_free = map(np.vstack, zip(*parts, strict=True))

        frequency, dipoles = network.all_lines(m)
        moved = field_free[:, 0] + np.sum(frequency * dipoles, axis=1)
        gap = transition_frequency(top + 1, network.n[own])
        gained = moved / gap * _thermal_factor(-gap, kt)
        factor = np.clip(1 + gained / np.maximum(leaving.sum(axis=1), 1e-100), 0, _LARGEST_FACTOR)
        self._leaving_factor[own] = factor
        lines = _thermal_factor(frequency, kt) * dipoles
        rates = np.hstack([lines, leaving * factor[:, None]]) * network.scale
        if m == 0:
            rates[:, network.ground - self._first_final[own.start]] += network.two_photon[own]
        return rates

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        inside = ensemble.n <= self._network.top
        beyond = as_stark_states(ensemble.within(~inside))
        return self._network.as_levels(ensemble.within(inside)).joined(beyond)

    def depart(self, atoms: Atoms) -> tuple[Floats, Ints]:
        rate, outcome = np.empty(len(atoms.n)), np.empty_like(atoms.n)
        is_inside = atoms.n <= self._network.top
        for chosen, depart in ((is_inside, self._depart), (~is_inside, self._beyond.depart)):
            if len(places := np.flatnonzero(chosen)):
                rate[places], outcome[places] = depart(take(atoms, places))
        return rate, outcome

    def _depart(self, atoms: Atoms) -> tuple[Floats, Ints]:
        level, top = self._place(atoms), self._network.top
        first, lines = self._starts[level], self._lines[level]
        index = invert(self._cumulative, first, lines + top, self.uniform(len(level)))
        outcome = ~(self._first_final[level] + index)
        leaves = np.flatnonzero(index >= lines)
        rows = row(atoms.n[leaves], (index - lines)[leaves])
        share = self.uniform(len(rows)) * self._leaving_factor[level[leaves]]
        outcome[leaves] = self._beyond.shells.draw_past(top, rows, share)
        rate = self._cumulative[self._starts[level + 1] - 1].astype(float)
        if self.conditions.field:
            self.add_channel(rate, outcome, self._network.ionization[level], IONIZED)
        return rate, outcome

    def arrive(self, atoms: Atoms, outcome: Ints) -> Atoms:
        arrived = take(self._levels, ~np.minimum(outcome, -1))
        if len(others := np.flatnonzero(outcome > 0)):
            stark = self._beyond.arrive(self._as_stark(take(atoms, others)), outcome[others])
            for column, values in zip(arrived, self._as_level(stark), strict=True):
                column[others] = values
        return arrived

    def _as_stark(self, atoms: Atoms) -> Atoms:
        """In place, for those that are in the network."""
        inside = np.flatnonzero(atoms.n <= self._network.top)
        overlaps = self._overlaps[self._place(take(atoms, inside))]
        atoms.n1[inside] = choose(overlaps.T, self.uniform(len(inside)))
        return atoms

    def _as_level(self, atoms: Atoms) -> Atoms:
        """The way back."""
        inside = np.flatnonzero(atoms.n <= self._network.top)
        n, n1, m = take(atoms, inside)
        rank = np.arange(self._network.top)[:, None]
        levels = self._network.first(n, m) + np.minimum(rank, n - np.abs(m) - 1)
        overlaps = self._overlaps[levels, n1] * (rank < n - np.abs(m))
        atoms.n1[inside] = choose(overlaps, self.uniform(len(inside)))
        return atoms

    def _place(self, atoms: Atoms) -> Ints:
        return self._network.first(atoms.n, atoms.m) + atoms.n1


def _thermal_factor(frequency: Floats, kt: float) -> Floats:
    """A line's rate over its squared dipole, for the paper's atom. Absorption has omega < 0.

    A line runs down at A (1 + N) and up at A N, and both are omega^3 / (1 - exp(-omega / kT)).
    """
    frequency = np.where(frequency, frequency, 1e-100)
    with np.errstate(over="ignore"):
        return -DIPOLE_RATE * frequency * frequency * frequency / np.expm1(-frequency / kt)


def _strength_within(n: int, top: int) -> Floats:
    """The sum of (E' - E) d^2 from each (n, l) over the shells up to `top`, in no field."""
    lower, upper = np.arange(1, n), np.arange(n + 1, top + 1)
    upward = radial.strength_densities_upward(n, -0.5 / upper**2) / upper**3
    downward = radial.strengths_to_lower_shells(n) @ transition_frequency(n, lower)
    return upward @ transition_frequency(upper, n) - downward
