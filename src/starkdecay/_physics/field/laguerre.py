"""An oscillator's eigenfunctions, by complex rotation in a basis of Laguerre functions.

The basis functions depend on rho = x / (n e^(i angle)), and the oscillator's equation is
pentadiagonal in them. On a ray at an angle above 0 the outgoing wave dies away, so a resonance is
an ordinary eigenvector. Products of such functions take no complex conjugate.
"""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, take

_BASIS_SIZES = [round(8 * 1.25**step) for step in range(38)]
_ELEMENTS_IN_CACHE = 12_000


class Oscillators(NamedTuple):
    """The equations of many oscillators, as flat arrays."""

    nodes: Ints
    m: Ints
    scale: Numbers  # n e^(i angle), real if the angle is 0
    force: Floats  # F for xi, -F for eta
    energy: Numbers
    charge: Numbers  # b, or an estimate that is much nearer to it than to the next eigenvalue


class Eigenfunctions(NamedTuple):
    """The solutions, with the oscillators on the first axis."""

    coefficients: Numbers  # [oscillator, j], whose squares sum to 1
    charge: Numbers  # the eigenvalue b
    mean: Numbers  # <x>
    mean_square: Numbers  # <x^2>
    basis_size: Ints  # how many basis functions were needed


def ray_angle(nodes: Ints | int, m: Ints | int) -> Floats:
    """The angle of the complex rotation: the steepest that loses no more than two digits.

    Off the real axis a wave's oscillations grow exponentially, and then cancel in its integrals.
    """
    return 2.8 / (np.sqrt((nodes + 1.0) * (nodes + m + 1)) + 3)


