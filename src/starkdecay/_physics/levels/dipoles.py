"""The dipole between two shells in the fields, turned to their eigenstates."""

import math
from collections.abc import Iterator
from functools import cache
from typing import TypeAlias

import numpy as np

from starkdecay._core.arrays import Complexes, Floats, Ints
from starkdecay._core.progress import Advance, portion
from starkdecay._physics.levels import limits
from starkdecay._physics.levels.components import along_axis, between
from starkdecay._physics.levels.eigenstates import BlockStates, Eigenstates
from starkdecay._physics.levels.fields import Fields, turned
from starkdecay._physics.mixing import first_order
from starkdecay._physics.mixing.exact import Term
from starkdecay._physics.mixing.orbitals import DipoleBlocks
from starkdecay._physics.shell.basis import Basis, Sparse
from starkdecay._physics.shell.blocks import Block
from starkdecay._physics.shell.operators import Vector, position
from starkdecay._physics.shell.shell import Shell, kept_for_low_shells

_Solved: TypeAlias = list[tuple[Term, DipoleBlocks]]

# Below this share of the two shells' largest dipole, rounding cannot be told from a line.
_FAINTEST = 1e-10
# The x, y and z of a vector whose one spherical component, q, is 1.
_SPHERICAL = {
    q: np.array([-q, 1j * q * q, math.sqrt(2) * (q == 0)]) / math.sqrt(2) for q in (-1, 0, 1)
}


class Dipoles:
    """From one shell to itself or to a lower one."""

    def __init__(self, upper: Shell, lower: Shell) -> None:
        self.upper, self.lower = upper, lower
        self._free = cartesian(position(upper.n, lower.n), upper.basis, lower.basis)
        self._arranged = cache(self._arrange)
        squares: Sparse = sum(abs(c).power(2) for c in self._free)
        self.faintest = _FAINTEST**2 * squares.max()
        self._strength = squares.sum(axis=0)
        self._spin_moment = (lower.n < upper.n) * (
            self._strength * upper.field_free.diagonal() - lower.field_free.diagonal() @ squares
        )

    def blocks(
        self, fields: Fields, starts: Eigenstates, ends: Eigenstates, advance: Advance
    ) -> Iterator[tuple[BlockStates, BlockStates, Complexes]]:
        """<final| r |initial> as [axis, row, final, initial], for each pair of blocks it joins."""
        upper, by_first_row = self.upper, {}
        for served, model in fields.by_model(upper.n, upper.species):
            some, exact = fields.take(served), []
            for term in some.terms(model):
                with portion(advance, limits.solving_work(upper.n, term)):
                    exact.append((term, term.dipoles(upper.n, self.lower.n, upper.species)))
            by_first_row[served[0]] = some.electric, exact

        for end in ends.parts:
            joined = [start for start in starts.parts if not abs(start.block.m - end.block.m) > 1]
            end = end._replace(vectors=_orthonormal(end.vectors)) if joined else end
            for start in joined:
                _, here, there = np.intersect1d(start.rows, end.rows, return_indices=True)
                if len(here):
                    initial, final = _in_rows(start, here), _in_rows(end, there)
                    r = self._between(start.block, end.block, *by_first_row[start.rows[0]], here)
                    yield initial, final, final.vectors.conj().mT @ r @ initial.vectors

    def spin_shifts(self, initial: BlockStates) -> Floats:
        """What fine structure adds to the energy of each level's photons, on average: [row, k].

        Relativity changes the dipoles by as much, so neither the rates of `levels` nor those of
        the lines count it. Within one shell it may be the photon's whole energy, and does count.
        """
        shares = np.abs(initial.vectors) ** 2
        moment, strength = (
            values @ initial.block.states.power(2) @ shares
            for values in (self._spin_moment, self._strength)
        )
        return np.divide(moment, strength, out=np.zeros_like(moment), where=strength > 0)

    def _between(
        self, start: Block, end: Block, electric: Floats, exact: _Solved, rows: Ints
    ) -> Complexes:
        """The dipole between the states of two blocks, as [axis, row, final, initial].

        Each exact term holds the field-free dipole, and the sum holds it once.
        """

        def series(is_slope: bool) -> Complexes:
            vector = self._arranged(is_slope, math.isnan(start.m))
            return np.array([[c[end.span, start.span].toarray()] for c in vector])

        total = np.zeros((3, len(rows), end.size, start.size), complex)
        if field_free := 1 - sum(term.weight for term, _ in exact):
            total += field_free * series(False)
        if electric.any() and not any(term.electric.any() for term, _ in exact):
            total += electric[rows, None, None] * series(True)
        for term, blocks in exact:
            kets, bras = (
                along_axis(shell, block, term.tilt)
                for shell, block in ((self.upper, start), (self.lower, end))
            )
            to_z = turned(math.degrees(term.tilt))
            for q, unit in _SPHERICAL.items():
                if np.ndim(r_q := between(bras, blocks, kets, rows, q)):
                    total += np.multiply.outer(term.weight * to_z @ unit, r_q)
        return total

    def _arrange(self, is_slope: bool, tilted: bool) -> list[Sparse]:
        """The dipole of no field, or its change by the electric one, in the order of the blocks."""
        upper, lower, vector = self.upper, self.lower, self._free
        if is_slope:
            vector = cartesian(
                first_order.position_slope(upper.n, lower.n), upper.basis, lower.basis
            )
        return [upper.blocks(tilted).arranged(c, lower.blocks(tilted)) for c in vector]


@kept_for_low_shells
def dipoles_of(upper: Shell, lower: Shell) -> Dipoles:
    return Dipoles(upper, lower)


def cartesian(vector: Vector, basis: Basis, final: Basis) -> list[Sparse]:
    """x, y and z of a spinless vector, from the states of one shell to those of another."""
    x, z = (basis.spinless(component, final) for component in vector)
    return [x, -1j * (x * final.m[:, None] - x * basis.m).tocsc(), z]


def _in_rows(part: BlockStates, chosen: Ints) -> BlockStates:
    return BlockStates(part.block, part.rows[chosen], part.places[chosen], part.vectors[chosen])


def _orthonormal(vectors: Complexes) -> Complexes:
    """The nearest orthonormal columns (Loewdin's), so that the lines into them add up."""
    left, _, right = np.linalg.svd(vectors)
    return left @ right
