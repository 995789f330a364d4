"""The energy and width of any Stark state, from zero field until it dissolves.

The series serves where it converges and nothing leaks. Elsewhere Newton's method solves both
oscillators, starting from the classical torus with the state's actions. That start lies far
closer to the state than to any other, so each field stands alone and no label can be swapped.
"""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, Real, Whole, take
from starkdecay._core.progress import meter
from starkdecay._physics.classical import phase_curves
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.field import laguerre, series, work
from starkdecay._physics.field.barrier import Barrier

# A state has dissolved once its width passes this share of the Kepler frequency, 1/n^3.
BROADEST = 0.5
# Behind a barrier of this opacity, tunnelling moves no energy by as much as 1e-13.
_OPAQUE_BARRIER = 15
# At this opacity a width is 1e-6 of the gap between levels. A narrower one is taken from the flux,
# whose relative error is about that share. A broader one is taken from Im E, which rounding spares.
_THIN_BARRIER = 6
_ROWS_PER_BATCH = 20_000
_BASIS_PER_BATCH = 200_000
_MOST_STEPS = 10


class Resonances(NamedTuple):
    """Flat arrays, with NaN where the state has dissolved."""

    shift: Numbers  # E + 1/(2 n^2), whose imaginary part is minus half the width
    charge: Numbers  # b1
    mean_z: Floats  # Re <z>, which is dE/dF
    opacity: Floats  # the WKB integral across the barrier

    @property
    def width(self) -> Floats:
        return -2 * self.shift.imag + 0.0


@np.errstate(under="ignore")
def resonances(
    n: Whole, n1: Whole, m: Whole, field: Real, least_width: float = 1, broadest: float = BROADEST
) -> Resonances:
    """Solve each state in its field. The first four arguments broadcast, to flat arrays.

    A width below about `least_width` may be left at 0, which saves work. A state whose width passes
    `broadest` / n^3 has dissolved.
    """
    n, n1, m, field = (np.ravel(a) for a in np.broadcast_arrays(n, n1, np.abs(m), field))
    n, n1, m = (a.astype(np.int64) for a in (n, n1, m))
    shift, charge = np.full((2, len(n)), complex(np.nan, np.nan))
    mean_z, opacity = np.full((2, len(n)), np.nan)
    for start in range(0, len(n), _ROWS_PER_BATCH):
        rows = slice(start, start + _ROWS_PER_BATCH)
        shift[rows], charge[rows], mean_z[rows] = series.summed(
            n[rows], n1[rows], m[rows], field[rows]
        )
        energy = shift[rows].real - 0.5 / n[rows] ** 2
        opacity[rows] = Barrier(m[rows], energy, 1 - charge[rows].real, field[rows]).opacity()
    opacity[field < 1e-3 / n**4] = np.inf  # the barrier is too far out to place
    tunnels = np.exp(-2 * opacity) > least_width * n**3
    unsolved = np.flatnonzero(tunnels | (opacity < _OPAQUE_BARRIER))

    states = Resonances(shift, charge, mean_z, opacity)
    costs = n[unsolved] + 30  # about the size of each basis
    with meter(costs.sum()) as advance:
        for part in work.batches(costs, _BASIS_PER_BATCH):
            chosen = unsolved[part]
            solved = _solve(n[chosen], n1[chosen], m[chosen], field[chosen], least_width, broadest)
            for column, values in zip(states, solved, strict=True):
                column[chosen] = values
            advance(costs[part].sum())
    return states


def field_of_width(n: Whole, n1: Whole, m: Whole, width: float) -> Floats:
    """The field in which each state has this width, which must be below `BROADEST` / n^3."""
    from scipy.optimize.elementwise import find_root

    def excess(field: Floats, n: Floats, n1: Floats, m: Floats) -> Floats:
        widths = resonances(n.astype(int), n1.astype(int), m.astype(int), field, width / 1e4).width
        widths = np.where(np.isnan(widths), 2 * BROADEST / np.ravel(n) ** 3, widths)
        return np.log(np.clip(widths / width, 1e-3, None)).reshape(field.shape)

    bracket = (0, surely_dissolved(n, n1, m))
    return find_root(excess, bracket, args=(n, n1, m), tolerances={"xrtol": 1e-11}).x


def surely_dissolved(n: Whole, n1: Whole, m: Whole, broadest: float = BROADEST) -> Floats:
    """A field in which the state has dissolved: its classical threshold, with a margin.

    The margin's coefficient is 4, where no state needs more than 3.4.
    """
    return phase_curves.threshold(Actions.quantized(n, n1, m)) * (1 + 4 * broadest / np.cbrt(n))


