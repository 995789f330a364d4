"""The name of an eigenstate: its largest share in a field-free level or in a Stark state."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from starkdecay._core.arrays import Complexes, Floats, Ints
from starkdecay._core.species import Species
from starkdecay._physics.shell.basis import Basis, Sparse, spin_states
from starkdecay._physics.shell.operators import runge_lenz_step

_LETTERS = "spdfghiklmnoqrtuvwxyz"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# Rounding must not choose a name. A circular state belongs to both bases, and a state of one
# parity has as much of (n1, n2) as of (n2, n1).
_TIE = 1e-9


class Labels:
    """Numbers the names: first the levels (l, s, j, f), then the Stark states (n1, m, s).

    A level's share is summed over its m, and a Stark state's over those of the spins.
    Positronium has no orbital moment to tell m from -m, so it sums over that sign too.
    """

    def __init__(self, species: Species, basis: Basis) -> None:
        self._n, self._is_positronium = basis.n, species.is_positronium
        self._has_f = species.core_spin > 0
        levels = np.column_stack([basis.l, basis.s, basis.j, basis.f])
        self._levels, self.level_of = np.unique(levels, axis=0, return_inverse=True)
        self._fine_level_of = np.unique(levels[:, :3], axis=0, return_inverse=True)[1]

        n1, m, rotation = _stark_states(basis.n)
        m = np.abs(m) if species.is_positronium else m
        s = spin_states(species)[:, 0]
        states = np.column_stack([n1.repeat(len(s)), m.repeat(len(s)), np.tile(s, len(m))])
        self._states, state_of = np.unique(states, axis=0, return_inverse=True)
        self._state_of = state_of + len(self._levels)
        self._to_stark = (sparse.kron(rotation, np.eye(len(s)), "csr") @ basis.uncoupled).tocsc()

        # The number of each name once the z axis is seen in a mirror, which reverses m.
        n1, m, s = self._states.T
        images = np.lexsort((s, m if species.is_positronium else -m, n1))
        self.mirrored = np.append(np.arange(len(self._levels)), images + len(self._levels))

    def largest(self, block: Sparse, vectors: Complexes) -> tuple[Ints, Floats]:
        """The name's number and its share, for each column of `vectors` within the block."""
        level, level_share = _largest_share(block, self.level_of, vectors)
        state, state_share = _largest_share(self._to_stark @ block, self._state_of, vectors)
        # A magnetic field mixes the F of one j, which does not make that level a Stark state.
        fine_share = level_share
        if self._has_f:
            _, fine_share = _largest_share(block, self._fine_level_of, vectors)
        is_stark = state_share > fine_share + _TIE
        share = np.where(is_stark, state_share, level_share)
        return np.where(is_stark, state, level), np.minimum(share, 1)

    def names(self, numbers: Ints) -> NDArray[np.object_]:
        used = np.flatnonzero(np.bincount(numbers.ravel()))
        names = np.empty(len(self.mirrored), dtype=object)
        names[used] = [self._name(number) for number in used.tolist()]
        return names[numbers]

    def _name(self, number: int) -> str:
        if number < len(self._levels):
            return self._level_name(*self._levels[number])
        return self._stark_name(*self._states[number - len(self._levels)])

    def _level_name(self, l: float, s: float, j: float, f: float) -> str:
        letter = _LETTERS[int(l)] if l < len(_LETTERS) else f"[{l:g}]"
        if self._is_positronium:
            return f"{self._n}{'³' if s else '¹'}{letter.upper()}" + f"{j:g}".translate(_SUBSCRIPTS)
        name = f"{self._n}{letter}" + f"{2 * j:g}/2".translate(_SUBSCRIPTS)
        return f"{name}, F={Fraction(f)}" if self._has_f else name

    def _stark_name(self, n1: float, m: float, s: float) -> str:
        nodes = f"n1={n1:g}, n2={self._n - 1 - abs(m) - n1:g}"
        if self._is_positronium:
            return f"{nodes}, |m|={m:g}, {'triplet' if s else 'singlet'}"
        return f"{nodes}, m={m:g}"


def _stark_states(n: int) -> tuple[Ints, Ints, Sparse]:
    """n1 and m of the eigenstates of K_z, and a row for each in the states |l m>."""
    n1, ms, places, vectors = [], [], [], []
    for m in range(1 - n, n):
        l = np.arange(abs(m), n)
        n1.append(l - abs(m))
        ms.append(np.full(len(l), m))
        places.append(l * (l + 1) + m)
        vectors.append(linalg.eigh_tridiagonal(0.0 * l, runge_lenz_step(n, l[1:], m))[1].T)
    rotation = sparse.csc_array(sparse.block_diag(vectors))[:, np.argsort(np.concatenate(places))]
    return np.concatenate(n1), np.concatenate(ms), rotation


def _largest_share(overlaps: Sparse, name_of: Ints, vectors: Complexes) -> tuple[Ints, Floats]:
    overlaps = overlaps.tocsr()
    reached = np.flatnonzero(np.diff(overlaps.indptr))
    reached = reached[np.argsort(name_of[reached], kind="stable")]
    names, starts = np.unique(name_of[reached], return_index=True)
    shares = np.add.reduceat(np.abs(overlaps[reached] @ vectors) ** 2, starts)
    largest = shares.max(axis=0)
    return names[(shares > largest - _TIE).argmax(axis=0)], largest
