"""Dipoles of single lines, with a spherical state at one end or both, or within a shell.

Each is <final| r . e |initial> in bohr, for the unit polarization e that joins their m. Radial
functions are positive at the origin. A Stark state's two l that a dipole reaches interfere, so
the amplitudes here carry their signs.
"""

import math
from functools import lru_cache

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.state import Spherical, State
from starkdecay._physics.quantum.radial import ladder_to_lower_shells, squares_to_shells


@lru_cache(maxsize=8)
def radial_integral(n: int, l: int, n_other: int, l_other: int) -> float:
    """<n l| r |n' l'>, for l' = l ± 1. It is negative within a shell, and only there."""
    larger_l = max(l, l_other)
    if n == n_other:
        return -1.5 * n * math.sqrt(n * n - larger_l * larger_l)
    (lower, _), (upper, upper_l) = sorted([(n, l), (n_other, l_other)])
    for block_l, shells, lowering, raising in ladder_to_lower_shells(upper):
        if block_l[0] <= larger_l:
            squares = lowering if upper_l == larger_l else raising
            return math.sqrt(squares[larger_l - block_l[0], lower - 1 - shells.start])
    raise ValueError(f"no dipole joins l={l} and l={l_other}")


def angular_integral(l: int, m: int, l_other: int, m_other: int) -> float:
    """The same element of the unit vector, up to a sign that does not depend on l'."""
    larger_l, along = max(l, l_other), m * (m_other - m)
    if m == m_other:
        square = float(larger_l * larger_l - m * m)
    elif l_other > l:
        square = (l + along + 1) * (l + along + 2) / 2
    else:
        return -math.sqrt((l - along) * (l - along - 1) / 2 / (4 * l * l - 1))
    return math.sqrt(square / (4 * larger_l * larger_l - 1))


def spherical_channels(state: Spherical, shells: Ints) -> tuple[Ints, Ints, Ints, Floats]:
    """Each line into these other shells: its place among them, l', m' and squared dipole.

    From a whole level, the lines to each l' are summed over m', which is given as 0.
    """
    l, m = state.l, state.m
    ends = [
        (other, m_other)
        for other in (l - 1, l + 1)
        for m_other in ([0] if m is None else (m - 1, m, m + 1))
        if abs(m_other) <= other
    ]
    angular = np.array(
        [
            max(l, end[0]) / (2 * l + 1) if m is None else angular_integral(l, m, *end) ** 2
            for end in ends
        ]
    )
    l_final, m_final = np.array(ends).T
    row, end = np.nonzero(l_final < shells[:, None])
    radial = squares_to_shells(state.n, l, shells)[row, (l_final[end] > l).astype(int)]
    return row, l_final[end], m_final[end], radial * angular[end]


def reachable_l(l: int, n_other: int, m_other: int) -> list[int]:
    """The l' of a shell's states with this m that a dipole joins to l."""
    return [l_other for l_other in (l - 1, l + 1) if abs(m_other) <= l_other < n_other]


def spherical_to_stark(n: int, l: int, m: int, n_other: int, m_other: int) -> Floats:
    """From (n, l, m) to each Stark state of a shell that has this m: [n1']."""
    dipoles = np.zeros(n_other - abs(m_other))
    for l_other in reachable_l(l, n_other, m_other):
        element = radial_integral(n, l, n_other, l_other) * angular_integral(l, m, l_other, m_other)
        dipoles += element * stark_amplitudes(n_other, l_other, abs(m_other))
    return dipoles


def stark_amplitudes(n: int, l: int, m: int) -> Floats:
    """<n l m | n n1 m> for each n1, with m >= 0. At n1=0 it is positive for every l.

    (n, l, m) is an eigenvector of L^2, which is tridiagonal in n1. Its recurrence runs in whole
    numbers, so it is stable everywhere and zeros are exact.
    """
    size, eigenvalue = n - m, (l - m) * (l + m + 1)
    leading, halvings = np.empty(size), np.empty(size)
    before, value, coupling = 0, 1, 0
    norm, norm_halvings = 1.0, 0
    for n1, n2 in enumerate(reversed(range(size))):
        dropped = max(value.bit_length() - 64, 0)
        leading[n1], halvings[n1] = (value >> dropped) / norm, dropped - norm_halvings
        diagonal = (n1 + m + 1) * n2 + n1 * (n2 + m + 1) - eigenvalue
        before, value = value, diagonal * value - coupling * before
        coupling = (n1 + 1) * (n1 + m + 1) * n2 * (n2 + m)
        norm, gained = math.frexp(norm * math.sqrt(coupling))
        norm_halvings += gained
    amplitudes = leading * np.exp2(halvings - halvings.max())
    return amplitudes / np.linalg.norm(amplitudes)


def within_shell(state: State, m_other: int) -> Floats:
    """The size of the dipole to each Stark state of the same shell that has this m: [n1'].

    There r is (3/2) n (J1 - J2), where J1 and J2 are spins of (n-1)/2 with the projections
    (m ± mu)/2. A photon steps one of the two. The permanent dipole is no line, and is left out.
    """
    n, step = state.n, m_other - state.m
    dipoles = np.zeros(n - abs(m_other))
    for sign in (1, -1) if step else ():
        square = n * n - (state.m + sign * state.mu + step) ** 2
        if square > 0:
            n1 = (len(dipoles) - 1 + state.mu + sign * step) // 2
            dipoles[n1] = 1.5 * n * math.sqrt(square / 8)
    return dipoles
