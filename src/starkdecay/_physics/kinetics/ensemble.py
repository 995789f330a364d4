"""The states that atoms start in, and the sets of states that are counted."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints, Whole, take
from starkdecay._core.progress import track
from starkdecay._physics.regimes.cascades import LevelKind

# For n and |m|: the squared overlaps of two bases, as [new rank, old rank].
Overlaps: TypeAlias = Callable[[int, int], Floats]
_ROUNDING = 1e-24  # a squared overlap that symmetry forbids comes out smaller than this


class Atoms(NamedTuple):
    """The level of each of many atoms. Where that is no Stark state, `n1` holds its rank."""

    n: Ints
    n1: Ints
    m: Ints


def state_index(n: Whole, n1: Whole, m: Whole) -> Ints:
    """A number for every state, from 0 upward without gaps, shell by shell."""
    return (n - 1) * n * (2 * n - 1) // 6 + n1 * (n + 1) + np.maximum(m * n, -m)


def states_up_to(n: int) -> int:
    return n * (n + 1) * (2 * n + 1) // 6


@dataclass(frozen=True)
class Ensemble:
    """Distinct states by rising n, each with a weight above 0. In a watched set each weighs 1.

    `rank` numbers the states of one n and m from 0. It is n1, or l - |m|, or the order in energy.
    """

    basis: LevelKind
    n: Ints
    rank: Ints
    m: Ints
    weight: Floats

    @classmethod
    def summed(cls, basis: LevelKind, n: Ints, rank: Ints, m: Ints, weight: Floats) -> Self:
        """From rows, of which those that name the same state add up."""
        _, first, row = np.unique(state_index(n, rank, m), return_index=True, return_inverse=True)
        total = np.bincount(row, weight).astype(float)
        kept = first[total > 0]
        return cls(basis, n[kept], rank[kept], m[kept], total[total > 0])

    @property
    def top(self) -> int:
        return int(self.n.max(initial=0))

    @property
    def depth(self) -> int:
        """The largest n - |m|, which no emission in no field raises."""
        return int(np.max(self.n - np.abs(self.m)))

    @property
    def states(self) -> Atoms:
        return Atoms(self.n, self.rank, self.m)

    def as_set(self) -> "Ensemble":
        return Ensemble(self.basis, self.n, self.rank, self.m, np.ones(len(self.n)))

    def within(self, chosen: NDArray[np.bool_]) -> "Ensemble":
        return Ensemble(self.basis, *take(self.states, chosen), self.weight[chosen])

    def joined(self, other: "Ensemble") -> "Ensemble":
        """With the states of another, when both have been shared among the same levels."""
        n, rank, m = np.hstack([self.states, other.states])
        return Ensemble.summed("levels", n, rank, m, np.append(self.weight, other.weight))

    def is_even_in_m(self) -> bool:
        """Whether -m weighs what m does."""
        mirrored = Ensemble.summed(self.basis, self.n, self.rank, -self.m, self.weight)
        return np.array_equal(mirrored.states, self.states) and np.allclose(
            mirrored.weight, self.weight, rtol=1e-12, atol=0
        )

    def shared(self, basis: LevelKind, overlaps: Overlaps) -> "Ensemble":
        """With each state's weight shared among the states of another basis, by overlap."""
        if not len(self.n):
            return Ensemble(basis, *self.states, self.weight)
        blocks, block = np.unique([self.n, self.m], axis=1, return_inverse=True)
        sizes = blocks[0] - np.abs(blocks[1])
        weights = np.zeros((len(sizes), sizes.max()))
        weights[block.ravel(), self.rank] = self.weight
        for row, (n, m) in zip(weights, track(blocks.T.tolist(), "pairs of n and m"), strict=True):
            squared = overlaps(n, abs(m))
            row[: len(squared)] = (squared * (squared > _ROUNDING)) @ row[: len(squared)]
        block, rank = np.nonzero(weights)
        n, m = blocks[:, block]
        return Ensemble.summed(basis, n, rank, m, weights[block, rank])
