"""The states, weights and conditions of whatever a function is given as its states."""

import os
import re
from collections.abc import Container
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.progress import track
from starkdecay._core.state import MAX_N, Spherical, State, principal_number
from starkdecay._core.warnings import warn
from starkdecay._physics.regimes.unused_conditions import is_negligible
from starkdecay._tables import cells, headers, quantum_numbers, spellings
from starkdecay._tables.astropy_tables import from_astropy, is_astropy_table
from starkdecay._tables.conditions import RowConditions, row_conditions, shared
from starkdecay._tables.files import read_file
from starkdecay._tables.origin import FILE, naming_file, origin_of

Table: TypeAlias = pd.DataFrame | str | os.PathLike[str]
States: TypeAlias = State | Spherical | Table
_WEIGHT_LIKE = "population|pop|probability|fraction|share|count|abundance|w|wt|weigh(t.*|ing)"


@dataclass(frozen=True)
class StateTable:
    """A user's states, with their weights and conditions. Every array has an item for each row."""

    _given: pd.DataFrame
    _columns: pd.DataFrame  # with the levels of the index too
    _numbers: pd.DataFrame  # the quantum numbers that count, in the rows that have any
    _rows: NDArray[np.bool_]
    _source: States
    is_final: bool

    @classmethod
    def of(cls, source: States) -> Self:
        """From one state, a DataFrame, an Astropy table, or the path of a file."""
        given = _frame(source)
        columns = headers.with_index_columns(given)
        numbers, is_final = headers.chosen_states(columns)
        rows = np.ones(len(given), dtype=bool)
        if is_final and not (rows := quantum_numbers.has_any(numbers)).all():
            _warn_of_stateless(columns, rows)
            numbers = numbers[rows]
        titles = list(numbers.columns)
        if "l" in titles and headers.names_states(titles) and not headers.is_spherical(titles):
            warn("the column 'l' is not used, since the other columns name Stark states")
        return cls(given, columns, numbers, rows, source, is_final)

    def __len__(self) -> int:
        return len(self._numbers)

    @cached_property
    def frame(self) -> pd.DataFrame:
        """The user's own rows and columns, to which a result may be added."""
        frame = self._given.copy(deep=False)
        for at in range(len(frame.columns)):
            if cells.holds_quantities(column := frame.iloc[:, at]):
                # One quantity to a cell keeps its unit through whatever pandas does next.
                frame.isetitem(at, np.fromiter(track(column.values, "cells"), object, len(column)))
        frame = frame if self._rows.all() else frame[self._rows]
        if isinstance(self._source, str | os.PathLike):  # a command prints the cells as typed
            frame = frame.reset_index(drop=True)
            for name in frame:
                frame[name] = cells.as_numbers(frame[name])
        joined = frame.attrs.pop(FILE, {}).get("units", {})
        return frame.rename(columns={name: typed for name, (typed, _) in joined.items()})

    @property
    def units(self) -> dict[str, str]:
        """The columns that must go with `frame`, for the units that a file gave outside them."""
        joined = origin_of(self._given).get("units", {})
        return {f"{typed}_unit": unit for typed, unit in joined.values()}

    @property
    def is_spherical(self) -> bool:
        return headers.is_spherical(list(self._numbers.columns))

    @property
    def signed(self) -> NDArray[np.bool_]:
        """Which rows give the sign of m, and not only |m|, as "±1" does."""
        return quantum_numbers.signed(self._numbers)

    def stark(self, limit: int = MAX_N, work: str = "starkdecay") -> tuple[Ints, Ints, Ints]:
        """n, n1 and m. A row that is no state, or is past the `limit` of `work`, is refused."""
        if isinstance(self._source, State):
            principal_number(self._source.n, limit, work)
        with self._naming():
            if self.is_spherical:
                raise ValueError(
                    f"{work} needs Stark states, not spherical ones: "
                    + headers.shortfall(list(self._numbers.columns))
                )
            return quantum_numbers.stark_numbers(self._numbers, limit, work)

    def spherical(
        self, limit: int = MAX_N, work: str = "starkdecay"
    ) -> tuple[Ints, Ints, Ints | None]:
        """n, l and m of a table that `is_spherical`. m is None for a table of whole levels."""
        if isinstance(self._source, Spherical):
            principal_number(self._source.n, limit, work)
        with self._naming():
            return quantum_numbers.spherical_numbers(self._numbers, limit, work)

    def weights(self) -> Floats:
        """The column `weight`, or else ones. They are 0 or more, not all 0, and not normalized."""
        with self._naming():
            if not len(self):
                raise ValueError("the table has no states")
            if (label := headers.find_column(self._columns, "weight")) is None:
                _warn_of_weights(self._columns)
                return np.ones(len(self))
            column = self._columns[label]
            if cells.holds_quantities(column):  # only their ratios matter
                masked = np.ma.array(
                    np.asarray(column.values), mask=getattr(column.values, "mask", False)
                )
                column = pd.Series(masked, column.index, name=label)
            weight = cells.real_cells(column[self._rows], "weight", "")
            if not weight.any():
                raise ValueError("every weight is 0")
        return weight

    def conditions(self, work: str, **given: Any) -> RowConditions:
        """Each row's conditions: an argument's, or else a column's, or else an ECSV file's.

        `given` has every condition that `work` takes, with None for one that was left out. One
        that is found nowhere has no entry. Nor has one that is given as a NumPy array, which is
        a scan that the caller makes. Atoms are names or `Atom`s, and the rest are floats in the
        library's units. Whatever the table says and is not used is named in a warning, unless
        it is too small to matter.
        """
        by_row = row_conditions(self._columns, work, given, self._highest_n)
        return {name: values[self._rows] for name, values in by_row.items()}

    def shared_conditions(
        self, work: str, dispensable: Container[str] = (), **given: Any
    ) -> dict[str, Any]:
        """As `conditions`, for a sample that can have only one value of each.

        Rows that differ by enough to matter are refused, unless the condition is `dispensable`.
        """
        by_row = self.conditions(work, **given)
        common = shared(by_row)
        for name in [name for name in by_row if name not in common and len(self)]:
            values, words = by_row[name], name.replace("_", " ")
            if name != "atom" and is_negligible(
                name, values, values.min(), self._highest_n, by_row
            ):
                common[name] = values.min().item()
                continue
            fault = (
                f"the table's rows differ in their {words}, but {work} takes one for all of them"
            )
            cure = f"split the table, or give the {words} as an argument"
            if name not in dispensable:
                with self._naming():
                    raise ValueError(f"{fault}: {cure}")
            warn(f"{fault}, so the {words} is not used: {cure}")
        return common

    @cached_property
    def _highest_n(self) -> int:
        return quantum_numbers.highest_n(self._numbers)

    def _naming(self) -> AbstractContextManager[None]:
        return naming_file(origin_of(self._given).get("name"))


