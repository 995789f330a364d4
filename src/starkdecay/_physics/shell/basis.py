"""The field-free states |l s j f m> of a shell, built from the uncoupled |l m> |s m_s> |m_I>.

Clebsch-Gordan coefficients couple l and s to j, and then j and the core's spin I to f, whose
projection is m. Without that spin, f is j.
"""

from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from scipy import sparse
from scipy.special import comb, factorial, perm, poch

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.species import Species

Sparse: TypeAlias = Any  # a sparse array of SciPy's, which has no annotations


@dataclass(frozen=True)
class Basis:
    """Ordered by s, l, j, f and m. The uncoupled states are ordered by l, m, s, m_s and m_I."""

    n: int
    l: Ints
    s: Floats
    j: Floats
    f: Floats
    m: Floats
    uncoupled: Sparse  # column k is state k, written in the uncoupled states

    @classmethod
    def of(cls, n: int, species: Species) -> Self:
        core = species.core_spin
        terms = [
            (l, s, j, f)
            for s in species.spins
            for l in range(n)
            for j in steps(abs(l - s), l + s)
            for f in steps(abs(j - core), j + core)
        ]
        l, s, j, f = np.repeat(terms, [int(2 * f + 1) for *_, f in terms], axis=0).T
        m = np.concatenate([steps(0, 2 * f) - f for *_, f in terms])

        rows, columns, values = [], [], []
        for place, (spin, m_s, m_i) in enumerate(spin_states(species)):
            m_j, m_l = m - m_i, m - m_i - m_s
            k = np.flatnonzero((s == spin) & (np.abs(m_j) <= j) & (np.abs(m_l) <= l))
            rows.append((l * (l + 1) + m_l)[k].astype(int) * species.spin_states + place)
            columns.append(k)
            values.append(
                clebsch_gordan(l[k], m_l[k], spin, m_s, j[k])
                * clebsch_gordan(j[k], m_j[k], core, m_i, f[k])
            )
        places = np.concatenate(rows), np.concatenate(columns)
        return cls(n, l.astype(int), s, j, f, m, sparse.csc_array((np.concatenate(values), places)))

    def __len__(self) -> int:
        return len(self.l)

    def coupled(self, operator: Sparse) -> Sparse:
        """An operator on the uncoupled states, in this basis."""
        return (self.uncoupled.T @ operator @ self.uncoupled).tocsc()

    def spinless(self, orbital: Sparse, to: "Basis | None" = None) -> Sparse:
        """An operator on |l m> alone, from this basis to itself or to another shell's."""
        any_spin = sparse.eye_array(len(self) // self.n**2)
        left = self.uncoupled if to is None else to.uncoupled
        return (left.T @ sparse.kron(orbital, any_spin, "csr") @ self.uncoupled).tocsc()


def spin_states(species: Species) -> Floats:
    """A row of s, m_s and m_I for each state of the spins."""
    core = steps(-species.core_spin, species.core_spin)
    return np.array([(s, m_s, m_i) for s in species.spins for m_s in steps(-s, s) for m_i in core])


def steps(first: float, last: float) -> Floats:
    """The whole or half-integer numbers from `first` to `last`, both included."""
    return np.arange(first, last + 0.5, dtype=float)


def clebsch_gordan(j: Floats, m: Floats, spin: float, m_s: float, total: Floats) -> Floats:
    """<j m; spin m_s | total, m + m_s> with Condon and Shortley's signs.

    This is Racah's sum, with its large factorials cancelled so that it holds at any j.
    """
    deficit = j + spin - total
    series = sum(
        (-1) ** k
        * (comb(spin + m_s, k) * perm(j - m, k))
        * (comb(spin - m_s, deficit - k) * perm(j + m, deficit - k))
        for k in range(int(spin + m_s) + 1)
    )
    small = factorial(deficit) * factorial(2 * spin - deficit)
    small /= factorial(spin + m_s) * factorial(spin - m_s)
    large = poch(j + m + 1, total - j + m_s) * poch(j - m + 1, total - j - m_s)
    large /= poch(total + j - spin + 1, 2 * spin + 1)
    return series * np.sqrt((2 * total + 1) * small * large)
