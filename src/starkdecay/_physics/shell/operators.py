"""The vectors of a shell as real sparse matrices: L, K and r on |l m>, and the spins.

K is the Runge-Lenz vector, scaled so that K_z has the eigenvalues mu = n1 - n2. Within the
shell, r is (3/2) n K. The phases are Condon and Shortley's, and a radial function is positive
far from the core. Both fields lie in the xz plane, and a y component follows from the x one.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from starkdecay._core.arrays import Floats, Ints
from starkdecay._physics.quantum.lines import radial_integral
from starkdecay._physics.shell.basis import Sparse, steps


class Vector(NamedTuple):
    x: Sparse
    z: Sparse

    def along(self, angle: float) -> Sparse:
        """The component at `angle` radians from z, towards x."""
        return math.cos(angle) * self.z + math.sin(angle) * self.x if angle else self.z


def orbital_states(n: int) -> tuple[Ints, Ints]:
    """l and m; a state's place is l (l + 1) + m."""
    l = np.repeat(np.arange(n), 2 * np.arange(n) + 1)
    return l, np.arange(n * n) - l * (l + 1)


def runge_lenz_step(n: int, l: Ints, m: Ints | int) -> Floats:
    """<l-1, m| K_z |l, m>."""
    return np.sqrt((l**2 - m**2) * (n**2 - l**2) / (4 * l**2 - 1))


@lru_cache(maxsize=16)
def orbital_vectors(n: int) -> tuple[Vector, Vector]:
    """L and K, on the states |l m> of the shell."""
    r = position(n, n)
    return _momentum(*orbital_states(n)), Vector(r.x / (1.5 * n), r.z / (1.5 * n))


def position(n: int, n_final: int) -> Vector:
    """r in bohr, from the states of one shell to those of another, or of the same."""
    z = _lowering_l(n, n_final) + _lowering_l(n_final, n).T
    before, after = (_i_j_y(*orbital_states(shell)) for shell in (n, n_final))
    return Vector(z @ before - after @ z, z)


def spin_vector(spin: float) -> Vector:
    """An angular momentum of this size, on its states by rising m."""
    m = steps(-spin, spin)
    return _momentum(np.full_like(m, spin), m)


def wigner_rotation(j: Floats, m: Floats, about: Floats) -> Sparse:
    """exp(-i about.J), for a rotation vector in radians.

    The states of each j lie together, by rising m.
    """
    wigner = {}
    for each in np.unique(j):
        x, z = (component.toarray() for component in spin_vector(each))
        matrix = linalg.expm(-1j * (about[0] * x + about[2] * z) - about[1] * commutator(z, x))
        wigner[each] = sparse.coo_array(np.where(np.abs(matrix) < 1e-14, 0, matrix))
    return sparse.csr_array(sparse.block_diag([wigner[each] for each in j[m == j]]))


def commutator(a: Sparse, b: Sparse) -> Sparse:
    return a @ b - b @ a


def _lowering_l(n: int, n_final: int) -> Sparse:
    """The part of z that takes l to l - 1."""
    # `radial_integral` has functions that are positive at the origin.
    sign = (-1) ** (n + n_final + 1)
    upper_l = range(1, min(n, n_final + 1))
    radial = np.array([0.0] + [sign * radial_integral(n, l, n_final, l - 1) for l in upper_l])
    l, m = orbital_states(n)
    k = np.flatnonzero((np.abs(m) < l) & (l <= n_final))
    elements = radial[l[k]] * np.sqrt((l**2 - m**2)[k] / (4 * l[k] ** 2 - 1))
    return sparse.csr_array((elements, (k - 2 * l[k], k)), (n_final**2, n**2))


def _raising(j: Floats | Ints, m: Floats | Ints) -> Sparse:
    """J_+ on states with these j and m, in which each j's lie together by rising m."""
    k = np.flatnonzero(m < j)
    return sparse.csr_array((np.sqrt((j - m) * (j + m + 1))[k], (k + 1, k)), (len(m), len(m)))


def _momentum(j: Floats | Ints, m: Floats | Ints) -> Vector:
    raising = _raising(j, m)
    return Vector((raising + raising.T) / 2, sparse.diags_array(m.astype(float)))


def _i_j_y(j: Floats | Ints, m: Floats | Ints) -> Sparse:
    """i J_y, which is real."""
    raising = _raising(j, m)
    return (raising - raising.T) / 2
