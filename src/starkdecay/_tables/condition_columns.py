"""The columns of a table that hold a condition, each with its unit, wherever that is given."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from starkdecay._core.atom import Atom
from starkdecay._core.atom_records import atom_name
from starkdecay._core.number_text import after_number
from starkdecay._core.unit_text import Scale
from starkdecay._core.units import magnitude
from starkdecay._tables import cells, spellings
from starkdecay._tables.condition_titles import ATOM, CONDITIONS, WITH_UNITS, Condition
from starkdecay._tables.origin import origin_of
from starkdecay._tables.remarks import mentions_in

# pandas numbers a repeated title, and our reader marks one.
_UNIT_TITLE = re.compile(r"(?:(.*?)units?(?:of|for)?(.*?)|scale|unnamed:?)(?:\.?\d+|(?:input)*)")


@dataclass(frozen=True)
class Column:
    condition: Condition
    cells: pd.Series
    scale: Scale | None  # None if each row must give its own
    units: pd.Series | None = None

    @property
    def states_its_unit(self) -> bool:
        """False if the library's own unit is merely assumed."""
        return self.scale is None or bool(self.condition.scale_in(self.cells.name))

    def read(self) -> NDArray[Any]:
        """An atom's name, an `Atom`, or a number in the library's unit, for each row."""
        if self.condition is ATOM:
            atoms, codes = cells.read_cells(self.cells, _atom)
            return np.array(atoms, dtype=object)[codes]
        if self.units is None or cells.holds_quantities(self.cells):
            return self._numbers(self.cells, self.scale)
        scales, codes = cells.read_cells(self.units, self._scale)
        values = np.empty(len(codes))
        for scale in dict.fromkeys(scales):
            rows = np.array([other == scale for other in scales])[codes]
            values[rows] = self._numbers(self.cells[rows], scale)
        return values

    def _numbers(self, column: pd.Series, scale: Scale | None) -> NDArray[Any]:
        kind = self.condition
        return cells.real_cells(column, kind.words, kind.unit, scale, kind.low, kind.high)

    def _scale(self, unit: Any) -> Scale | None:
        if cells.is_blank(unit):
            return self.scale
        if not (scale := self.condition.scale(str(unit))):
            raise ValueError(f"{unit!r:.40} is not a unit of the {self.condition.words}")
        return scale


class TableConditions(NamedTuple):
    """All that a table says of its conditions."""

    columns: list[Column]
    doubtful: dict[Condition, list[object]]  # the titles that might hold each condition
    mentions: dict[str, str]  # by its name, where a note speaks of one


def condition_columns(table: pd.DataFrame) -> TableConditions:
    """Sort the columns into those that hold a condition, that might, and that mention one."""
    columns = [table.iloc[:, at] for at in range(len(table.columns))]
    filled = [column for column in columns if cells.first_filled(column) is not None]
    units = _unit_columns(filled)
    certain = [own for at, c in enumerate(filled) if (own := _as_condition(c, units.get(at)))]
    said = TableConditions(certain, {}, {})
    used = {id(part) for column in certain for part in (column.cells, column.units)}
    for column in (column for column in filled if id(column) not in used):
        if condition := _hinted(column):
            said.doubtful.setdefault(condition, []).append(column.name)
        else:
            said.mentions.update(mentions_in(column))
    said.mentions.update(origin_of(table).get("mentions", {}))
    return said


def _as_condition(column: pd.Series, units: pd.Series | None) -> Column | None:
    title = column.name
    if ATOM.is_named(title):
        only_numbers = column.dtype.kind in "iuf" or all(
            cells.is_blank(cell) or cells.is_number(str(cell)) for cell in column
        )
        return None if only_numbers else Column(ATOM, column, None)  # those count the atoms
    own = _kind_of(column) or (None if units is None else _kind_of(units))
    for condition in CONDITIONS:
        if scale := condition.scale_in(title):
            return Column(condition, column, scale, units)
        if condition is own and condition.is_symbol(title):
            return Column(condition, column, None, units)
    for condition in CONDITIONS:
        # A bare "field" is electric, unless its unit is magnetic, which was seen above.
        if condition.is_named(title):
            return Column(condition, column, Scale(1) if units is None else None, units)
    return None


def _hinted(column: pd.Series) -> Condition | None:
    if (meaning := spellings.quantum_number(column.name)) and meaning.doubt < 3:
        return None
    cell = cells.first_filled(column)
    by_title = (condition for condition in CONDITIONS if condition.is_hinted(column.name))
    if isinstance(cell, Atom) or (isinstance(cell, str) and _names_atoms(column)):
        return ATOM
    kind = _kind_of(column)
    if isinstance(cell, str) and len(cell) < 4 and " " not in cell:  # a label, such as 2F or G
        kind = None
    return kind or next(by_title, None)


def _names_atoms(column: pd.Series) -> bool:
    """Whether the cells name atoms. A lone H or D may be a run's label or a polarization."""
    try:
        names = {atom_name(cell) for cell in set(column.values[:1000]) if not cells.is_blank(cell)}
    except (ValueError, TypeError):
        return False
    is_unit = re.search("unit", str(column.name), re.I)  # ps is a unit too
    return any(len(name) > 1 for name in names) and not is_unit


def _kind_of(column: pd.Series) -> Condition | None:
    """The condition whose unit the column's first cell has, or is."""
    cell = cells.first_filled(column)
    for condition in WITH_UNITS:
        if isinstance(cell, str):
            rest = after_number(text := cells.unwrapped(cell[:100]))
            if condition.scale(text if rest is None else rest):
                return condition
        elif hasattr(cell, "to"):
            try:
                magnitude("", cell, condition.unit)
            except ValueError:
                continue
            # Pint would turn a pure number into an angle.
            return None if getattr(cell, "unitless", False) else condition
    return None


def _unit_columns(columns: list[pd.Series]) -> dict[int, pd.Series]:
    """For the position of each column whose units stand in another, that other.

    A column of units belongs to the one that its title names. Failing that, it belongs to the
    nearest that could have such units, and failing that, to the one on its left.
    """
    units = {}
    names = [spellings.fold(spellings.split_note(column.name)[0]) for column in columns]
    for at, column in enumerate(columns):
        match = _UNIT_TITLE.fullmatch(re.sub(r"[()\[\]]", "", spellings.fold(column.name))[:200])
        first, kind = str(cells.first_filled(column)), _kind_of(column)
        if after_number(first) is not None or not (match or (kind and len(first) > 1)):
            continue
        nearest = [*range(at - 1, -1, -1), *range(at + 1, len(columns))]
        if owner := match and (match[1] or match[2]):
            owners = [place for place in nearest if names[place] == owner]
            is_kind = kind and (kind.is_named(owner) or kind.is_symbol(owner))
        else:
            owners, is_kind = [], True
        if kind and is_kind and not owners:
            owners = [
                place
                for place in nearest
                if kind.is_named(names[place])
                or kind.is_symbol(names[place])
                or kind.is_hinted(columns[place].name)
            ]
        if not (owners or owner or kind) and at and "unit" in names[at]:
            owners = [at - 1]
        if owners:
            units[owners[0]] = column
    return units


def _atom(cell: Any) -> Atom | str:
    if cells.is_blank(cell):
        raise ValueError("atom is blank")
    if isinstance(cell, Atom):
        return cell
    return atom_name(cell.strip("\u200b\ufeff") if isinstance(cell, str) else cell)
