"""The atom, temperature and fields of each row of a user's table."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from starkdecay._core.arrays import Ints, grouped
from starkdecay._core.atom import Atom
from starkdecay._core.atom_records import atom_name
from starkdecay._core.attributes import remembered
from starkdecay._core.numbers import real_number
from starkdecay._core.species import Species
from starkdecay._core.state import MAX_N
from starkdecay._core.warnings import warn
from starkdecay._physics.regimes.unused_conditions import is_negligible, is_negligible_without_spin
from starkdecay._tables import cells, spellings
from starkdecay._tables.condition_columns import Column, condition_columns
from starkdecay._tables.condition_titles import ARGUMENTS, ATOM, CHARGE, MASS, Condition
from starkdecay._tables.origin import naming_file, origin_of
from starkdecay._tables.unused import warn_of_doubts, warn_of_remembered, warn_of_unused

RowConditions: TypeAlias = dict[str, NDArray[Any]]
Groups: TypeAlias = list[tuple[dict[str, Any], Ints]]


def row_conditions(
    table: pd.DataFrame, work: str, given: Mapping[str, Any], highest_n: int = MAX_N
) -> RowConditions:
    """Each row's conditions, by their arguments' names. `StateTable.conditions` has the rules.

    The `highest_n` of the table's states decides which conditions are too small to warn of.
    """
    checked = {key: _check(ARGUMENTS[key], one) for key, one in given.items() if one is not None}
    said = condition_columns(table)
    stored = origin_of(table).get("conditions", {})
    by_row, unused = {}, []
    for name, condition in ARGUMENTS.items():
        columns = [column for column in said.columns if column.condition is condition]
        if condition is ATOM:
            columns += _cores([c for c in said.columns if c.condition in (CHARGE, MASS)], columns)
        value = checked.get(name)
        if value is not None or name not in given:
            unused += _sources(condition, columns, stored.get(name))
        elif columns:
            with naming_file(origin_of(table).get("name")):
                by_row[name] = _read_all(condition, columns)
            if name in stored and not _agree(by_row[name], stored[name]):
                own = condition.described(stored[name])
                warn(f"the column {columns[0].cells.name!r} wins over the file's {own}")
        else:
            value = stored.get(name)
        if value is not None and not isinstance(value, np.ndarray):
            by_row[name] = np.full(len(table), value, dtype=object if condition is ATOM else float)

    known = remembered(table) | {c.name: v for c, _, v in unused if v is not None}
    known |= by_row | checked

    def matters(condition: Condition, values: Any) -> bool:
        used = checked.get(condition.name, condition.default)
        if values is None or np.size(used) != 1:
            return True
        if condition.name in ("magnetic_field", "angle") and "magnetic_field" not in given:
            teslas = known.get("magnetic_field") if condition.name == "angle" else values
            if teslas is not None and is_negligible_without_spin(teslas, highest_n, known):
                return False
        return not (
            _agree(values, used) or is_negligible(condition.name, values, used, highest_n, known)
        )

    for condition, source, values in unused:
        if matters(condition, values):
            warn_of_unused(condition, source, condition.name in checked, work)
    warn_of_doubts(said, given, work)
    settled = {column.condition.name for column in said.columns} | {*by_row, *stored, *checked}
    warn_of_remembered(table, settled, given, work, matters)
    return by_row


def groups(conditions: RowConditions, count: int) -> Groups:
    """The positions of the rows that share their conditions, with those as keywords."""
    group = np.zeros(count, dtype=np.int64)
    for values in conditions.values():
        codes, distinct = pd.factorize(values)
        group = pd.factorize(group * len(distinct) + codes)[0]
    return [
        ({name: values.item(rows[0]) for name, values in conditions.items()}, rows)
        for rows in grouped(group)
    ]


def shared(conditions: RowConditions) -> dict[str, Any]:
    """Those conditions that are the same in every row."""
    return {
        name: values.item(0)
        for name, values in conditions.items()
        if len(values) and _agree(values, values[:1], rtol=0)
    }


def _check(condition: Condition, value: Any) -> Any:
    """An argument in the library's unit. The array of a scan passes unchanged."""
    if type(value) is np.ndarray and value.ndim:
        return value
    if condition is ATOM:
        return value if isinstance(value, Atom) else atom_name(value)
    return real_number(condition.name, value, condition.unit, condition.low, condition.high)


def _cores(parts: list[Column], named: list[Column]) -> list[Column]:
    """A column of the atoms that the columns of the core's charge and mass describe."""
    if not parts:
        return []
    first = parts[0].cells
    with naming_file(origin_of(first).get("name")):
        numbers = {
            key: _read_all(condition, columns)
            for key, condition in (("charge", CHARGE), ("mass", MASS))
            if (columns := [part for part in parts if part.condition is condition])
        }
        if named and len(numbers) < 2:  # half a description does not overrule a name
            warn(f"the column {first.name!r} is not used, since {named[0].cells.name!r} is")
            return []
        atoms = np.empty(len(first), dtype=object)
        for core, rows in groups(numbers, len(first)):
            with cells.naming_row(first, rows[0]):
                atoms[rows] = Atom(**core)
    return [Column(ATOM, pd.Series(atoms, first.index, name=first.name), None)]


def _read_all(condition: Condition, columns: list[Column]) -> NDArray[Any]:
    first, *others = (column.read() for column in columns)
    if not all(_agree(first, other) for other in others):
        titles = spellings.listed([column.cells.name for column in columns])
        raise ValueError(f"the columns {titles} give different values of the {condition.words}")
    return first


def _sources(
    condition: Condition, columns: list[Column], stored: Any
) -> list[tuple[Condition, str, Any]]:
    """Each place that gives the condition, with its values, or None if they cannot be read."""
    sources: list[tuple[Condition, str, Any]] = []
    for column in columns:
        try:
            values = column.read()
        except ValueError:
            values = None
        sources.append((condition, f"the column {column.cells.name!r}", values))
    if stored is not None:
        sources.append((condition, f"the file's {condition.described(stored)}", stored))
    return sources


def _agree(first: Any, second: Any, rtol: float = 1e-9) -> bool:
    """Whether two numbers or atoms, or arrays of them, are the same."""
    first, second = np.broadcast_arrays(np.ravel(first), second)
    if first.dtype.kind in "iuf":
        return np.allclose(first, second, rtol=rtol, atol=0)
    pairs = set(zip(first.tolist(), second.tolist(), strict=True))
    return all(Species.of(one) == Species.of(other) for one, other in pairs)
