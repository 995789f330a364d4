"""The states in the rows of a user's table, by any quantum numbers that fix one."""

import math
import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.number_text import Marks, read_whole
from starkdecay._core.numbers import whole_number
from starkdecay._core.state import MAX_N, Spherical, State, principal_number
from starkdecay._tables import cells
from starkdecay._tables.headers import PARABOLIC, missing_numbers, shortfall, state_places

_EITHER_SIGN = re.compile(r"^(±|∓|\+ ?/? ?-)")
_LETTERS = "spdfghik"


def stark_numbers(table: pd.DataFrame, limit: int, work: str) -> tuple[Ints, Ints, Ints]:
    """n, n1 and m of each row. A table that gives only the size of m gets m >= 0.

    The first row that is no state, or is past the `limit` of `work`, is refused by name.
    """
    places = state_places(list(table.columns))
    if missing_numbers(set(places)):
        raise ValueError(f"the table names no states: {shortfall(list(table.columns))}")
    given = {key: _whole_numbers(table.iloc[:, at], key) for key, at in places.items()}
    blank = np.full(len(table), np.nan)
    n, n1, n2 = (given.get(key, blank) for key in ("n", "n1", "n2"))
    mu = given.get("mu", given.get("k", -given.get("-mu", blank)))
    m = given.get("m", given.get("|m|", blank))

    top = n - np.abs(m) - 1
    n1 = _first_known(n1, (top + mu) / 2, top - n2, n2 + mu)
    if not places.keys() & {"m", "|m|"}:
        m = n - 1 - n1 - _first_known(n2, n1 - mu)
    if "n" not in places:
        n = n1 + _first_known(n2, n1 - mu) + np.abs(m) + 1
    true_n2 = n - np.abs(m) - 1 - n1
    good = (n <= limit) & (n1 >= 0) & (true_n2 >= 0) & (n1 % 1 == 0) & ((m >= 0) | ("m" in places))
    good &= (np.isnan(n2) | (n2 == true_n2)) & (np.isnan(mu) | (mu == n1 - true_n2))

    if "n" in places:  # "1.000" is a thousand wherever the state would allow that
        for key, at in places.items():
            _refuse_thousands(table.iloc[:, at], key, MAX_N if key == "n" else n - 1)
    if not good.all():
        place = int(good.argmin())
        with cells.naming_row(table, place):
            row = {key: float(values[place]) for key, values in given.items()}
            _explain(row, n[place], n1[place], m[place], limit, work)
    return n.astype(np.int64), n1.astype(np.int64), m.astype(np.int64)


def spherical_numbers(table: pd.DataFrame, limit: int, work: str) -> tuple[Ints, Ints, Ints | None]:
    """n, l and m of each row, with None for m if the table gives none."""
    places = state_places(list(table.columns))
    given = {key: _whole_numbers(table.iloc[:, at], key) for key, at in places.items()}
    n, l, m = given["n"], given["l"], given.get("m", given.get("|m|"))
    if m is not None and np.isnan(m).all():
        m = None
    _refuse_thousands(table.iloc[:, places["n"]], "n", MAX_N)
    good = (n <= limit) & (l >= 0) & (l < n) & (True if m is None else np.abs(m) <= l)
    if not good.all():
        place = int(good.argmin())
        with cells.naming_row(table, place):
            for key, values in given.items():
                if math.isnan(values[place]) and (m is not None or key in ("n", "l")):
                    raise ValueError(f"{key} is blank")
            principal_number(n[place], limit, work)
            Spherical(n[place], l[place], None if m is None else m[place])
    return n.astype(np.int64), l.astype(np.int64), None if m is None else m.astype(np.int64)


def highest_n(table: pd.DataFrame) -> int:
    """The table's largest n, or else the library's if its states cannot be read."""
    try:
        if (place := state_places(list(table.columns)).get("n")) is None:
            return int(stark_numbers(table, MAX_N, "starkdecay")[0].max())
        return int(_whole_numbers(table.iloc[:, place], "n").max())
    except ValueError:
        return MAX_N


def signed(table: pd.DataFrame) -> NDArray[np.bool_]:
    """Which rows give the sign of m."""
    place = state_places(list(table.columns)).get("m")
    if place is None or table.iloc[:, place].dtype.kind != "O":
        return np.full(len(table), place is not None)
    either, codes = cells.read_cells(table.iloc[:, place], has_either_sign)
    return ~np.array(either, dtype=bool)[codes]