def oscillators(
    n: Ints, n1: Ints, m: Ints, field: Real, energy: Numbers, charge: Numbers, rays: Numbers
) -> laguerre.Oscillators:
    """The states' oscillators in xi, and then those in eta, which run along `rays`.

    `charge` is b1.
    """
    return laguerre.Oscillators(
        nodes=np.append(n1, n - m - 1 - n1),
        m=np.tile(m, 2),
        scale=np.append(n, n * rays),
        force=np.append(field + 0.0 * n, 0.0 * n - field),
        energy=np.tile(energy, 2),
        charge=np.append(charge, 1 - charge),
    )


def _solve(
    n: Ints, n1: Ints, m: Ints, field: Floats, least_width: float, broadest: float
) -> Resonances:
    """Newton's method on b1(E) + b2(E) = 1, where each db/dE is -<x>/2."""
    energy, charge = _classical_start(n, n1, m, field, broadest)
    mean_z, opacity = np.full((2, len(n)), np.nan)
    rays = np.exp(1j * laguerre.ray_angle(n - m - 1 - n1, m))
    live, basis_sizes = np.flatnonzero(np.isfinite(energy)), None
    for _ in range(_MOST_STEPS):
        if not len(live):
            break
        pairs = take(
            oscillators(n, n1, m, field, energy, charge, rays), np.append(live, live + len(n))
        )
        both = laguerre.eigenfunctions(pairs, tail=1e-7, sweeps=5, basis_size=basis_sizes)
        charges, means, squares = (
            a.reshape(2, -1) for a in (both.charge, both.mean, both.mean_square)
        )
        size = means.sum(axis=0)
        step = 2 * (charges.sum(axis=0) - 1) / size
        energy[live] += step
        charge[live] = charges[0] - means[0] * step / 2

        settled = np.abs(step) * n[live] ** 3 < 1e-7
        done = live[settled]
        mean_z[done] = (np.subtract(*squares) / (2 * size)).real[settled]
        opacity[done], energy.imag[done] = _tunnelling(
            Barrier(m[done], energy[done].real, 1 - charge[done].real, field[done]),
            both.coefficients[len(live) :][settled],
            (n * rays)[done],
            size[settled].real,
            energy[done].imag,
            least_width,
        )
        going = np.isfinite(step) & ~settled
        live, basis_sizes = live[going], both.basis_size[np.tile(going, 2)]
    dissolved = np.isnan(mean_z) | (-2 * energy.imag * n**3 > broadest)
    energy[dissolved] = charge[dissolved] = complex(np.nan, np.nan)
    mean_z[dissolved] = opacity[dissolved] = np.nan
    return Resonances(energy + 0.5 / n**2, charge, mean_z, opacity)


@np.errstate(all="ignore")
def _classical_start(
    n: Ints, n1: Ints, m: Ints, field: Floats, broadest: float
) -> tuple[Numbers, Numbers]:
    """E and b1, with NaN for a state that has surely dissolved."""
    energy, charge = np.full((2, len(n)), complex(np.nan, np.nan))
    near = field < surely_dissolved(n, n1, m, broadest)
    energy[near], charge[near], *_ = phase_curves.torus(
        Actions.quantized(n[near], n1[near], m[near]), field[near]
    )
    energy[-2 * energy.imag * n**3 > broadest + 0.25] = np.nan
    return energy, charge


def _tunnelling(
    barrier: Barrier, wave: Numbers, scale: Numbers, size: Floats, rough: Floats, least_width: float
) -> tuple[Floats, Floats]:
    """The barrier's opacity, and Im E.

    `rough` is the Im E of the eigenvalue. For a narrow state it is mostly rounding, and the flux
    through the barrier replaces it. `wave` holds the coefficients in eta as [state, j], `scale` the
    unit of their basis, and `size` is <xi> + <eta>.
    """
    opacity = barrier.opacity()
    imaginary = np.where(opacity < _THIN_BARRIER, rough, 0)
    n = np.abs(scale)
    narrow = (opacity >= _THIN_BARRIER) & (np.exp(-2 * opacity) > least_width * n**3)
    if narrow.any():
        barrier = take(barrier, narrow)
        rho = barrier.edges()[0] / n[narrow]
        log_wave = laguerre.log_value(wave[narrow], barrier.m, rho).real
        flux = np.exp(2 * log_wave + barrier.log_flux(rho * scale[narrow])) / n[narrow]
        imaginary[narrow] = -2 * flux / size[narrow]
    return opacity, imaginary