def _frame(source: States) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if is_astropy_table(source):
        return from_astropy(source)
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            return read_file(file, os.fspath(source))
    if isinstance(source, State):
        return pd.DataFrame({key: [getattr(source, key)] for key in ("n", "n1", "n2", "mu", "m")})
    if isinstance(source, Spherical):
        return pd.DataFrame({key: [n] for key, n in asdict(source).items() if n is not None})
    raise TypeError(
        "expected a State, such as State(n=20, n1=4, m=1), a DataFrame of states, "
        f"such as states(n=20), or the path of a file, not {source!r:.80}"
    )


def _warn_of_stateless(table: pd.DataFrame, rows: NDArray[np.bool_]) -> None:
    places = np.flatnonzero(~rows).tolist()
    names = [cells.row_name(table, place) for place in places[:3]]
    if "process" in table:
        names = [f"{name} ({table['process'].iloc[places[at]]})" for at, name in enumerate(names)]
    more = f" and {len(places) - 3:,} more" * (len(places) > 3)
    warn(f"the rows with no final state are left out: {', '.join(names)}{more}")


def _warn_of_weights(table: pd.DataFrame) -> None:
    names = {title: spellings.fold(spellings.split_note(title)[0]) for title in table.columns}
    if alike := [title for title in names if re.fullmatch(f"({_WEIGHT_LIKE})s?", names[title])]:
        warn(
            f"the column {spellings.listed(alike, 3)} is not used, so every row weighs the "
            "same: if it is the weight, rename it 'weight'"
        )