def eigenfunctions(
    oscillators: Oscillators, tail: float, sweeps: int, basis_size: Ints | None = None
) -> Eigenfunctions:
    """Solve each oscillator by `sweeps` of inverse iteration.

    The basis is a window about the unperturbed state. It starts with `basis_size` functions,
    and grows until the coefficients at its ends are below `tail`.
    """
    count, kind = len(oscillators.nodes), np.result_type(oscillators.scale, oscillators.energy)
    basis_size = _likely_size(oscillators, tail) if basis_size is None else basis_size.copy()
    moments, pieces = np.full((3, count), np.nan, kind), []
    waiting = np.ones(count, bool)
    for size in _BASIS_SIZES:
        due = np.flatnonzero(waiting & (basis_size <= size))
        rows = max(_ELEMENTS_IN_CACHE // size, 1)
        for chosen in (due[start : start + rows] for start in range(0, len(due), rows)):
            first = np.maximum(oscillators.nodes[chosen] - size // 2, 0)
            vector, solved = _solve(take(oscillators, chosen), first, size, sweeps)
            ends = np.abs(vector[:, -2:]).sum(axis=1) + np.abs(vector[:, :2]).sum(1) * (first > 0)
            good = ends < tail
            done = chosen[good]
            moments[:, done], waiting[done], basis_size[done] = solved[:, good], False, size
            pieces.append((done, first[good, None] + np.arange(size), vector[good]))
        if not waiting.any():
            break
    length = max(j.max(initial=0) for _, j, _ in pieces) + 1
    coefficients = np.zeros((count, length), kind)
    for done, j, vector in pieces:
        coefficients[done[:, None], j] = vector
    return Eigenfunctions(coefficients, *moments, basis_size)  # type: ignore[call-arg]


def times_rho(coefficients: Numbers, m: Ints | int, first: Ints | int = 0) -> Numbers:
    """Multiply functions by rho. The last axis holds the coefficients from j = `first` on."""
    j = first + np.arange(coefficients.shape[-1])
    step = np.sqrt(j * (j + m))[..., 1:]
    product = (2 * j + m + 1) * coefficients
    product[..., 1:] -= step * coefficients[..., :-1]
    product[..., :-1] -= step * coefficients[..., 1:]
    return product


def log_value(coefficients: Numbers, m: Ints, rho: Numbers) -> Numbers:
    """ln f of each function at its own rho. Far out, only the logarithm fits a double."""
    from scipy.special import gammaln

    log_size = (m * np.log(rho) - rho - gammaln(m + 1)) / 2
    previous, current, total = np.zeros_like(rho), np.ones_like(rho), np.zeros(len(rho), complex)
    for j, column in enumerate(coefficients.T):
        total += column * current
        following = (2 * j + m + 1 - rho) * current - np.sqrt(j * (j + m)) * previous
        following /= np.sqrt((j + 1) * (j + m + 1))
        size = np.abs(current) + np.abs(following)
        previous, current, total = current / size, following / size, total / size
        log_size += np.log(size)
    return log_size + np.log(total)


def _likely_size(oscillators: Oscillators, tail: float) -> Ints:
    """Guess the size of each basis, from a fit to past solutions. A poor guess costs only time."""
    linear, square = _couplings(oscillators.scale, oscillators.force, oscillators.energy)
    nodes, m = oscillators.nodes, oscillators.m
    step = np.sqrt((nodes + 1.0) * (nodes + m + 1))
    mixing = np.abs(linear + 2 * square * (2 * nodes + m + 1)) + np.abs(square) * step
    decay = np.log(tail) / np.log(np.clip(mixing, 1e-30, 0.5))
    half = 3 + 2 * mixing * step + 10 * np.cbrt(mixing * step) + 1.5 * decay
    return (half + np.minimum(half, nodes)).astype(np.int64)


def _couplings(scale: Numbers, force: Floats, energy: Numbers) -> tuple[Numbers, Numbers]:
    """The factors of rho and rho^2 in the operator whose eigenvalue is b times the scale."""
    return -0.25 - energy * scale**2 / 2, force * scale**3 / 4


def _solve(
    oscillators: Oscillators, first: Ints, size: int, sweeps: int
) -> tuple[Numbers, Numbers]:
    """Vectors over `size` functions from `first` on, and their b, <x> and <x^2>.

    All the matrices go to LAPACK as one band.
    """
    from scipy.linalg import get_lapack_funcs  # slow to load, and weak-field maps do without

    nodes, m, scale, force, energy, charge = take(oscillators, np.s_[:, None])
    j = first[:, None] + np.arange(size + 1.0)
    step2 = j * (j + m)
    step, centre = np.sqrt(step2[:, 1:]), 2 * j[:, :-1] + (m + 1)
    linear, square = _couplings(scale, force, energy)
    shift = scale * charge + 1e-13 * (nodes + m + 1)  # never exactly singular

    diagonal = centre * (0.5 + linear) + square * (centre**2 + step2[:, :-1] + step2[:, 1:]) - shift
    near = -step[:, :-1] * (linear + 2 * square * (centre[:, :-1] + 1))
    far = square * (step[:, :-2] * step[:, 1:-1])
    band = np.zeros((len(first), size, 7), diagonal.dtype)
    band[:, :, 4] = diagonal
    band[:, 1:, 3] = band[:, :-1, 5] = near
    band[:, 2:, 2] = band[:, :-2, 6] = far
    factorize, substitute = get_lapack_funcs(("gbtrf", "gbtrs"), (band,))
    factors, pivots, _ = factorize(band.reshape(-1, 7).T, 2, 2, overwrite_ab=True)

    # The start overlaps every function, so the ends are small only once it has converged.
    vector = np.tile(np.cos(np.arange(size) ** 2), (len(first), 1)).astype(band.dtype)
    for _ in range(sweeps):
        source = vector
        vector = substitute(factors, 2, 2, source.ravel(), pivots)[0].reshape(source.shape)
    norm = _dot(vector, vector)
    eigenvalue = shift[:, 0] + _dot(vector, source) / norm
    vector /= np.sqrt(norm)[:, None]
    stretched = times_rho(vector, m, first[:, None])
    s = oscillators.scale
    moments = [eigenvalue / s, s * _dot(vector, stretched), s * s * _dot(stretched, stretched)]
    return vector, np.array(moments)


def _dot(left: Numbers, right: Numbers) -> Numbers:
    return np.einsum("sj,sj->s", left, right)
