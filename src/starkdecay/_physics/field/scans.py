"""The rates and energies of a shell's states in many fields, from exact ones in a few.

The logarithm of the width, the shift over the field and the photon rate are each smooth in n^4 F,
so `curves.refine` interpolates them. The states go in batches, in the order of |m|, because states
of like |m| share the work of their final states.
"""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, take
from starkdecay._core.progress import meter, portion
from starkdecay._physics.field import work
from starkdecay._physics.field.curves import Curves, Estimate, refine
from starkdecay._physics.field.rates import photon_rates
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.field.waves import TAIL

# The rows are good to 1e-6, so the estimated errors must be well within that. The widths' own
# method changes at a barrier of one thickness, with a step that only a strict check notices.
_TOLERANCE, _WIDTH_TOLERANCE = 2e-7, 2e-8
_NODES = 10  # of each polynomial
_POINTS_PER_BATCH = 1_000_000  # each of which takes about 400 bytes
_MANY_FIELDS, _SHORT_TAIL = 20, 1e-7  # which is quicker, and moves a rate by under 1e-9


class Scan(NamedTuple):
    """Flat arrays, with NaN where the state has dissolved."""

    photons: Floats  # the radiative and blackbody rates, per second for the paper's atom
    width: Floats
    shift: Floats  # Re E + 1/(2 n^2)


class _Points(NamedTuple):
    """Distinct pairs of a state and a field, sorted by state and then by field."""

    state: Ints  # |m| n + n1
    field: Floats


def scan(
    n: int, n1: Ints, m: Ints, field: Floats, kt: float, least_width: float, width_rate: float
) -> Scan:
    """Solve rows of the shell n, which may come in any order. `field` and `kt` are in atomic units.

    `photons` is good to 1e-6 of the total rate, to which a unit of width adds `width_rate`. A width
    below about `least_width` may be left at 0.
    """
    keys, back = np.unique(np.abs(m) * n + n1 + 1j * field, return_inverse=True)
    points = _Points(keys.real.astype(np.int64), keys.imag)
    parts = work.batches(np.ones(len(keys)), _POINTS_PER_BATCH)
    costs = [work.of_lines(points.state[part] // n, np.arange(1, n + 1)) for part in parts]
    columns = np.empty((3, len(keys)))
    with meter(sum(costs)) as advance:
        for part, cost in zip(parts, costs, strict=True):
            with portion(advance, cost):
                columns[:, part] = _batch(n, take(points, part), kt, least_width, width_rate)
    return Scan(*(column[back] for column in columns))


def _batch(n: int, points: _Points, kt: float, least_width: float, width_rate: float) -> Scan:
    with meter(1) as advance:
        width, shift = _widths_and_shifts(n, points, least_width)
        photons = np.full(len(width), np.nan)
        if (alive := np.isfinite(width)).any():
            points, states = take(points, alive), np.unique(points.state)
            done = work.of_widths(n, len(states), len(width), points.field.max())
            to_do = _expected_fields(n, points) * work.of_lines(states // n, np.arange(1, n + 1))
            advance(done / (done + to_do))
            with portion(advance, to_do / (done + to_do)):
                photons[alive] = _photon_rates(n, points, kt, width[alive] * width_rate)
    return Scan(photons, width, shift)


def _widths_and_shifts(n: int, points: _Points, least_width: float) -> tuple[Floats, Floats]:
    state, field = points
    divisor = np.maximum(field, 1e-300)

    def solve(rows: Ints) -> tuple[Floats, Floats]:
        solved = resonances(n, state[rows] % n, state[rows] // n, field[rows], least_width)
        with np.errstate(divide="ignore"):
            slope = np.where(field[rows] > 0, solved.shift.real / divisor[rows], solved.mean_z)
            return np.log(solved.width), slope

    def rough(log_width: Estimate, slope: Estimate) -> Numbers:
        allowed = _WIDTH_TOLERANCE * np.abs(slope.value)
        return (log_width.error > _WIDTH_TOLERANCE) | (slope.error > allowed)

    curves = [Curves(_NODES), Curves(_NODES)]
    log_width, slope = refine(curves, state, field * n**4, solve, rough, halvings=3)
    return np.exp(log_width), slope * field + 0.0


def _photon_rates(n: int, points: _Points, kt: float, ionization: Floats) -> Floats:
    """The photon rate at each point, where the rate of `ionization` loosens the error allowed."""
    state, field = points
    tail = _SHORT_TAIL if len(np.unique(field)) > _MANY_FIELDS else TAIL

    def solve(rows: Ints) -> list[Floats]:
        rates = np.empty(len(rows))
        for value in np.unique(field[rows]).tolist():
            there = field[rows] == value
            m, n1 = np.divmod(state[rows[there]], n)
            with portion(advance, 1):
                rates[there] = np.add(*photon_rates(n, n1, m, value, kt, tail))
        return [rates]

    def rough(rate: Estimate) -> Numbers:
        return ~(rate.error <= _TOLERANCE * (rate.value + ionization))

    with meter(_expected_fields(n, points)) as advance:
        return refine([Curves(_NODES)], state, field * n**4, solve, rough, together=True)[0]


def _expected_fields(n: int, points: _Points) -> float:
    """How many fields are likely to be solved exactly, from a fit to scans of whole shells."""
    for_one_curve = 6 + 120 * float(np.ptp(points.field)) * n**4
    longest_curve = int(np.bincount(points.state).max())
    return len(np.unique(points.field)) * min(for_one_curve / longest_curve, 1)
