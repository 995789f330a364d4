"""The public function for the lifetimes of a table of states."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import (
    MAX_ROWS,
    Rows,
    field_list,
    level_lifetimes,
    row_decay,
    warn_of_rows,
)
from starkdecay._api.decay.shifts import shift_columns
from starkdecay._api.results import remember_rows, repeated, with_columns
from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.atom import Atom
from starkdecay._core.conditions import Conditions
from starkdecay._core.numbers import is_list
from starkdecay._core.progress import meter, portion
from starkdecay._core.state import State
from starkdecay._physics.methods import check_defined, choose
from starkdecay._tables.conditions import RowConditions, groups
from starkdecay._tables.inputs import States, StateTable


@public
def lifetimes(
    table: States,
    method: str = "quantum",
    *,
    atom: Atom | str | None = None,
    temperature: float | str | None = None,
    field: ArrayLike | None = None,
) -> pd.DataFrame:
    """A copy of a table of states, with each one's lifetime.

    Parameters
    ----------
    table : DataFrame, path, State or Spherical
        A path names a text file or a workbook. Any three of n, n1, n2, mu (or k) and m that fix
        a state name the rows, or n and l for field-free states. Columns such as "species",
        "T (K)" and "F (V/cm)" set each row's conditions.
    method : str
        As for `lifetime`.
    atom, temperature : optional
        As for `lifetime`. One that is given wins over its column.
    field : float, str or a list of them, optional
        In V/cm, and it too wins over its column. A list gives a row for each state in each
        field, up to 5 million.

    Returns
    -------
    DataFrame
        The table's own columns, and then:

        field_V_per_cm
            Only for a list of fields.
        lifetime_s
            NaN where the method leaves it undefined, or the state has dissolved.
        stark_shift_eV, stark_shift_GHz
            Only with a field.

    Warns
    -----
    RangeWarning
        As `lifetime` does.
    UserWarning
        If the table gives or remembers conditions that are not used.

    Examples
    --------
    >>> table = sd.lifetimes(sd.states(n=12, k=0, m=1), atom="Ps", field=["0.63 kV/cm", 2000])
    >>> table[["n", "field_V_per_cm", "lifetime_s"]].round(8)
        n  field_V_per_cm  lifetime_s
    0  12           630.0    0.000004
    1  12          2000.0    0.000004
    """
    limit = choose(method, "manifold").max_n, f"method {method!r}"
    if isinstance(table, State):
        check_defined(method, table.m)
    scan = field_list(field) if is_list(field) else None
    with meter(1):  # a large file takes a while to read
        source = StateTable.of(table)
        numbers = list(source.spherical()[:2] if source.is_spherical else source.stark(*limit))
        by_row = source.conditions(
            "lifetimes", atom=atom, temperature=temperature, field=field if scan is None else scan
        )
    frame, added = source.frame, {}
    if scan is not None:
        if (count := len(frame) * len(scan)) > MAX_ROWS:
            raise ValueError(
                f"{count:,} pairs of a state and a field are past the limit of {MAX_ROWS:,}: "
                "give fewer of either"
            )
        by_row = {name: values.repeat(len(scan)) for name, values in by_row.items()}
        numbers = [column.repeat(len(scan)) for column in numbers]
        frame, added["field_V_per_cm"] = repeated(frame, len(scan)), np.tile(scan, len(frame))
    fields = added.get("field_V_per_cm", by_row.get("field"))
    added |= _columns(numbers, source.is_spherical, method, by_row, fields)
    result = with_columns(frame, **added).assign(**source.units)
    defaults = {"atom": "H_inf", "temperature": 0}
    return remember_rows(result, "lifetimes", by_row, defaults, method=method)


def _columns(
    numbers: list[Ints], spherical: bool, method: str, by_row: RowConditions, fields: Floats | None
) -> dict[str, Floats]:
    """The new columns. `numbers` are n and l, or else n, n1 and m, and `fields` are in V/cm."""
    count = len(numbers[0])
    seconds, shift = np.empty((2, count))
    volts = np.zeros(count) if fields is None else fields
    settings = {name: values for name, values in by_row.items() if name != "field"}
    with meter(count) as advance:
        for setting, part in groups(settings, count):
            given = {"atom": "H_inf", **setting, "field": None if fields is None else 0}
            conditions, own = Conditions.of(**given), [column[part] for column in numbers]
            with portion(advance, len(part)):
                if spherical:
                    seconds[part] = level_lifetimes(own[0], own[1], volts[part], method, conditions)
                else:
                    rows = Rows(own[0], own[1], own[2], volts[part])
                    seconds[part], shift[part] = row_decay(rows, method, conditions)
                    warn_of_rows(rows, method, conditions, seconds[part])
    return {"lifetime_s": seconds} | ({} if fields is None or spherical else shift_columns(shift))