def has_either_sign(cell: object) -> bool:
    return isinstance(cell, str) and bool(_EITHER_SIGN.match(cells.unwrapped(cell)))


def may_be_one(cell: str) -> bool:
    """Whether a file's cell could be a quantum number, if a wrong one."""
    if cell.replace(" ", "").isdigit() or isinstance(cell, cells.Unreadable):  # 4 77 and 20¹ too
        return True
    return cells.is_number(_EITHER_SIGN.sub("", cells.unwrapped(cell)))


def has_any(table: pd.DataFrame) -> NDArray[np.bool_]:
    """Which rows have any quantum number."""
    has_number = np.zeros(len(table), dtype=bool)
    for place in state_places(list(table.columns)).values():
        column = table.iloc[:, place]
        has_number |= column.notna().to_numpy() & ~column.isin([""]).to_numpy(bool)
    return has_number


def _first_known(*choices: Floats) -> Floats:
    known = choices[0]
    for other in choices[1:]:
        known = np.where(np.isnan(known), other, known)
    return known


def _whole_numbers(column: pd.Series, key: str) -> Floats:
    """As floats, with NaN for a blank."""
    if column.dtype.kind in "iuf" and not cells.holds_quantities(column):
        numbers = column.to_numpy(float, na_value=np.nan)
        if (np.isnan(numbers) | (numbers == np.clip(numbers, -1e15, 1e15).round())).all():
            return numbers

    def read(cell: Any) -> float:
        if cells.is_blank(cell):
            return math.nan
        if isinstance(cell, str):
            text = cells.unwrapped(cell)
            if key in ("m", "|m|"):
                text = _EITHER_SIGN.sub("", text)
            if key == "l" and len(text) == 1 and text.lower() in _LETTERS:
                return _LETTERS.index(text.lower())
            cell = read_whole(text, Marks(decimal=".,"))  # `_refuse_thousands` knows the state
        return max(min(whole_number(key, cell), 10**15), -(10**15))

    values, codes = cells.read_cells(column, read, key)
    return np.array(values, dtype=float)[codes]


def _refuse_thousands(column: pd.Series, key: str, largest: Floats | int) -> None:
    """Refuse a cell such as "1.000" where 1000 is within the `largest` value of its row."""
    if column.dtype.kind != "O":
        return
    largest = np.broadcast_to(largest, len(column))
    typed = column.tolist()
    for place in np.flatnonzero(largest >= 1000).tolist():
        cell = typed[place]
        if not isinstance(cell, str) or len(cell) < 5:
            continue
        match = re.fullmatch(r"[+-]?([1-9])[.,]000", cells.unwrapped(cell))
        if match and 1000 * int(match[1]) <= largest[place]:
            problem = f"{key} is {cell!r}, which may be thousands: write it with digits only"
            raise ValueError(f"{cells.row_name(column, place)}: {problem}")


def _explain(row: dict[str, float], n: float, n1: float, m: float, limit: int, work: str) -> None:
    """Raise the reason why a row is refused. n, n1 and m are what its numbers imply."""
    if math.isnan(n + n1 + m):
        blanks = [key for key, value in row.items() if math.isnan(value)]
        needed = [key for key in blanks if key not in PARABOLIC]
        raise ValueError(f"{needed[0] if needed else ' or '.join(sorted(blanks))} is blank")
    given = {key: int(value) for key, value in row.items() if not math.isnan(value)}
    for key in ("n1", "n2", "|m|"):
        if given.get(key, 0) < 0:
            raise ValueError(f"{key} must be 0 or more, not {given[key]}")
    if "n" in given:
        principal_number(n, limit, work)
    if "n" in given and given.keys() & {"m", "|m|"}:
        if "n1" in given:
            state = State(int(n), given["n1"], int(m))
        elif electric := given.keys() & {"mu", "k"}:
            state = State.from_mu(int(n), given[electric.pop()], int(m))
        else:
            state = None
        for key in ("mu", "n2"):
            if state and given.get(key, expected := getattr(state, key)) != expected:
                raise ValueError(f"{key} is {given[key]}, but the other columns make it {expected}")
    principal_number(max(n, 1), limit, work)
    numbers = ", ".join(f"{key}={value}" for key, value in given.items())
    raise ValueError(f"no state has {numbers}, since n = n1 + n2 + |m| + 1 and mu = n1 - n2")
