"""What the walkers need to know of any kind of level, and what the kinds of no field share."""

from abc import ABC, abstractmethod

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble


class Jumps(ABC):
    """Random quantum jumps in the radiation of `conditions`, among the shells up to `ceiling`.

    A jump is drawn in two parts, since an atom that runs out of time needs only the first.
    """

    def __init__(
        self, conditions: Conditions, ceiling: int, generator: np.random.Generator
    ) -> None:
        self.conditions, self.ceiling, self.generator = conditions, ceiling, generator

    @abstractmethod
    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        """The same atoms, shared among the levels that they jump between."""

    @abstractmethod
    def depart(self, atoms: Atoms) -> tuple[Floats, Ints]:
        """Each atom's total rate, per second, and the outcome of its next jump.

        An outcome is `IONIZED`, or `ceiling + 1` for any higher shell, or else is for `arrive`.
        """

    @abstractmethod
    def arrive(self, atoms: Atoms, outcome: Ints) -> Atoms:
        """The levels in which the atoms end, for outcomes that leave them bound and followed."""

    def refined_rate(self, one: Atoms, rate: float) -> float:
        """The total rate of one level to more digits than `depart` gave, if they can be had."""
        return rate

    def uniform(self, count: int) -> Floats:
        """Random numbers above 0 and up to 1."""
        return 1 - self.generator.random(count)

    def add_channel(self, rate: Floats, outcome: Ints, added: Floats, end: int) -> None:
        """In place: one more way out, at the rates `added`, whose outcome is `end`."""
        rate += added
        outcome[self.generator.random(len(rate)) * rate < added] = end
