"""Joining a function's results to the user's own table."""

import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.attributes import CONDITIONS, VERSION, remember
from starkdecay._tables import headers
from starkdecay._tables.astropy_tables import is_astropy_table
from starkdecay._tables.conditions import RowConditions, row_conditions, shared
from starkdecay._tables.files import free_name
from starkdecay._tables.inputs import StateTable


def is_table(value: object) -> bool:
    """Whether an argument is a table, and not shells. A bare word that is no file is a bad n."""
    if isinstance(value, str):
        return Path(value).is_file() or bool(re.search(r"/|\\|\.[a-zA-Z]", value))
    return isinstance(value, pd.DataFrame | os.PathLike) or is_astropy_table(value)


def conditions_of(source: StateTable | None, count: int, work: str, **given: Any) -> RowConditions:
    """As `StateTable.conditions`, also for `count` states that came as no table."""
    if source is None:
        return row_conditions(pd.DataFrame(index=range(count)), work, given)
    return source.conditions(work, **given)


def with_columns(table: pd.DataFrame, **added: Floats) -> pd.DataFrame:
    """The table with these columns at its end. One of the user's with such a name is renamed.

    Only a Stark shift that the table already has is left where it is.
    """
    for name in ("stark_shift_eV", "stark_shift_GHz"):
        if name in added and _holds(table, name, added[name]):
            del added[name]
    taken = [*table.columns, *added]
    renamed = {name: free_name(name, taken) for name in added if name in table.columns}
    return table.rename(columns=renamed).assign(**added)


def _holds(table: pd.DataFrame, name: str, values: Floats) -> bool:
    own = table.get(name)
    is_numbers = isinstance(own, pd.Series) and own.dtype == float
    return is_numbers and np.allclose(np.asarray(own), values, 1e-6, 1e-9, equal_nan=True)


def repeated(table: pd.DataFrame, times: int) -> pd.DataFrame:
    """Each row so many times. An index that only numbers the rows starts afresh."""
    rows = table.iloc[np.arange(len(table)).repeat(times)]
    is_count = table.index.names == [None] and table.index.dtype.kind in "iu"
    return rows.reset_index(drop=True) if is_count else rows


def with_labels(result: pd.DataFrame, source: StateTable | None, rows: Ints) -> pd.DataFrame:
    """A result with the user's other columns at its end, from the `rows` that its own came from.

    Our own earlier results are left behind, since they were for other conditions.
    """
    if source is None:
        return result
    frame = headers.with_index_columns(source.frame).assign(**source.units)
    titles = list(frame.columns)
    numbers = {*headers.state_places(titles).values(), *headers.final_titles(titles)}
    conditions = {key for key, _ in CONDITIONS.values()}
    stale = {*result.columns, *(frame.attrs.get("units", {}).keys() - conditions)}
    kept = [at for at, title in enumerate(titles) if at not in numbers and title not in stale]
    if not kept:
        return result
    return pd.concat([result, frame.iloc[rows, kept].reset_index(drop=True)], axis=1)


def remember_rows(
    table: pd.DataFrame, function: str, by_row: RowConditions, defaults: dict[str, Any], **more: Any
) -> pd.DataFrame:
    """`remember` the conditions that all rows share, and the `defaults` of those not given.

    A user's own attrs stay.
    """
    own = {} if VERSION in table.attrs else table.attrs
    unset = {name: value for name, value in defaults.items() if name not in by_row}
    remember(table, function, **unset, **shared(by_row), **more)
    table.attrs = {**own, **table.attrs}
    return table
