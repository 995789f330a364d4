"""The levels of one |m|, from one dense matrix for each parity, and the dipoles between them."""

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
from starkdecay._physics.magnetic.radial import RadialBasis, expected_amplitudes
from starkdecay._physics.thresholds import NO_TUNNELLING_FIELD

# Of the gap to the next shell. A shell that is shifted by less keeps its field-free functions.
_UNMIXED = 1e-13
# Far below anything that can be seen, it still chooses the levels, and no product underflows.
_LEAST_SQUEEZE = 1e-100
# Of a shell's spread. Within it the even level of a pair comes first, as it does unrounded.
_TIE = 1e-6
_LEAST_WIDTH = 1e-25


class Levels(NamedTuple):
    """Of one |m|, by n and then by energy. Levels come first in each array."""

    n: Ints
    shift: Numbers  # E + 1/(2 n^2)
    area: Floats  # <x^2 + y^2>
    vectors: Numbers  # [level, function of the basis]


class Solver:
    """For the shells up to `top`, in these fields or any weaker."""

    def __init__(self, top: int, field: float, squeeze: float, faintest: float = 0) -> None:
        # Low shells are cheap, and their waves reach furthest into the electric field's barrier.
        faintest = faintest or (1e-6 if top < 20 else 1e-5)
        self.top = top
        self.basis = RadialBasis(expected_amplitudes(top, field, squeeze), faintest)

    def levels(self, m: int, field: float, squeeze: float) -> Levels:
        """For m >= 0."""
        squeeze, basis = max(squeeze, _LEAST_SQUEEZE), self.basis
        cosine, sine_squared = along_and_across(len(basis.sizes), m)
        matrix = basis.matrix(basis.r_squared, squeeze * sine_squared, m)
        matrix[np.diag_indices_from(matrix)] += basis.energies
        matrix += basis.matrix(basis.r, field * cosine, m)
        # Pairs of opposite parity are degenerate to rounding, yet live very different times.
        step = 1 if field else 2
        groups = [self._by_shell(matrix, m + odd, step) for odd in range(step)]

        parts = []
        for odd, (n, vectors) in enumerate(groups):
            for shell in np.unique(n[field * n**5.0 + squeeze * n**7.0 < _UNMIXED]):
                own = basis.own(shell, m)[odd::step]
                vectors[:, n == shell] = np.arange(len(vectors))[:, None] == own
            across = basis.apply(basis.r_squared, sine_squared, m, vectors)
            acted = squeeze * across + basis.apply(basis.r, field * cosine, m, vectors)
            acted += (basis.energies[:, None] + 0.5 / n**2) * vectors
            parts.append(_within_shells(n, vectors, acted, across))
        found = Levels(*map(np.concatenate, zip(*parts, strict=True)))
        is_odd = np.arange(len(found.n)) >= len(parts[0].n)
        return take(
            found, np.lexsort((found.shift + is_odd * _TIE * squeeze * found.n**4, found.n))
        )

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
        """By field ionization. They are so small here that those of the Stark states serve."""
        n = int(shell.n[0])
        if field * n**4 < NO_TUNNELLING_FIELD:
            return np.zeros(n - m)
        stark = resonances(n, np.arange(n - m), m, field, _LEAST_WIDTH).width
        return np.nan_to_num(stark) @ (parabolic_states(n, m).T @ states) ** 2

    def _overlaps(self, vectors: Numbers, n: int, m: int) -> Floats:
        return vectors[:, self.basis.own(n, m)].T

    def _by_shell(self, matrix: Floats, least_l: int, step: int) -> tuple[Ints, Floats]:
        """The shells and vectors of the levels that are made of every `step`th l.

        Each shell takes the levels that have most in common with it. The order of energies will
        not do: the levels of overlapping shells pass each other with hardly a gap.
        """
        basis = self.basis
        inside = np.flatnonzero((basis.l >= least_l) & ((basis.l - least_l) % step == 0))
        found = np.linalg.eigh(matrix[np.ix_(inside, inside)])[1]
        is_own = basis.n[inside] > 0
        own, n = inside[is_own], basis.n[inside][is_own]
        amplitudes = _undressed(found[is_own], matrix[np.ix_(own, own)], basis.energies[own])
        shares = (n == np.arange(self.top + 1)[:, None]) @ amplitudes**2
        n = np.sort(n)
        vectors = np.zeros((len(matrix), len(n)))
        vectors[inside] = found[:, linear_sum_assignment(shares[n], maximize=True)[1]]
        return n, vectors


def _undressed(amplitudes: Floats, matrix: Floats, energies: Floats) -> Floats:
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
        shift[own], turn = np.linalg.eigh(vectors[:, own].T @ acted[:, own])
        vectors[:, own] = vectors[:, own] @ turn
        area[own] = np.sum(vectors[:, own] * (across[:, own] @ turn), axis=0)
    return Levels(n, shift, area, vectors.T)
