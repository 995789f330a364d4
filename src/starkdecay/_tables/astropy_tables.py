"""Astropy's `Table` and `QTable` as a DataFrame. Astropy is loaded only by whoever made one."""

import sys
from typing import Any

import numpy as np
import pandas as pd

from starkdecay._core.attributes import unit_of
from starkdecay._tables.meta import apply_meta, as_mapping


def is_astropy_table(value: object) -> bool:
    module = sys.modules.get("astropy.table")
    return module is not None and isinstance(value, module.Table)


def from_astropy(source: Any) -> pd.DataFrame:
    """Unlike `Table.to_pandas`, this keeps the units and `meta`. A masked cell is blank."""
    table = pd.DataFrame(index=range(len(source)))
    for name in source.colnames:
        table[name] = _cells(source[name], name)
    apply_meta(table, as_mapping(source.meta), "the table's meta")
    return table


def _cells(column: Any, name: str) -> Any:
    """A column with a unit becomes quantities, unless its name gives that unit, as ours do."""
    if not isinstance(column, np.ndarray) or column.ndim > 1 or column.dtype.names:
        return np.fromiter(column, object, len(column))  # times, coordinates, arrays or records
    values, unit = np.array(column), getattr(column, "unit", None)
    mask = np.broadcast_to(getattr(column, "mask", False), len(values))
    # FITS holds text as bytes, and numbers in a byte order that pandas refuses.
    values = values.astype(str if values.dtype.kind == "S" else values.dtype.newbyteorder("="))
    if unit is None or unit == (unit_of(name) or ""):
        return pd.Series(values).convert_dtypes().mask(mask) if mask.any() else values
    if values.dtype.kind in "iuf":
        values = values << unit
    else:
        values = np.array([f"{cell} {unit}" for cell in values])
    if not mask.any():
        return values
    cells = (None if is_masked else cell for cell, is_masked in zip(values, mask, strict=True))
    return np.fromiter(cells, object, len(values))
