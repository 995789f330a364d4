"""The blocks of a shell's matrix: one for each m with one axis, and one or two in tilted fields."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from starkdecay._physics.shell.basis import Basis, Sparse


class Block(NamedTuple):
    """States of a shell that the fields do not join to its others."""

    states: Sparse  # orthonormal columns, each within one field-free level
    m: float  # NaN if it is not conserved
    span: slice  # of those columns among the states of all the blocks

    @property
    def size(self) -> int:
        return int(self.states.shape[1])


class Blocks(list[Block]):
    """All the blocks of a shell. `states` holds their columns side by side."""

    def __init__(self, parts: list[tuple[Sparse, float]]) -> None:
        first = 0
        for states, m in parts:
            self.append(Block(states, m, slice(first, first := first + states.shape[1])))
        self.states = sparse.hstack([block.states for block in self], format="csr")

    def arranged(self, operator: Sparse, to: "Blocks | None" = None) -> Sparse:
        """An operator from these states to those of `to`, so that each block is a slice of it."""
        return ((to or self).states.T @ operator @ self.states).tocsr()


def axial_blocks(basis: Basis) -> Blocks:
    """With one axis, m is conserved. Each m > 0 is followed by its mirror image, -m."""
    every, images = sparse.eye_array(len(basis), format="csc"), _mirror(basis)
    parts = []
    for m in np.unique(np.abs(basis.m)):
        chosen = np.flatnonzero(basis.m == m)
        parts += [(every[:, chosen], m), (images[:, chosen], -m)] if m else [(every[:, chosen], m)]
    return Blocks(parts)


def tilted_blocks(basis: Basis, is_positronium: bool) -> Blocks:
    """Tilted fields leave no symmetry, except in positronium.

    Half a turn about the normal of both fields reverses them, and so does exchanging the
    electron with the positron. The two together give two blocks, and a quarter of the work.
    """
    every = sparse.eye_array(len(basis), format="csc")
    if not is_positronium:
        return Blocks([(every, np.nan)])
    images, parts = _mirror(basis), []
    norm = np.where(basis.m == 0, 0.5, np.sqrt(0.5))
    for parity in (1, -1):
        kept = np.flatnonzero((basis.m > 0) | (images.diagonal() == parity))
        parts.append((((every + parity * images) * norm).tocsc()[:, kept], np.nan))
    return Blocks(parts)


def _mirror(basis: Basis) -> Sparse:
    """The reflection in the xz plane. In positronium it exchanges the two spins as well."""
    sign = (-1.0) ** (basis.l + np.floor(basis.s) + basis.f - basis.m)
    places = np.arange(len(basis))
    return sparse.csc_array((sign, (places - (2 * basis.m).astype(int), places)))
