"""Lifetimes of rows of states, each in a field of its own. One state is the case of one row."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from starkdecay._api.decay import field_free, in_field
from starkdecay._api.decay.shifts import stark_shifts
from starkdecay._api.validity import (
    warn_of_atom,
    warn_of_ionization,
    warn_of_spherical,
    warn_of_spin,
)
from starkdecay._core.arrays import Floats, Ints, Real, grouped, take
from starkdecay._core.conditions import Conditions
from starkdecay._core.numbers import is_list, real_number, real_numbers
from starkdecay._core.progress import meter, portion
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.field.rates import MAX_FIELD_N
from starkdecay._physics.quantum.rates import total_rates
from starkdecay._physics.regimes import lifetimes as regimes

MAX_ROWS = 5_000_000


class Rows(NamedTuple):
    n: Ints
    n1: Ints
    m: Ints
    field: Floats  # in V/cm


def field_list(field: object) -> Floats:
    """The argument `field` as an array in V/cm. One value is a list of one, and None is 0."""
    if is_list(field):
        return real_numbers("field", field, "V/cm", most=MAX_ROWS)
    return np.array([0.0 if field is None else real_number("field", field, "V/cm")])


def paired(n: Ints, n1: Ints, m: Ints, fields: Floats, most: int = MAX_ROWS) -> Rows:
    """Each state in each of the fields, state by state."""
    if (count := len(n) * len(fields)) > most:
        raise ValueError(
            f"a map of {count:,} rows is past the limit of {most:,}: choose one m, or fewer fields"
        )
    if len(fields) == 1:  # the largest shell would pay for copies
        return Rows(n, n1, m, np.broadcast_to(fields, count))
    n, n1, m = (numbers.repeat(len(fields)) for numbers in (n, n1, m))
    return Rows(n, n1, m, np.tile(fields, count // len(fields)))


def inverse(rate: Real) -> Floats:
    """The lifetime that goes with a rate; `inf` with a rate of 0."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.divide(1.0, rate)


def row_decay(
    rows: Rows, method: str, conditions: Conditions, reach: int = MAX_FIELD_N
) -> tuple[Floats, Floats]:
    """Each row's lifetime in seconds, and its Stark shift in eV.

    The rows' fields take the place of that of the conditions. `reach` is the largest n whose exact
    states in a field are used.
    """
    scales = conditions.scales
    field = rows.field / scales.field_v_per_cm
    shells, choices = [], []
    for part in grouped(2 * rows.n + regimes.solves_field(rows.n, field, method, reach)):
        n, strongest = int(rows.n[part[0]]), replace(conditions, field=field[part].max())
        choices.append(choice := regimes.for_stark_states(n, method, strongest, reach))
        shells.append((n, part, choice.model, _cost(n, rows, part, choice.model)))
    if doubtful := [choice for choice in choices if choice.reason]:
        warn_of_range(max(doubtful, key=lambda choice: choice.error).reason)

    rate = np.empty(len(field))
    shift = stark_shifts(*rows[:3], field, exact=False) * scales.energy_ev
    with meter(sum(cost for *_, cost in shells)) as advance:
        for n, part, solved, cost in shells:
            _, n1, m, volts = take(rows, part)
            with portion(advance, cost):
                if solved.field:
                    rate[part], shift[part] = in_field.rates_and_shifts(n, n1, m, volts, solved)
                else:
                    rate[part] = field_free.total_rates(n, n1, m, method, solved)
    return inverse(rate), shift + 0.0


def warn_of_rows(
    rows: Rows, method: str, conditions: Conditions, lifetime: Floats, reach: int = MAX_FIELD_N
) -> None:
    """What these lifetimes leave out. `conditions.field_given` says whether a field was named."""
    warn_of_atom(conditions, lifetime)
    warn_of_spin(rows.n, rows.m, conditions, rows.field if conditions.field_given else None)
    if not rows.field.any():
        return
    exact = regimes.solves_field(rows.n, rows.field, method, reach)
    # A dissolved row has had its warning, and must not hide one that still ionizes.
    for chosen, included in ((exact & ~np.isnan(lifetime), True), (~exact, False)):
        n, n1, m, fields = take(rows, chosen)
        warn_of_ionization(n, n1, m, conditions, fields, included=included)


def level_lifetimes(
    n: Ints, l: Ints, fields: Floats, method: str, conditions: Conditions
) -> Floats:
    """The lifetimes of the field-free states (n, l), with their warnings. Fields are in V/cm."""
    seconds, parts = np.empty(len(n)), grouped(n)
    field, shells = fields / conditions.scales.field_v_per_cm, [int(n[part[0]]) for part in parts]
    for shell, part in zip(shells, parts, strict=True):  # refuses a field that matters
        regimes.for_spherical(shell, l[part], field[part], method, conditions)
    with meter(sum(map(_field_free_cost, shells))) as advance:
        for shell, part in zip(shells, parts, strict=True):
            rate = total_rates(shell, conditions.kt)[l[part]] * conditions.scales.rate
            seconds[part] = inverse(rate)
            warn_of_spherical(shell, l[part].min(), conditions, seconds[part])
            advance(_field_free_cost(shell))
    return seconds


def _cost(n: int, rows: Rows, part: Ints, solved: Conditions) -> float:
    """Estimate the milliseconds that these rows of the shell n take, for the progress bar.

    In a field, each m has about n^2 / 2 final states, in each field that is not interpolated.
    """
    if not solved.field:
        return _field_free_cost(n) * min(len(part), 1 + n / 25)
    orders, fields = (len(np.unique(column[part])) for column in (rows.m, rows.field))
    return (15 + 0.015 * n**2 * (orders + 2)) * min(fields, 20)


def _field_free_cost(n: int) -> float:
    """The same for one state, or for every l, in no field."""
    return 1.2e-5 * (n + 250) ** 2
