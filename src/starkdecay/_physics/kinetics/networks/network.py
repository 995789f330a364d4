"""What the solver needs to know of any set of levels."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Whole
from starkdecay._physics.kinetics.ensemble import Ensemble


class Emission(NamedTuple):
    """From the levels of one step to a run of others."""

    final: slice
    rates: Floats  # per second, as [final level, level of the step]


class Network(ABC):
    """The levels of the shells up to `top`. `scale` is the atom's factor on every rate."""

    def __init__(self, top: int, scale: float, n: Ints) -> None:
        self.top, self.scale, self.n = top, scale, n
        self.ground = int(n.argmin())
        self.energy: Floats = -0.5 / n**2  # in hartree
        self.ionization: Floats = np.zeros(len(n))  # per second
        self.two_photon: Floats = np.zeros(len(n))  # likewise, and straight to the ground state
        self.metastable: int | None = None  # the place of 2s, if it is a level

    @abstractmethod
    def steps(self) -> list[slice]:
        """Runs of levels that share their n and energy, each before any that it can feed."""

    @abstractmethod
    def lines(self, step: slice) -> list[Emission]:
        """Every photon that the levels of a step can emit."""

    @abstractmethod
    def populations(self, ensemble: Ensemble) -> Floats:
        """The weight that falls to each level."""

    def membership(self, states: Ensemble) -> Floats:
        """The share of each level that lies in a set of states."""
        return self.populations(states)


class AxialNetwork(Network):
    """Levels that keep their m, ordered by m, then by n, and then by rank.

    Only those with n - |m| up to `depth` are held. Unless `signed`, m stands for -m too.
    """

    def __init__(self, top: int, scale: float, depth: int, signed: bool = True) -> None:
        self.depth, self.signed = depth, signed
        self._lowest_m = 1 - top if signed else 0
        ms = np.arange(self._lowest_m, top)
        counts = triangle(np.minimum(top - np.abs(ms), depth) + 1)
        self._starts = np.cumsum(counts) - counts
        self.m = np.repeat(ms, counts)
        place = np.arange(counts.sum()) - np.repeat(self._starts, counts)
        size = np.searchsorted(triangle(np.arange(top + 1)), place, side="right") - 1
        self.rank = place - triangle(size)
        super().__init__(top, scale, size + np.abs(self.m))

    @abstractmethod
    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        """The same atoms, in this network's own basis."""

    def steps(self) -> list[slice]:
        """For levels with no shifts: those of each n and m together, with -m straight after m."""
        firsts = np.flatnonzero(self.rank == 0)
        firsts = firsts[np.lexsort((np.abs(self.m[firsts]), -self.n[firsts]))]
        ends = firsts + self.n[firsts] - np.abs(self.m[firsts])
        return list(map(slice, firsts.tolist(), ends.tolist()))

    def add_2s(self, share_of_2p: float, two_photon: float) -> None:
        """Make 2s the upper level of n=2, m=0. Pure 2s emits pairs at `two_photon` per second."""
        lower = int(self.first(2, 0))
        self.metastable = lower + 1
        self.two_photon[lower : lower + 2] = two_photon * np.array([share_of_2p, 1 - share_of_2p])

    def first(self, n: Whole, m: Whole) -> Ints:
        """The place of the level of rank 0."""
        row = m - self._lowest_m if self.signed else np.abs(m)
        return self._starts[row] + triangle(n - np.abs(m))

    def populations(self, ensemble: Ensemble) -> Floats:
        held = (ensemble.n <= self.top) & (ensemble.n - np.abs(ensemble.m) <= self.depth)
        own = self.as_levels(ensemble.within(held))
        return np.bincount(self.first(own.n, own.m) + own.rank, own.weight, len(self.n)) + 0.0

    def membership(self, states: Ensemble) -> Floats:
        return self.populations(states) / (1 if self.signed else 1 + (self.m > 0))


def triangle(size: Whole) -> Ints:
    """How many levels of one m come before the shell that has `size` of them."""
    return np.multiply(size, size - 1) // 2
