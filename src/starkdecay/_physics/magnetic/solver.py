"""The levels of one |m| in parallel fields, and the dipoles between them.

H0 + F z + D B^2 (x^2 + y^2) is diagonalized as one dense matrix, in the basis of `radial`. With no
electric field there is one matrix for each parity.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.optimize import linear_sum_assignment

from starkdecay._core.arrays import Floats, Ints, Numbers, take
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.magnetic.angular import (
    along_and_across,
    parabolic_states,
    stark_turn,
    unit_vector,
)
from starkdecay._physics.magnetic.blackbody import EXTRA_STURMIANS
from starkdecay._physics.magnetic.radial import RadialBasis, expected_amplitudes
from starkdecay._physics.thresholds import NO_TUNNELLING_FIELD

# A shell that is shifted by less than this share of the gap to the next keeps its own functions.
_UNMIXED = 1e-13
# A floor that no result shows. It still lifts the degeneracy, and no product of it underflows.
_LEAST_DIAMAGNETIC = 1e-100
# Two levels within this share of a shell's spread are put in their true order, the even one first.
_TIE = 1e-6
_LEAST_WIDTH = 1e-25


class Levels(NamedTuple):
    """The levels of one |m|, by n and then by energy. They are the first axis of each array."""

    n: Ints
    shift: Numbers  # E + 1/(2 n^2)
    area: Floats  # <x^2 + y^2>
    vectors: Numbers  # [level, function of the basis]


class Solver:
    """Solves the shells up to `top`, in these fields or any weaker.

    Sturmians with an amplitude below `faintest` are left out of the basis. If a shell is named as
    `around`, the basis also holds the states that its levels can absorb into.
    """

    def __init__(
        self, top: int, field: float, diamagnetic: float, faintest: float = 0, around: int = 0
    ) -> None:
        # Low shells are cheap, and their waves reach furthest into the electric field's barrier.
        faintest = faintest or (1e-6 if top < 20 else 1e-5)
        self.top = top
        amplitudes = expected_amplitudes(top, field, diamagnetic)
        if around:
            window = amplitudes[around - 1, max(around - 4, 0) : around + EXTRA_STURMIANS]
            window[:] = np.maximum(window, 0.01)
        self.basis = RadialBasis(amplitudes, faintest)

    def levels(self, m: int, field: float, diamagnetic: float) -> Levels:
        """The levels of every shell up to `top` that has this m, which is not negative."""
        diamagnetic, basis = max(diamagnetic, _LEAST_DIAMAGNETIC), self.basis
        cosine, sine_squared = along_and_across(len(basis.sizes), m)
        matrix = self._hamiltonian(m, field, diamagnetic)
        # Pairs of opposite parity are degenerate to rounding, yet live very different times.
        step = 1 if field else 2
        groups = [self._by_shell(matrix, m + odd, step) for odd in range(step)]

        parts = []
        for odd, (n, vectors) in enumerate(groups):
            for shell in np.unique(n[field * n**5.0 + diamagnetic * n**7.0 < _UNMIXED]):
                own = basis.own(shell, m)[odd::step]
                vectors[:, n == shell] = np.arange(len(vectors))[:, None] == own
            across = basis.apply(basis.r_squared, sine_squared, m, vectors)
            acted = diamagnetic * across + basis.apply(basis.r, field * cosine, m, vectors)
            acted += (basis.energies[:, None] + 0.5 / n**2) * vectors
            parts.append(_within_shells(n, vectors, acted, across))
        levels = Levels(*map(np.concatenate, zip(*parts, strict=True)))
        is_odd = np.arange(len(levels.n)) >= len(parts[0].n)
        return take(
            levels, np.lexsort((levels.shift + is_odd * _TIE * diamagnetic * levels.n**4, levels.n))
        )

    def spectrum(self, m: int, diamagnetic: float) -> tuple[Floats, Floats]:
        """All the energies with no electric field, and their vectors as [state, function]."""
        matrix, l = self._hamiltonian(m, 0, diamagnetic), self.basis.l
        energies, vectors = np.zeros(len(l)), np.zeros(matrix.shape)
        for parity in (0, 1):
            inside = np.flatnonzero((l >= m) & (l % 2 == parity))
            square = np.ix_(inside, inside)
            energies[inside], vectors[square] = np.linalg.eigh(matrix[square])
        return energies[l >= m], vectors.T[l >= m]

    def dipoles(self, final: Numbers, m_final: int, initial: Numbers, m: int) -> Numbers:
        """<final| r_q |initial> between two sets of vectors, with q = m_final - m."""
        angular = unit_vector(len(self.basis.sizes), m_final, m)
        first = self.basis.starts[abs(m_final)]
        return final[:, first:] @ self.basis.apply(self.basis.r, angular, 0, initial.T)[first:]

    def contact(self, vectors: Numbers, n: int) -> Numbers:
        """The amplitudes at the nucleus of some levels, over that of the field-free ns."""
        at_contact = self.basis.at_contact
        return vectors[:, self.basis.rows(0)] @ at_contact / at_contact[n - 1]

    def states(self, vectors: Numbers, n: int, m: int, field: float) -> Floats:
        """A shell's levels on its field-free states, as an orthogonal matrix [l - m, level].

        It is the nearest one to their overlaps. An electric field turns the shell by a known
        amount, and that is undone, so that an exact Stark state becomes a parabolic one.
        """
        left, _, right = np.linalg.svd(self._overlaps(vectors, n, m))
        return linalg.expm(-field * stark_turn(n, m)) @ left @ right if field else left @ right

    def widths(self, shell: Levels, states: Floats, m: int, field: float) -> Floats:
        """The widths of a shell's levels by field ionization, from their `states` [l - m, level].

        They are so small here that a mean over the widths of the Stark states serves.
        """
        n = int(shell.n[0])
        if field * n**4 < NO_TUNNELLING_FIELD:
            return np.zeros(n - m)
        stark = resonances(n, np.arange(n - m), m, field, _LEAST_WIDTH).width
        return np.nan_to_num(stark) @ (parabolic_states(n, m).T @ states) ** 2

    def _hamiltonian(self, m: int, field: float, diamagnetic: float) -> Floats:
        basis = self.basis
        cosine, sine_squared = along_and_across(len(basis.sizes), m)
        matrix = basis.matrix(basis.r_squared, diamagnetic * sine_squared, m)
        matrix[np.diag_indices_from(matrix)] += basis.energies
        return matrix + basis.matrix(basis.r, field * cosine, m)

    def _overlaps(self, vectors: Numbers, n: int, m: int) -> Floats:
        return vectors[:, self.basis.own(n, m)].T

    def _by_shell(self, matrix: Floats, least_l: int, step: int) -> tuple[Ints, Floats]:
        """The shells and vectors of the levels that are made of every `step`th l.

        Each shell takes the levels that have most in common with it. The order of energies will
        not do: the levels of overlapping shells pass each other with hardly a gap.
        """
        basis = self.basis
        inside = np.flatnonzero((basis.l >= least_l) & ((basis.l - least_l) % step == 0))
        eigenvectors = np.linalg.eigh(matrix[np.ix_(inside, inside)])[1]
        is_own = basis.n[inside] > 0
        own, n = inside[is_own], basis.n[inside][is_own]
        amplitudes = _without_shell_mixing(
            eigenvectors[is_own], matrix[np.ix_(own, own)], basis.energies[own]
        )
        shares = (n == np.arange(self.top + 1)[:, None]) @ amplitudes**2
        n = np.sort(n)
        vectors = np.zeros((len(matrix), len(n)))
        vectors[inside] = eigenvectors[:, linear_sum_assignment(shares[n], maximize=True)[1]]
        return n, vectors


def _without_shell_mixing(amplitudes: Floats, matrix: Floats, energies: Floats) -> Floats:
    """Undoes the first-order mixing of shells, where it could leave a level little of its own."""
    gaps = energies[:, None] - energies
    mixing = np.divide(matrix, gaps, out=np.zeros_like(matrix), where=gaps != 0)
    if np.linalg.norm(mixing, axis=0).max(initial=0) < 0.5:
        return amplitudes
    return linalg.expm(mixing) @ amplitudes


def _within_shells(n: Ints, vectors: Floats, acted: Floats, across: Floats) -> Levels:
    """Solves again within each shell, from its Bohr level, where no digit of a shift is lost.

    The last two arguments are H + 1/(2 n^2) and x^2 + y^2, each times the vectors.
    """
    shift, area = np.empty((2, len(n)))
    for shell in np.unique(n):
        own = n == shell
        shift[own], rotation = np.linalg.eigh(vectors[:, own].T @ acted[:, own])
        vectors[:, own] = vectors[:, own] @ rotation
        area[own] = np.sum(vectors[:, own] * (across[:, own] @ rotation), axis=0)
    return Levels(n, shift, area, vectors.T)
