"""A table for people to read, which fits the terminal and never breaks inside a number."""

import io
import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from starkdecay._core.progress import meter

_UNITS = {
    "_V_per_cm": "V/cm",
    "_per_s": "1/s",
    "_ea0": "e a0",
    **{f"_{unit}": unit for unit in ("s", "eV", "GHz", "MHz", "nm", "T")},
}
_SHORT = {
    r"(?<=[n12uml])_final$": "'",
    "^photon_energy": "photon",
    "^polarization$": "pol.",
    "^standard_error$": "error",
}
_ROWS_AT_ONCE = 20_000
_NARROWEST = 40


@dataclass(frozen=True, eq=False)
class _Column:
    title: str
    values: pd.Series
    digits: int
    width: int

    @classmethod
    def of(cls, values: pd.Series, room: int, brief: bool = False, digits: int = 6) -> Self:
        title, has_unit = _title(str(values.name))
        for pattern, short in _SHORT.items() if brief else ():
            title = re.sub(pattern, short, title)
        digits = 6 if has_unit else digits  # only shares and the like may be shortened
        sample = values
        if _is_plain(values, "iu") and len(values):
            sample = values.agg(["min", "max"])
        widths = (max(map(_width, _cells(part, digits))) for part in _parts(sample))
        return cls(title, values, digits, min(max(_width(title), *widths), room))

    def lines(self, values: pd.Series) -> list[str]:
        if _is_plain(values, "iuf"):
            return [cell.rjust(self.width) for cell in _cells(values, self.digits)]
        return [_fit(cell, self.width) for cell in _cells(values, self.digits)]


def print_readable(table: pd.DataFrame, heading: str, footing: str = "") -> None:
    """A table that is too wide gets shorter titles, and failing that is printed in blocks."""
    room = max(shutil.get_terminal_size().columns, _NARROWEST)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with meter(1):
        blocks = _blocks(table, room) if len(table) else []
    print(_wrapped(heading, room) + "\n\n(none)" * (not blocks))
    for block in blocks:
        print("\n" + " ".join(_fit(column.title, column.width) for column in block))
        for parts in zip(*(_parts(column.values) for column in block), strict=True):
            cells = (column.lines(part) for column, part in zip(block, parts, strict=True))
            print("\n".join(map(" ".join, zip(*cells, strict=True))))
    if footing:
        print("\n" + _wrapped(footing, room))


def _blocks(table: pd.DataFrame, room: int) -> list[list[_Column]]:
    def fits(columns: list[_Column], room: int) -> bool:
        return sum(column.width + 1 for column in columns) <= room + 1

    series = [values for _, values in table.items()]
    columns = [_Column.of(values, room // 2) for values in series]
    if fits(columns, room):
        return [columns]
    columns = [_Column.of(values, room // 2, brief=True) for values in series]
    if fits(columns, room):
        return [columns]
    if fits(shorter := [_Column.of(values, room // 2, True, 4) for values in series], room):
        return [shorter]

    # Each block starts with what names the row: its first column, the integers next, its process.
    keys = columns[:1]
    for column in columns[1:]:
        if column.values.dtype.kind not in "iu" or not fits([*keys, column], room // 2 - 1):
            break
        keys.append(column)
    rest = columns[len(keys) :]
    keys += [c for c in rest if c.title == "process" and fits([*keys, c], room // 2 - 1)]
    blocks = [list(keys)]
    for column in (column for column in rest if column not in keys):
        if not fits([*blocks[-1], column], room):
            blocks.append(list(keys) if fits([*keys, column], room) else [])
        blocks[-1].append(column)
    return blocks


def _parts(values: pd.Series) -> Iterator[pd.Series]:
    for start in range(0, len(values), _ROWS_AT_ONCE):
        yield values.iloc[start : start + _ROWS_AT_ONCE]


def _is_plain(values: pd.Series, kinds: str) -> bool:
    return isinstance(values.dtype, np.dtype) and values.dtype.kind in kinds


def _cells(values: pd.Series, digits: int) -> list[str]:
    if _is_plain(values, "iu"):
        return list(map(str, values.tolist()))
    form = f".{digits}g"
    return [
        "-"
        if blank
        else format(value, form)
        if isinstance(value, float)
        else _printable(str(value))
        for value, blank in zip(values.tolist(), values.isna().tolist(), strict=True)
    ]


def _printable(text: str) -> str:
    """Replace control characters, which could steer the terminal."""
    return text if text.isprintable() else re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)


def _title(name: str) -> tuple[str, bool]:
    for ending, unit in _UNITS.items():
        if name.endswith(ending):
            return f"{_printable(name.removesuffix(ending))} ({unit})", True
    return _printable(name), False


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))


def _fit(text: str, width: int) -> str:
    if _width(text) > width:
        text = text[: width - 3]
        while _width(text) > width - 3:
            text = text[:-1]
        text += "..."
    return " " * (width - _width(text)) + text


def _wrapped(text: str, room: int) -> str:
    """Broken between sentences, and within one only if it is too long by itself."""
    lines = []
    for paragraph in text.split("\n"):
        lines.append("")
        for sentence in re.split(r"(?<=[.:]) ", paragraph):
            if lines[-1] and len(lines[-1]) + len(sentence) >= room:
                lines.append("")
            lines[-1] = f"{lines[-1]} {sentence}".lstrip()
    return "\n".join(textwrap.fill(line, room, break_on_hyphens=False) for line in lines)
