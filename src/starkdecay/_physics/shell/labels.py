"""The label of an eigenstate: its largest component in any of three bases.

They are the field-free levels (l, s, j, f), the Stark states (n1, n2, m), and the uncoupled
states (l, m, m_s) of the Paschen-Back effect. A tie goes to the earlier of these.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from starkdecay._core.arrays import Complexes, Floats, Ints
from starkdecay._core.species import Species
from starkdecay._physics.shell.basis import Basis, Sparse, spin_states
from starkdecay._physics.shell.operators import orbital_states, runge_lenz_step, wigner_rotation

_LETTERS = "spdfghiklmnoqrtuvwxyz"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# Weights that differ by less than this are tied, so that rounding never chooses a label.
_TIE = 1e-9
# Only an electric field mixes even and odd l, and a Stark state with a dipole is half of each.
# Stark states compete once some eigenstate of the block has this much of both.
_PARITY_MIXING = 0.1


class Labels:
    """Gives each label a number: first the levels, then the Stark states, then the uncoupled ones.

    A level's weight is summed over its m, a Stark state's over the spins' directions, and an
    uncoupled state's over the core's. Positronium has no orbital moment to tell m from -m, so its
    weights are summed over that sign too, and its labels give s in place of m_s.

    `level_of` holds the number of each basis state's level, and `mirrored` that of each label
    once a reflection has reversed m and m_s.
    """

    def __init__(self, species: Species, basis: Basis) -> None:
        self._basis, self._is_positronium = basis, species.is_positronium
        self._has_f = species.core_spin > 0
        levels = np.column_stack([basis.l, basis.s, basis.j, basis.f])
        self._levels, self.level_of = np.unique(levels, axis=0, return_inverse=True)
        self._fine_level_of = np.unique(levels[:, :3], axis=0, return_inverse=True)[1]

        n1, m, rotation = _stark_states(basis.n)
        s, m_s, _ = spin_states(species).T
        self._to_stark = (sparse.kron(rotation, np.eye(len(s)), "csr") @ basis.uncoupled).tocsc()
        # Each state of the other two bases as a row: its basis, its n1 or l, its m and its spin.
        stark = np.column_stack([np.zeros_like(m), n1, m])
        uncoupled = np.column_stack([np.ones_like(m), *orbital_states(basis.n)])
        if species.is_positronium:
            states = np.abs(np.vstack([_every_pair(stark, s), _every_pair(uncoupled, s)]))
        else:
            states = np.vstack([_every_pair(stark, 0 * s), _every_pair(uncoupled, m_s)])
        self._states, state_of = np.unique(states, axis=0, return_inverse=True)
        self._stark_of, self._uncoupled_of = np.split(state_of + len(self._levels), 2)

        sign = 1 if species.is_positronium else -1
        images = np.lexsort((self._states * [1, 1, sign, sign]).T[::-1])
        self.mirrored = np.append(np.arange(len(self._levels)), images + len(self._levels))

    def largest(self, block: Sparse, vectors: Complexes, tilt: float = 0) -> tuple[Ints, Floats]:
        """The number of each eigenstate's label, and its weight.

        `block` holds the block's states as columns. `vectors` holds all its eigenvectors as
        columns, for one pair of fields after another. The uncoupled states' m and m_s are along
        the magnetic field, which is `tilt` radians from z.
        """
        levels, weights = _weights(block, self.level_of, vectors)
        label, weight = _heaviest(levels, weights)
        odd = (self._levels[levels, 0] % 2 @ weights).reshape(-1, block.shape[1])
        is_mixed = (np.minimum(odd, 1 - odd) > _PARITY_MIXING).any(axis=1).repeat(block.shape[1])

        # A weak magnetic field mixes the F of one j, which leaves the j a good label.
        to_beat = weight
        if self._has_f:
            to_beat = _weights(block, self._fine_level_of, vectors)[1].max(axis=0)
        along_b = block
        if tilt:  # a rotation about y is real
            about = np.array([0, -tilt, 0])
            along_b = wigner_rotation(self._basis.f, self._basis.m, about).real @ block
        for overlaps, label_of, competes in (
            (self._to_stark @ block, self._stark_of, is_mixed),
            (self._basis.uncoupled @ along_b, self._uncoupled_of, True),
        ):
            rival, rival_weight = _heaviest(*_weights(overlaps, label_of, vectors))
            wins = competes & (rival_weight > to_beat + _TIE)
            label, weight = np.where(wins, rival, label), np.where(wins, rival_weight, weight)
            to_beat = np.maximum(to_beat, weight)
        return label, np.minimum(weight, 1)

    def names(self, numbers: Ints) -> NDArray[np.object_]:
        """The text of the labels that have these numbers."""
        used = np.flatnonzero(np.bincount(numbers.ravel()))
        names = np.empty(len(self.mirrored), dtype=object)
        names[used] = [self._name(number) for number in used.tolist()]
        return names[numbers]

    def _name(self, number: int) -> str:
        if number < len(self._levels):
            return self._level_name(*self._levels[number])
        return self._state_name(*self._states[number - len(self._levels)])

    def _state_name(self, is_uncoupled: float, l_or_n1: float, m: float, spin: float) -> str:
        n = self._basis.n
        if is_uncoupled:
            orbit, m_s = f"{n}{self._letter(l_or_n1)}", f", m_s={2 * spin:g}/2"
        else:
            orbit, m_s = f"n1={l_or_n1:g}, n2={n - 1 - abs(m) - l_or_n1:g}", ""
        if self._is_positronium:
            return f"{orbit}, |m|={m:g}, {'triplet' if spin else 'singlet'}"
        return f"{orbit}, m={m:g}{m_s}"

    def _level_name(self, l: float, s: float, j: float, f: float) -> str:
        n, letter = self._basis.n, self._letter(l)
        if self._is_positronium:
            return f"{n}{'³' if s else '¹'}{letter}" + f"{j:g}".translate(_SUBSCRIPTS)
        name = f"{n}{letter}" + f"{2 * j:g}/2".translate(_SUBSCRIPTS)
        return f"{name}, F={Fraction(f)}" if self._has_f else name

    def _letter(self, l: float) -> str:
        letter = _LETTERS[int(l)] if l < len(_LETTERS) else f"[{l:g}]"
        return letter.upper() if self._is_positronium else letter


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


def _every_pair(orbitals: Ints, spins: Floats) -> Floats:
    """Each row of `orbitals` with each of the spins after it, in the uncoupled states' order."""
    return np.column_stack([orbitals.repeat(len(spins), axis=0), np.tile(spins, len(orbitals))])


def _weights(overlaps: Sparse, label_of: Ints, vectors: Complexes) -> tuple[Ints, Floats]:
    """The labels that a block reaches, and their weights as [label, eigenvector].

    `overlaps` is [state of a basis, state of the block], and `label_of` each row's label.
    """
    overlaps = overlaps.tocsr()
    reached = np.flatnonzero(np.diff(overlaps.indptr))
    reached = reached[np.argsort(label_of[reached], kind="stable")]
    labels, starts = np.unique(label_of[reached], return_index=True)
    return labels, np.add.reduceat(np.abs(overlaps[reached] @ vectors) ** 2, starts)


def _heaviest(labels: Ints, weights: Floats) -> tuple[Ints, Floats]:
    """For each eigenvector: the first label of the largest weight, and that weight."""
    largest = weights.max(axis=0)
    return labels[(weights > largest - _TIE).argmax(axis=0)], largest
