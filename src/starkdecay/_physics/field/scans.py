"""Rates and energies in many fields, interpolated wherever an error check allows it."""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers
from starkdecay._core.progress import meter
from starkdecay._physics.field.curves import Curves, Estimate, refine
from starkdecay._physics.field.rates import photon_rates
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.field.waves import TAIL

# The rows are good to 1e-6, so the estimated errors must be well within that. The widths' own
# method changes at a barrier of one thickness, with a step that only a strict check notices.
_TOLERANCE, _WIDTH_TOLERANCE = 2e-7, 2e-8
_POINTS = 10
_MANY_FIELDS, _SHORT_TAIL = 20, 1e-7  # which is quicker, and moves a rate by under 1e-9


class Scan(NamedTuple):
    """Flat arrays, with NaN where the state has dissolved."""

    photons: Floats  # the radiative and blackbody rates, per second for the paper's atom
    width: Floats
    shift: Floats


def scan(
    n: int, n1: Ints, m: Ints, field: Floats, kt: float, least_width: float, width_rate: float
) -> Scan:
    """For rows of one shell, in any order.

    `photons` is good to 1e-6 of the total rate, to which a unit of width adds `width_rate`.
    """
    keys, back = np.unique(np.abs(m) * n + n1 + 1j * field, return_inverse=True)
    state, field = keys.real.astype(np.int64), keys.imag
    x = field * n**4  # of order 1, so that no power of it underflows
    unit = np.maximum(field, 1e-300)

    def solve(rows: Ints) -> tuple[Floats, Floats]:
        states = resonances(n, state[rows] % n, state[rows] // n, field[rows], least_width)
        with np.errstate(divide="ignore"):
            slope = np.where(field[rows] > 0, states.shift.real / unit[rows], states.mean_z)
            return np.log(states.width), slope

    def rough(log_width: Estimate, slope: Estimate) -> Numbers:
        allowed = _WIDTH_TOLERANCE * np.abs(slope.value)
        return (log_width.error > _WIDTH_TOLERANCE) | (slope.error > allowed)

    curves = [Curves(_POINTS), Curves(_POINTS)]
    with meter(1):
        log_width, slope = refine(curves, state, x, solve, rough, halvings=3)
        width, photons = np.exp(log_width), np.full(len(keys), np.nan)
        if (alive := np.isfinite(width)).any():
            ionization = width[alive] * width_rate
            photons[alive] = _photons(n, state[alive], field[alive], kt, ionization)
    return Scan(photons[back], width[back], (slope * field)[back] + 0.0)


def _photons(n: int, state: Ints, field: Floats, kt: float, ionization: Floats) -> Floats:
    tail = _SHORT_TAIL if len(np.unique(field)) > _MANY_FIELDS else TAIL

    def solve(rows: Ints) -> list[Floats]:
        rates = np.empty(len(rows))
        for value in np.unique(field[rows]).tolist():
            there = field[rows] == value
            m, n1 = np.divmod(state[rows[there]], n)
            rates[there] = np.add(*photon_rates(n, n1, m, value, kt, tail))
        return [rates]

    def rough(rate: Estimate) -> Numbers:
        return ~(rate.error <= _TOLERANCE * (rate.value + ionization))

    return refine([Curves(_POINTS)], state, field * n**4, solve, rough, together=True)[0]
