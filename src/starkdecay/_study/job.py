"""What every script in scripts/ shares: its arguments, and the receipt that it leaves.

A receipt holds the hashes of a job's outputs as the job wrote them. The manifest is made
from receipts, so it never vouches for a file that was edited afterwards.
"""

import gc
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from starkdecay._files import sha256, write_text
from starkdecay._study.store import read_hdf5, write_csv, write_hdf5


@dataclass(frozen=True)
class Job:
    settings: dict[str, Any]
    _inputs: dict[str, str | list[str]]
    outputs: dict[str, Path]

    def input(self, name: str) -> Path:
        (path,) = self.inputs(name)
        return path

    def inputs(self, name: str) -> list[Path]:
        paths = self._inputs[name]
        return [Path(paths)] if isinstance(paths, str) else [Path(path) for path in paths]

    def load(self, name: str) -> pd.DataFrame:
        """The one table in an HDF5 input."""
        (table,) = read_hdf5(self.input(name)).values()
        return table

    def store(self, **tables: pd.DataFrame) -> None:
        """Write the tables into the output `data`, and each into a CSV output of its name."""
        if "data" in self.outputs:
            write_hdf5(self.outputs["data"], tables)
        for name in tables.keys() & self.outputs.keys():
            write_csv(self.outputs[name], tables[name])


@contextmanager
def running() -> Iterator[Job]:
    """The job that the command line describes. `snakemake -p` prints such a line."""
    if len(sys.argv) != 3:
        sys.exit(f"usage: {sys.argv[0]} FILES_JSON SETTINGS_JSON (as `snakemake -p` prints them)")
    gc.freeze()  # or the collector keeps walking the imported modules
    files, settings = map(json.loads, sys.argv[1:])
    outputs = {name: Path(path) for name, path in files["output"].items()}
    receipt = outputs.pop("receipt", None)
    yield Job(settings, files["input"], outputs)
    if receipt:
        hashes = {path.as_posix(): sha256(path) for path in outputs.values()}
        write_text(receipt, json.dumps(hashes, indent=1) + "\n")
