"""The l content of Stark states: the squares of the Clebsch-Gordan coefficients of eq:Wigner.

One state's weights come from a recurrence in l, and a whole shell's from a recurrence in n1.
"""

import math

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.progress import track
from starkdecay._core.state import Spherical, State, unfold_shell

# Amplitudes span 2^-2000 to 1 at n=2000, which fits a double only when centred.
_LOG2_HEADROOM = 990
_ELEMENTS_IN_CACHE = 30_000


def l_weights(state: State | Spherical) -> Floats:
    """The probability of each l from 0 to n-1.

    A Stark state is an eigenvector of the Runge-Lenz A_z, which is tridiagonal in l. Its
    recurrence runs here in whole numbers, so it is stable everywhere and zeros are exact.
    """
    if isinstance(state, Spherical):
        return 1.0 * (np.arange(state.n) == state.l)
    n, m, mu = state.n, abs(state.m), state.mu
    fractions, exponents = [], []
    previous, current, coupling = 0, 1, 0
    norm, norm_exponent = 1.0, 0  # the product of the couplings, as frexp gives it
    for l in range(m, n):
        shift = max(current.bit_length() - 64, 0)
        fractions.append((2 * l + 1) * float(current >> shift) ** 2 / norm)
        exponents.append(2 * shift - norm_exponent)
        previous, current = current, (2 * l + 1) * mu * current - coupling * previous
        coupling = ((l + 1) ** 2 - m * m) * (n * n - (l + 1) ** 2)
        norm, gained = math.frexp(norm * coupling)
        norm_exponent += gained

    fraction, exponent = np.frexp(fractions)
    exponent += np.array(exponents, dtype=exponent.dtype)
    weights = np.zeros(n)
    weights[m:] = np.ldexp(fraction, exponent - exponent[fraction > 0].max())
    return weights / weights.sum()


def shell_average(by_l: Floats) -> Floats:
    """The mean of a function of l in every state of `shell_states(len(by_l))`."""
    n = len(by_l)
    half = np.zeros((n, (n + 1) // 2))
    rows = max(_ELEMENTS_IN_CACHE // n, 1)
    for first in track(range(0, n, rows), "blocks"):
        _average_block(by_l, first, out=half[first : first + rows])
    return unfold_shell(half)


def _average_block(by_l: Floats, first_m: int, out: Floats) -> None:
    """Fill out[m - first_m, n1] for n1 <= n2, by the recurrence of L^2 in n1.

    The amplitudes are Hahn polynomials in n1. From n1=0 to the centre they only grow or
    oscillate, so this direction is stable. Stepping their differences, rather than
    themselves, keeps the digits of small l, where neighbours are nearly equal.
    """
    n = len(by_l)
    m = np.arange(first_m, first_m + len(out), dtype=float)[:, None]
    l = np.arange(first_m, n, dtype=float)
    eigenvalue = (l - m) * (l + m + 1)

    steps = (n - first_m + 1) // 2
    n1 = np.arange(steps, dtype=float)[:, None, None]
    n2 = np.maximum(n - 1 - m - n1, 1)  # clipped only in rows that have finished
    forward, backward = (n1 + m + 1) * n2, n1 * (n2 + m + 1)
    measure = np.sqrt(forward / ((n1 + 1) * (n2 + m)))
    difference_factor, eigenvalue_factor = measure * backward / forward, measure / forward

    amplitude = _extreme_amplitudes(n, m, l)
    difference, scratch = np.zeros_like(amplitude), np.empty_like(amplitude)
    for step in range(steps):
        live = slice(n - first_m - 2 * step)
        a, d, work = amplitude[live], difference[live], scratch[live]
        np.multiply(a, 2.0**-_LOG2_HEADROOM, out=work)
        work *= work
        out[live, step] = work @ by_l[first_m:]
        np.multiply(a, eigenvalue_factor[step, live], out=work)
        work *= eigenvalue[live]
        d *= difference_factor[step, live]
        d -= work
        a *= measure[step, live]
        a += d


def _extreme_amplitudes(n: int, m: Floats, l: Floats) -> Floats:
    """|<l | n1=0>| times 2^headroom, as [m, l], from the ratios of successive weights."""
    ratio = (2 * l + 1) * (l + m) * (n - l) / np.maximum((2 * l - 1) * (l - m) * (n + l), 1)
    log2_weight = np.cumsum(np.log2(np.where(l > m, ratio, 1)), axis=1)
    log2_weight -= log2_weight.max(axis=1, keepdims=True)
    total = np.sum(np.exp2(log2_weight) * (l >= m), axis=1, keepdims=True)
    return np.exp2(log2_weight / 2 + _LOG2_HEADROOM) * (l >= m) / np.sqrt(total)
