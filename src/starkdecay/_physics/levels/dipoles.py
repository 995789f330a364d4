"""The dipole between two shells in the fields, turned to their eigenstates."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from starkdecay._core.arrays import Complexes, Floats, Ints
from starkdecay._physics.levels.eigenstates import Eigenstates, Part
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.mixing import exact, first_order
from starkdecay._physics.shell.basis import Basis, Sparse
from starkdecay._physics.shell.blocks import Block, orbital_parts
from starkdecay._physics.shell.operators import Vector, position
from starkdecay._physics.shell.shell import Shell, kept_for_low_shells

# Of the two shells' largest dipole. Below it, rounding cannot be told from a line.
_FAINTEST = 1e-10
# The x, y and z of a vector whose one spherical component, q, is 1.
_SPHERICAL = {
    q: np.array([-q, 1j * q * q, math.sqrt(2) * (q == 0)]) / math.sqrt(2) for q in (-1, 0, 1)
}


class Dipoles:
    """From one shell to itself or to a lower one."""

    def __init__(self, upper: Shell, lower: Shell) -> None:
        self.upper, self.lower = upper, lower
        self._free = components(position(upper.n, lower.n), upper.basis, lower.basis)
        self._arranged = cache(self._arrange)
        squares: Sparse = sum(abs(c).power(2) for c in self._free)
        self.faintest = _FAINTEST**2 * squares.max()
        self._strength = squares.sum(axis=0)
        self._spin_moment = (lower.n < upper.n) * (
            self._strength * upper.field_free.diagonal() - lower.field_free.diagonal() @ squares
        )

    def blocks(
        self, fields: Fields, starts: Eigenstates, ends: Eigenstates
    ) -> Iterator[tuple[Part, Part, Complexes]]:
        """<final| r |initial> as [axis, row, final, initial], for each pair of blocks it joins."""
        upper = self.upper
        is_exact = fields.exact(upper.n, upper.species)
        electric, _ = first_order.clamp_fields(
            upper.n, upper.species, fields.electric, fields.magnetic
        )
        if is_exact.any():
            some = fields.take(is_exact)
            orbital = exact.dipoles(
                upper.n, self.lower.n, upper.conditions, some.electric, some.magnetic
            )

        for end in ends.parts:
            end = end._replace(vectors=_orthonormal(end.vectors))
            for start in starts.parts:
                if abs(start.block.m - end.block.m) > 1:
                    continue
                rows, here, there = np.intersect1d(start.rows, end.rows, return_indices=True)
                if not len(rows):
                    continue
                initial, final = _in_rows(start, here), _in_rows(end, there)
                bras, kets = final.vectors.conj().mT, initial.vectors
                if is_exact[rows[0]]:
                    r = self._exact(start.block, end.block, orbital, here)
                    unit = _SPHERICAL[round(end.block.m - start.block.m)]
                    yield initial, final, np.multiply.outer(unit, bras @ r @ kets)
                else:
                    yield (
                        initial,
                        final,
                        bras @ self._series(start.block, end.block, electric[rows]) @ kets,
                    )

    def spin_shifts(self, initial: Part) -> Floats:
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

    def _series(self, start: Block, end: Block, electric: Floats) -> Complexes:
        def between(is_slope: bool) -> Complexes:
            vector = self._arranged(is_slope, math.isnan(start.m))
            return np.array([[c[end.span, start.span].toarray()] for c in vector])

        return between(False) + (electric[:, None, None] * between(True) if electric.any() else 0)

    def _arrange(self, is_slope: bool, tilted: bool) -> list[Sparse]:
        """The dipole of no field, or its change by the electric one, in the order of the blocks."""
        upper, lower, vector = self.upper, self.lower, self._free
        if is_slope:
            vector = components(
                first_order.position_slope(upper.n, lower.n), upper.basis, lower.basis
            )
        return [upper.blocks(tilted).arranged(c, lower.blocks(tilted)) for c in vector]

    def _exact(
        self, start: Block, end: Block, orbital: dict[tuple[int, int], Floats], rows: Ints
    ) -> Floats:
        before = orbital_parts(self.upper.basis, self.upper.species, start)
        after = orbital_parts(self.lower.basis, self.lower.species, end)
        found = np.zeros((len(rows), end.size, start.size))
        for spin in before.keys() & after.keys():
            (m, kets), (m_final, bras) = before[spin], after[spin]
            found += bras.T @ orbital[m, m_final][rows] @ kets
        return found


@kept_for_low_shells
def dipoles_of(upper: Shell, lower: Shell) -> Dipoles:
    return Dipoles(upper, lower)


def components(vector: Vector, basis: Basis, final: Basis) -> list[Sparse]:
    """x, y and z of a spinless vector, from the states of one shell to those of another."""
    x, z = (basis.spinless(component, final) for component in vector)
    return [x, -1j * (x * final.m[:, None] - x * basis.m).tocsc(), z]


def _in_rows(part: Part, chosen: Ints) -> Part:
    return Part(part.block, part.rows[chosen], part.places[chosen], part.vectors[chosen])


def _orthonormal(vectors: Complexes) -> Complexes:
    """The nearest orthonormal columns (Loewdin's), so that the lines into them add up."""
    left, _, right = np.linalg.svd(vectors)
    return left @ right
