"""Dipoles between Stark states, in parabolic coordinates.

These are Gordon's formulas (1929), rewritten in the overlaps G(a, b) of a parabolic
oscillator's state a in one shell with its state b in another. docs/methods.md has them.
"""

import math
from functools import cache

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Whole

# Added to each pivot so that none is exactly zero. It is too small to change any other value.
_TINY = 1e-100


def squared_dipoles(n: Whole, n1: Whole, m: Whole, n_final: Whole) -> Floats:
    """|<r>|^2 in bohr^2, as [|m'| - |m| + 1, n1', row], with zero where no such state exists.

    The arguments broadcast to rows. Each is an initial state with m >= 0 and another shell,
    with n_final >= m. For m=0 the slot of |m'| = -1 stands for m' = -1.
    """
    n, n1, m, n_final = np.broadcast_arrays(n, n1, m, n_final)
    if not len(n):
        return np.zeros((3, 0, 0))
    rows, size = len(n), int((n_final - m).max()) + 1
    tau = np.abs(n - n_final) / (n + n_final)
    orders = np.tile(m, 2)
    both = overlaps(np.append(n1, n - m - 1 - n1), orders, np.tile(tau, 2), size)

    # Factors of the first oscillator stand at n1', and those of the second at n2'.
    b = np.arange(size)[:, None]
    root = np.sqrt(np.arange(size + m.max() + 1))
    below, here, above = both[:-2], both[1:-1], both[2:]
    u, v = root[b + orders] * here, root[b] * below
    u_next, v_next = root[b + orders + 1] * here, root[b + 1] * above
    slope = root[b + orders + 1] * v_next - root[b + orders] * v

    def cross(first: Floats, second: Floats, change: int) -> Floats:
        n2 = n_final - (m + change) - 1 - b
        return first[:, :rows] * second[np.maximum(n2, 0), rows + np.arange(rows)] * (n2 >= 0)

    inward = 2 * (cross(u, u, -1) - cross(v, v, -1)) ** 2
    along = (cross(slope, here, 0) - cross(here, slope, 0)) ** 2
    outward = 2 * (cross(u_next, u_next, 1) - cross(v_next, v_next, 1)) ** 2
    inward = np.where(m == 0, outward, inward)
    return np.stack([inward, along, outward]) * (n * n_final / ((n - n_final) * (n + n_final))) ** 2


def overlaps(a: Ints, m: Ints, tau: Floats, size: int) -> Floats:
    """G(a, b) for b from -1 to `size`, as [b + 1, column].

    Each column has its own number of nodes `a`, order `m`, and `tau` = |n - n'| / (n + n').

    G obeys e(b+1) G(b+1) = d(b) G(b) - e(b) G(b-1). It falls away on both sides of b=a, so
    the ratios of neighbours are run towards b=a from either end. The far end's starting
    ratio comes from the symmetry G(a, b) = G(b, a).
    """
    b = np.arange(size + 1, dtype=float)[:, None]
    coupling = b * (b + m)  # e(b)^2
    inner = np.minimum(a, size)
    pivots = np.ones_like(coupling)  # e(b) G(b) / G(b-1)

    def diagonal(fixed: Ints | int) -> Floats:
        return (b - fixed) / tau + tau * (b + (fixed + m + 1))

    own, mirrored = diagonal(a), diagonal(size)
    steps = int(inner.max()) + 1
    upward = _upward_pivots(np.stack([own[:steps], mirrored[:steps]], axis=1), coupling)
    pivots[1 : steps + 1] = upward[:size, 0]

    own_last, mirrored_last = upward[inner, :, np.arange(len(a))].T
    remainder = tau * (a + size + m + 1) - mirrored_last
    downward = np.ones_like(coupling)
    for index in range(size, int(inner.min()), -1):
        remainder += _TINY
        remainder = own[index - 1] - np.divide(coupling[index], remainder, out=downward[index])
    # The two runs must not meet at a node, so they meet at the larger of G(a) and G(a+1).
    meeting = a + (own_last**2 > (a + 1) * (a + m + 1))
    ratios = np.where(b <= meeting, pivots, downward)
    ratios[1:] /= np.sqrt(coupling[1:])

    log_factorial = _log_factorials(int((a + m).max()).bit_length())
    logs = np.log(np.abs(ratios))
    logs[0] = (log_factorial[a + m] - log_factorial[a] - log_factorial[m]) / 2
    logs[0] += (m + 1) / 2 * np.log1p(-tau * tau) + a * np.log(tau)
    table = np.zeros((size + 2, len(a)))
    table[1:] = np.exp(np.cumsum(logs, axis=0)) * np.cumprod(np.sign(ratios), axis=0)
    return table


def _upward_pivots(diagonal: Floats, coupling: Floats) -> Floats:
    """The pivots e(b+1) G(b+1) / G(b) from b=0 upward, written over `diagonal`."""
    pivot = diagonal[0]
    pivot += _TINY
    for row, squared in zip(diagonal[1:], coupling[1:], strict=False):
        row -= squared / pivot
        row += _TINY
        pivot = row
    return diagonal


@cache
def _log_factorials(bits: int) -> Floats:
    """ln k! for every k of so many bits. The basis of a state that ionizes reaches far past n."""
    return np.array([math.lgamma(k + 1) for k in range(2**bits)])
