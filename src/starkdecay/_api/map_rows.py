"""The numbers in the rows of a Stark map, from the exact resonances or the quantized tori."""

import numpy as np

from starkdecay._api.decay.in_field import dissolved
from starkdecay._api.decay.rows import Rows, row_decay
from starkdecay._api.validity import warn_of_atom, warn_of_spin
from starkdecay._core.arrays import Floats, Ints, take
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DEBYE_PER_EA0, GHZ_PER_EV
from starkdecay._core.progress import meter, portion
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.classical import phase_curves
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.field import work
from starkdecay._physics.field.rates import SLOWEST_IONIZATION_PER_S
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.regimes.weak_fields import is_like_no_field
from starkdecay._tables.conditions import groups

COLUMNS = ["energy_eV", "stark_shift_GHz", "dipole_debye", "ionization_rate_per_s", "lifetime_s"]
_ROWS_PER_BATCH = {"quantum": 20_000, "classical": 2000}


def map_values(rows: Rows, method: str, conditions: Conditions, lifetimes: bool) -> list[Floats]:
    """The values of `COLUMNS` for each row, of which the last comes only with `lifetimes`."""
    (n, n1, m, volts), scales = rows, conditions.scales
    field = volts / scales.field_v_per_cm
    least_width = SLOWEST_IONIZATION_PER_S * scales.time_s
    shift, mean_z, width, seconds = values = np.full((4, len(n)), np.nan)
    costs, of_lifetimes = work.of_resonances(n, field), _lifetimes_work(rows) if lifetimes else 0
    with meter(costs.sum() + of_lifetimes) as advance:
        for part in work.batches(np.ones(len(n)), _ROWS_PER_BATCH[method]):
            with portion(advance, costs[part].sum()):
                numbers = (n[part], n1[part], m[part], field[part])
                values[:3, part] = (
                    _quantum(*numbers, least_width) if method == "quantum" else _classical(*numbers)
                )
        alive = ~np.isnan(shift)
        _warn_of_dissolved(take(rows, ~alive))
        if lifetimes:
            with portion(advance, of_lifetimes):
                seconds[alive], _ = row_decay(take(rows, alive), method, conditions)
    warn_of_atom(conditions, seconds)
    # A map may start from no field without asking about it.
    in_field = ~is_like_no_field(n, m, field, conditions)
    asked = take(rows, in_field) if in_field.any() else rows
    warn_of_spin(asked.n, asked.m, conditions, asked.field)
    return [
        (shift - 0.5 / n**2) * scales.energy_ev,
        shift * (scales.energy_ev * GHZ_PER_EV) + 0.0,
        0.0 - mean_z * (scales.dipole_ea0 * DEBYE_PER_EA0),
        width / scales.time_s,
        *[seconds] * bool(lifetimes),
    ]


def _quantum(n: Ints, n1: Ints, m: Ints, field: Floats, least_width: float) -> Floats:
    """The shift, dE/dF and the width, in atomic units."""
    states = resonances(n, n1, m, field, least_width)
    return np.array([states.shift.real, states.mean_z, states.width])


def _classical(n: Ints, n1: Ints, m: Ints, field: Floats) -> Floats:
    """The same for the quantized torus, which has no width up to its threshold and is NaN after."""
    values = np.full((3, len(field)), np.nan)
    bound = field <= phase_curves.threshold(Actions.quantized(n, n1, m)) * (1 + 1e-14)
    torus = phase_curves.torus(Actions.quantized(n[bound], n1[bound], m[bound]), field[bound])
    shift = torus.energy.real + 0.5 / n[bound] ** 2
    values[:, bound] = shift, torus.mean_z.real, 0 * shift**2
    return values


def _lifetimes_work(rows: Rows) -> int:
    """For the progress bar. A long list of fields costs about as much as 20 of them."""
    shells = groups({"n": rows.n}, len(rows.n))
    lines = sum(work.of_lines(rows.m[part], np.arange(1, key["n"] + 1)) for key, part in shells)
    return lines * min(len(np.unique(rows.field)), 20)


def _warn_of_dissolved(rows: Rows) -> None:
    """One line for each shell, which names the state that dissolves in the weakest field."""
    rows = take(rows, np.argsort(rows.field, kind="stable"))
    for key, part in groups({"n": rows.n}, len(rows.n)):
        warn_of_range(dissolved(key["n"], rows.n1[part], rows.m[part], rows.field[part[0]]))
