"""Astropy's ECSV 1.0: CSV under a commented YAML header, which holds units and conditions."""

import itertools
import json
import re
from dataclasses import dataclass
from typing import Any, Self, TextIO

import numpy as np
import pandas as pd
import yaml

from starkdecay._core import attributes
from starkdecay._core.progress import track
from starkdecay._tables import cells
from starkdecay._tables.meta import as_mapping
from starkdecay._tables.origin import FILE

_ROWS_AT_A_TIME = 20_000
# Astropy splits the lines, and drops comments and blank ones, before it looks at quotation marks.
_UNSAFE_BREAK = re.compile(r"\n(?=\s*[#\n])|[\r\v\f\x1c-\x1e\x85\u2028\u2029]")


def write_ecsv(table: pd.DataFrame, stream: TextIO) -> None:
    """With commas, and all text in quotation marks, so that pandas takes no "#" for a comment."""
    units = table.attrs.get("units", {})
    specs, columns = [], {}
    for at, title in enumerate(table.columns):
        name = " ".join(str(cells.as_text(str(title))).split())
        column, unit = _without_unit(table.iloc[:, at])
        columns[name], datatype = _typed(cells.as_numbers(column))
        if not unit and datatype != "string":
            unit = units.get(title, attributes.unit_of(title))
        specs.append({"name": name, **({"unit": unit} if unit else {}), "datatype": datatype})
    meta = {key: value for key, value in table.attrs.items() if key != FILE}
    meta = json.loads(json.dumps(meta, default=lambda value: np.asarray(value).tolist()))
    header = {"delimiter": ",", "datatype": specs, **({"meta": meta} if meta else {})}
    text = yaml.safe_dump(header, sort_keys=False, default_flow_style=None, width=10**6)
    stream.writelines(f"# {line}\n" for line in ["%ECSV 1.0", "---", *text.splitlines()])
    stream.write(
        ",".join(name if name.isidentifier() else _quoted(name) for name in columns) + "\n"
    )
    for start in track(range(0, len(table), _ROWS_AT_A_TIME), "blocks"):
        parts = [_texts(column[start : start + _ROWS_AT_A_TIME]) for column in columns.values()]
        stream.writelines((",".join(row) or '""') + "\n" for row in zip(*parts, strict=True))


def _without_unit(column: pd.Series) -> tuple[pd.Series, str | None]:
    """A column of Astropy's quantities as numbers, and their unit."""
    unit = getattr(cells.first_filled(column), "unit", None)
    if unit is None or not all(hasattr(cell, "to_value") for cell in column.values):
        return column, None
    return pd.Series([cell.to_value(unit) for cell in column.values], dtype=float), str(unit)


def _typed(column: pd.Series) -> tuple[pd.Series, str]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object)
    column = column.convert_dtypes() if column.dtype == object else column
    kinds = {"b": "bool", "i": "int64", "u": "uint64", "f": "float64"}
    return column, kinds.get(column.dtype.kind, "string")


def _texts(column: pd.Series) -> list[str]:
    """Every digit of a number. A missing value is an empty cell, which Astropy masks."""
    blank = "nan" if isinstance(column.dtype, np.dtype) and column.dtype.kind == "f" else ""
    write = str if column.dtype.kind in "biuf" else lambda cell: _quoted(cells.as_text(str(cell)))
    pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
    return [blank if is_missing else write(cell) for cell, is_missing in pairs]


def _quoted(text: object) -> str:
    return '"' + _UNSAFE_BREAK.sub(" ", str(text)).replace('"', '""') + '"'


class _Loader(yaml.SafeLoader):
    """Reads Astropy's quantities as text with a unit, and passes over its other objects."""


def _tagged(loader: _Loader, tag: str, node: yaml.Node) -> object:
    if tag.startswith("!astropy.units") and isinstance(node, yaml.MappingNode):
        parts = loader.construct_mapping(node)
        scalars = (parts.get(key) for key in ("value", "unit"))
        return " ".join(str(part) for part in scalars if isinstance(part, str | int | float))
    return None


_Loader.add_multi_constructor("", _tagged)


@dataclass(frozen=True)
class Preamble:
    """What an ECSV file says above its table."""

    length: int  # in lines
    delimiter: str
    units: dict[str, str]
    meta: dict[str, Any]

    @classmethod
    def of(cls, lines: list[str]) -> Self | None:
        if not re.match(r"#\s*%ECSV", lines[0]):
            return None
        commented = list(itertools.takewhile(lambda line: line.startswith("#"), lines))
        text = "\n".join(line[2:] for line in commented[1:] if not line.startswith("##"))
        try:
            header = yaml.load(text, _Loader)
            units = {str(c["name"]): c["unit"] for c in header["datatype"] if c.get("unit")}
            meta = as_mapping(header.get("meta"))
            delimiter = header.get("delimiter", " ")
            if delimiter not in (" ", ",") or not all(isinstance(u, str) for u in units.values()):
                raise ValueError("it has a bad delimiter or unit")
        except (
            yaml.YAMLError,
            RecursionError,
            AttributeError,
            KeyError,
            TypeError,
            ValueError,
        ) as error:
            cause = " ".join(str(error).split())[:100]
            raise ValueError(f"its ECSV header cannot be read ({cause})") from None
        units = {name: unit for name, unit in units.items() if unit != attributes.unit_of(name)}
        return cls(len(commented), delimiter, units, meta)

    def masks(self, titles: list[str]) -> dict[int, int]:
        """For the position of each column that Astropy wrote with its mask, that of the mask."""
        serialized = as_mapping(self.meta.get("__serialized_columns__"))
        return {
            at: titles.index(f"{title}.mask")
            for at, title in enumerate(titles)
            if title in serialized and f"{title}.mask" in titles
        }
