"""The cells of a user's table, as people type them."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.number_text import (
    USUAL_MARKS,
    Marks,
    NumberError,
    after_number,
    marks_shown,
    plain,
)
from starkdecay._core.numbers import real_number
from starkdecay._core.progress import track
from starkdecay._core.unit_text import Scale, read_quantity
from starkdecay._core.units import magnitude
from starkdecay._tables.origin import origin_of

_Value = TypeVar("_Value")
_AS_IT_IS = Scale(1)
_AS_ONES = str.maketrans("23456789", "1" * 8)  # leaves a long column with few distinct cells
_WRAPPING = re.compile(r"""^'|^="|"$""")
# A number as Python prints one, or a blank. With a leading zero or over 15 digits, it is a label.
_PLAIN_NUMBER = re.compile(r"(-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][+-]?[0-9]{1,3})?|nan|-?inf)?")
_HARMLESS = re.compile(r"[+-]?([\d.,]+([eE][+-]?\d+)?%?)?")


class StoredNumber(str):
    """The text of a cell that a workbook holds as a number, so that its point is a decimal one."""


class Unreadable(str):
    """The text of a workbook's cell that has no value. It is refused only if it is needed."""

    reason: str


@contextmanager
def naming_row(table: pd.DataFrame | pd.Series, place: int) -> Iterator[None]:
    """Start the message of any ValueError with the name of the row at this position."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{row_name(table, place)}: {error}") from None


def row_name(table: pd.DataFrame | pd.Series, place: int) -> str:
    """By the table's index: "line 7" in a text file, and otherwise "row 7" or the like."""
    label = table.index[place : place + 1].tolist()[0]
    return f"{'line' if table.index.name == 'line' else 'row'} {label!r}"


def is_blank(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    if isinstance(cell, np.ndarray):  # a masked value is an array, in NumPy and in Astropy
        return bool(np.all(getattr(cell, "mask", False)))
    return cell is None or cell is pd.NA or (isinstance(cell, float) and math.isnan(cell))


def unwrapped(cell: str) -> str:
    """Without the marks by which a spreadsheet keeps a number as text, as in '300 and ="300"."""
    return _WRAPPING.sub("", plain(cell)).strip()


def is_number(cell: str) -> bool:
    """Whether a cell is a number and nothing else. A bare 10^3 is rather a column's unit."""
    return after_number(cell) == "" and not cell.startswith(("10^", "10*"))


def as_text(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if not isinstance(value, str) or _HARMLESS.fullmatch(value.strip()):
        return value
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def as_numbers(column: pd.Series) -> pd.Series:
    """A column of a file's text as numbers, if all its cells are plainly that, or else as it is."""
    if column.dtype != object or not all(isinstance(cell, str) for cell in column.values):
        return column
    distinct = set(column.values)
    if not (any(distinct) and all(map(_PLAIN_NUMBER.fullmatch, distinct))):
        return column
    if all(cell.lstrip("-").isdigit() for cell in distinct):
        return column.astype(np.int64)
    return column.map(lambda cell: float(cell or "nan"))  # pandas' parser can miss the last digit


def holds_quantities(column: pd.Series) -> bool:
    """Whether the column's array is Astropy's, whose unit most of pandas' methods would drop."""
    return hasattr(column.values, "unit") and hasattr(column.values, "to_value")


def first_filled(column: pd.Series) -> Any:
    """The first cell that is not blank, or None."""
    return next((cell for cell in column.values if not is_blank(cell)), None)


def read_cells(
    column: pd.Series, read: Callable[[Any], _Value], name: str = "it"
) -> tuple[list[_Value], Ints]:
    """What `read` makes of each distinct cell, and for each row which of those it holds.

    A refusal gains the row and the column, and that of a number the `name` of what it is.
    """
    cells = list(column.values) if holds_quantities(column) else column.tolist()
    if set(map(type, cells)) == {str}:  # the usual case, in which pandas is much the quicker
        firsts = pd.factorize(np.array(cells, dtype=object))[0]
    else:  # quantities may be unhashable, and True equals 1
        seen: dict[object, int] = {}
        hashable = (str, int, float, StoredNumber)
        firsts = np.array(
            [seen.setdefault(c, at) if type(c) in hashable else at for at, c in enumerate(cells)],
            int,
        )
    _, places, codes = np.unique(firsts, return_index=True, return_inverse=True)
    values: list[_Value] = []
    try:
        for place in track(places.tolist(), "cells"):
            if isinstance(cell := cells[place], Unreadable):
                raise ValueError(cell.reason)
            values.append(read(cell))
    except ValueError as error:
        cause = f"{name} {error}" if isinstance(error, NumberError) else error
        where = f" (column {column.name!r:.60})" * (column.name is not None)
        raise ValueError(f"{row_name(column, place)}: {cause}{where}") from None
    return values, codes


def real_cells(
    column: pd.Series,
    name: str,
    unit: str,
    scale: Scale | None = _AS_IT_IS,
    low: float = 0,
    high: float = math.inf,
) -> Floats:
    """A column of numbers, in `unit`. A cell's own unit wins over the column's `scale`.

    With no scale, every cell needs a unit. With no unit, as for weights, "5%" is 0.05.
    """
    if (numbers := _all_at_once(column, name, unit, scale)) is not None and (
        np.isfinite(numbers) & (numbers >= low) & (numbers <= high)
    ).all():
        return numbers + 0.0
    marks = _marks_of(column)

    def read(cell: Any) -> float:
        if is_blank(cell):
            raise ValueError(f"{name} is blank")
        number, has_unit = cell, hasattr(cell, "to")  # as any quantity has
        if isinstance(cell, str):
            own_marks = USUAL_MARKS if isinstance(cell, StoredNumber) else marks
            number, has_unit = read_quantity(unwrapped(cell), unit, own_marks)
        if not has_unit and scale != _AS_IT_IS:
            if scale is None:
                raise ValueError(f"{name} needs a unit, as the other cells of its column have")
            number = scale(real_number(name, number, unit, low=-math.inf))
        return real_number(name, number, unit, low, high)

    values, codes = read_cells(column, read, name)
    return np.array(values, dtype=float)[codes]


def _all_at_once(column: pd.Series, name: str, unit: str, scale: Scale | None) -> Floats | None:
    """The column's numbers, or None if its cells must be read one by one."""
    if holds_quantities(column):
        if np.any(getattr(column.values, "mask", False)):
            return None
        return np.asarray(magnitude(f"the column {column.name!r}", column.values, unit), float)
    if scale and column.dtype.kind in "iuf":
        return column.to_numpy(float, na_value=np.nan) * scale.factor + scale.offset
    return None


def _marks_of(column: pd.Series) -> Marks:
    """The meaning of a mark as in "1,250", if other cells, such as "0,630", agree on one."""
    shapes = {cell.translate(_AS_ONES) for cell in column.values if type(cell) is str}
    shown = {marks_shown(unwrapped(shape)) for shape in shapes}
    decimal = {marks.decimal for marks in shown} - {""}
    if len(decimal) == 1:
        return Marks(decimal.pop(), "".join(marks.grouping for marks in shown))
    return Marks("" if decimal or origin_of(column).get("decimal_commas") else ".")
