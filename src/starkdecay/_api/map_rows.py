"""The numbers in the rows of a Stark map."""

import math

import numpy as np

from starkdecay._api.decay.in_field import dissolved
from starkdecay._api.decay.rows import Rows, row_decay
from starkdecay._api.validity import warn_of_atom, warn_of_spin
from starkdecay._core.arrays import Floats, Ints, take
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DEBYE_PER_EA0, GHZ_PER_EV
from starkdecay._core.progress import track
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.classical import phase_curves
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.field.rates import SLOWEST_IONIZATION_PER_S
from starkdecay._physics.field.resonances import resonances
from starkdecay._tables.conditions import groups

COLUMNS = ["energy_eV", "stark_shift_GHz", "dipole_debye", "ionization_rate_per_s", "lifetime_s"]
_ROWS_PER_BATCH = 2000


def map_values(rows: Rows, method: str, conditions: Conditions, lifetimes: bool) -> list[Floats]:
    """In the order of `COLUMNS`."""
    (n, n1, m, volts), scales = rows, conditions.scales
    field = volts / scales.field_v_per_cm
    if method == "quantum":
        states = resonances(n, n1, m, field, SLOWEST_IONIZATION_PER_S * scales.time_s)
        shift, mean_z, width = states.shift.real, states.mean_z, states.width
    else:
        shift, mean_z = _classical(n, n1, m, field)
        width = 0 * shift**2
    alive = ~np.isnan(shift)
    gone = take(rows, np.flatnonzero(~alive)[np.argsort(volts[~alive], kind="stable")])
    for key, part in groups({"n": gone.n}, len(gone.n)):
        warn_of_range(dissolved(key["n"], gone.n1[part], gone.m[part], gone.field[part[0]]))
    seconds = np.full(len(n), np.nan)
    if lifetimes:
        seconds[alive], _ = row_decay(take(rows, alive), method, conditions)
    warn_of_atom(conditions, seconds)
    # A map may start from no field without asking about it.
    asked = take(rows, volts > 0) if volts.any() else rows
    warn_of_spin(asked.n, asked.m, conditions, asked.field)
    return [
        (shift - 0.5 / n**2) * scales.energy_ev,
        shift * (scales.energy_ev * GHZ_PER_EV) + 0.0,
        0.0 - mean_z * (scales.dipole_ea0 * DEBYE_PER_EA0),
        width / scales.time_s,
        *[seconds] * bool(lifetimes),
    ]


def _classical(n: Ints, n1: Ints, m: Ints, field: Floats) -> Floats:
    """The shift and dE/dF."""
    values = np.full((2, len(field)), np.nan)
    for rows in track(
        np.array_split(np.arange(len(n1)), math.ceil(len(n1) / _ROWS_PER_BATCH)), "batches"
    ):
        limit = phase_curves.threshold(Actions.quantized(n[rows], n1[rows], m[rows]))
        bound = rows[field[rows] <= limit * (1 + 1e-14)]
        torus = phase_curves.torus(Actions.quantized(n[bound], n1[bound], m[bound]), field[bound])
        values[:, bound] = torus.energy.real + 0.5 / n[bound] ** 2, torus.mean_z.real
    return values
