"""The lowest shells, which ionize even below their Inglis-Teller field, by complex rotation.

With r turned into the complex plane a resonance is square integrable, and its energy is
E - i Gamma / 2. The matrix is then symmetric but not Hermitian, so no product takes a conjugate.
"""

import numpy as np
from scipy import linalg
from scipy.optimize import linear_sum_assignment

from starkdecay._core.arrays import Floats, Ints, Numbers, take
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.magnetic.angular import along_and_across
from starkdecay._physics.magnetic.radial import RadialBasis
from starkdecay._physics.magnetic.solver import Levels, Solver

_ROTATION = np.exp(0.45j)
# A narrower width is lost in the error of the basis, and moves no energy or total rate.
_NARROW = 1e-13
# The basis assumes that each Sturmian has this share of the amplitude of the one before.
_AMPLITUDE_RATIO, _FAINTEST = 0.47, 1e-8
_POWERS = 12  # of the inverse, with which the energies are those of the whole matrix to 1e-10


def leaks(n: int, field: float) -> bool:
    """Whether the shell's most downhill state is too wide for real functions."""
    return field * n**4 > 0.01 and not resonances(n, 0, 0, field, _NARROW / 10).width[0] < _NARROW


def solver_for(top: int, field: float, diamagnetic: float) -> Solver:
    return LeakingSolver(top) if leaks(top, field) else Solver(top, field, diamagnetic)


def signed_size(values: Numbers) -> Floats:
    """The real numbers that stand for the complex amplitudes of resonances."""
    return np.copysign(np.abs(values), values.real)


class LeakingSolver(Solver):
    def __init__(self, top: int) -> None:
        self.top = top
        distance = np.arange(60) - np.arange(top)[:, None]
        self.basis = basis = RadialBasis(_AMPLITUDE_RATIO ** np.maximum(distance, 0), _FAINTEST)
        coulomb = basis.matrix(basis.inverse_r, np.eye(len(basis.sizes)), 0)
        self._field_free = (np.diag(basis.energies) + coulomb) / _ROTATION**2 - coulomb / _ROTATION

    def levels(self, m: int, field: float, diamagnetic: float) -> Levels:
        """Each level takes the shell whose field-free states it is most like."""
        basis, inside = self.basis, slice(self.basis.starts[m], None)
        cosine, sine_squared = along_and_across(len(basis.sizes), m)
        across = _ROTATION**2 * basis.matrix(basis.r_squared, sine_squared, m)
        matrix = self._field_free + diamagnetic * across
        matrix += _ROTATION * basis.matrix(basis.r, field * cosine, m)

        shells = np.arange(m + 1, self.top + 1)
        spans = [np.linalg.qr(self._rotated_states(n, m)[inside])[0] for n in shells.tolist()]
        energies, eigenvectors = _krylov_eigenpairs(matrix[inside, inside], spans)
        shares = [np.linalg.norm(span.conj().T @ eigenvectors, axis=0) for span in spans]
        chosen = linear_sum_assignment(np.repeat(shares, shells - m, axis=0), maximize=True)[1]

        n: Ints = np.repeat(shells, shells - m)
        vectors = np.zeros((len(n), len(matrix)), complex)
        vectors[:, inside] = _normalized(eigenvectors[:, chosen]).T
        area = np.sum(vectors @ across * vectors, axis=1).real
        levels = Levels(n, energies[chosen] + 0.5 / n**2, area, vectors)
        return take(levels, np.lexsort((levels.shift.real, n)))

    def dipoles(self, final: Numbers, m_final: int, initial: Numbers, m: int) -> Floats:
        return signed_size(_ROTATION * super().dipoles(final, m_final, initial, m))

    def contact(self, vectors: Numbers, n: int) -> Floats:
        return signed_size(super().contact(vectors, n) / _ROTATION**1.5)

    def widths(self, shell: Levels, states: Floats, m: int, field: float) -> Floats:
        width = -2 * shell.shift.imag
        return np.where(width > _NARROW, width, super().widths(shell, states, m, field))

    def _overlaps(self, vectors: Numbers, n: int, m: int) -> Floats:
        return (vectors @ self._rotated_states(n, m)).real.T

    def _rotated_states(self, n: int, m: int) -> Numbers:
        """The field-free states |n l m> along the rotated r, as columns."""
        states = np.zeros((len(self.basis.l), n - m), complex)
        for l in range(m, n):
            rows = self.basis.rows(l)
            energies, vectors = np.linalg.eig(self._field_free[rows, rows])
            vector = _normalized(vectors)[:, np.argmin(np.abs(energies + 0.5 / n**2))]
            states[rows, l - m] = vector * np.sign(vector[n - l - 1].real)
        return states


def _krylov_eigenpairs(matrix: Numbers, spans: list[Numbers]) -> tuple[Numbers, Numbers]:
    """Eigenvalues and vectors, of which those that grow from the spans have converged.

    They are sought in a Krylov space for each span, of the inverse about its mean energy.
    """
    parts = []
    for span in spans:
        energy = np.trace(span.conj().T @ matrix @ span).real / span.shape[1]
        # A little above the real axis, it is never too near a resonance.
        factors = linalg.lu_factor(matrix - energy * (1 - 0.05j) * np.eye(len(matrix)))
        powers = [span]
        for _ in range(_POWERS):
            powers.append(np.linalg.qr(linalg.lu_solve(factors, powers[-1]))[0])
        parts += powers
    space = np.linalg.qr(np.hstack(parts))[0]
    energies, vectors = np.linalg.eig(space.conj().T @ matrix @ space)
    return energies, space @ vectors


def _normalized(columns: Numbers) -> Numbers:
    return columns / np.sqrt(np.sum(columns**2, axis=0))
