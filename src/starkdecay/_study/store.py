"""Tables on disk: HDF5 with units and a format version, and CSV."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import h5py
import pandas as pd

from starkdecay._core.files import replacing

FORMAT_VERSION = 1
Tables = dict[str, pd.DataFrame]

# A column's name ends in its unit. The first match wins; no match is a pure number.
_UNITS = {
    "_per_s": "1/s",
    "_s": "s",
    "_eV": "eV",
    "_per_bohr": "1/bohr",
    "_bohr": "bohr",
    "_GHz": "GHz",
    "_debye": "D",
    "_K": "K",
    "_T": "T",
    "_V_per_cm": "V/cm",
}


def write_hdf5(path: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    """A group for each table, and in it a dataset for each column."""
    with replacing(path) as scratch, h5py.File(scratch, "w") as file:
        file.attrs["format_version"] = FORMAT_VERSION
        for name, table in tables.items():
            group = file.create_group(name)
            group.attrs["columns"] = list(table.columns)
            for column in table.columns:
                values = table[column].to_numpy()
                values = values.astype("S") if values.dtype == object else values
                unit = next((u for end, u in _UNITS.items() if column.endswith(end)), "1")
                group.create_dataset(column, data=values).attrs["units"] = unit


def read_hdf5(path: Path) -> Tables:
    with h5py.File(path, "r") as file:
        version = file.attrs.get("format_version")
        if version != FORMAT_VERSION:
            raise ValueError(
                f"{path} has format version {version}; this release reads version 1. "
                "Open it with the release that wrote it"
            )
        return {
            name: pd.DataFrame(
                {column: _values(group[column]) for column in group.attrs["columns"]}
            )
            for name, group in file.items()
        }


def load(path: str) -> pd.DataFrame:
    """The one table in an HDF5 file."""
    (table,) = read_hdf5(Path(path)).values()
    return table


def store(outputs: Mapping[str, str], **tables: pd.DataFrame) -> None:
    """Write the tables into a rule's output `data`, and each into a CSV output of its name."""
    for name, path in outputs.items():
        if name == "data":
            write_hdf5(Path(path), tables)
        elif name in tables:
            write_csv(Path(path), tables[name])


def _values(dataset: h5py.Dataset) -> object:
    return dataset[:].astype(str) if dataset.dtype.kind == "S" else dataset[:]


def write_csv(path: Path, table: pd.DataFrame | Iterable[pd.DataFrame]) -> None:
    """Write a table, or its parts in turn. Numbers keep every digit; NaN is left blank."""
    parts = [table] if isinstance(table, pd.DataFrame) else table
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        for index, part in enumerate(parts):
            part.to_csv(file, index=False, header=index == 0, lineterminator="\n")
