"""Tables as text, CSV or JSON, and as pictures."""

import io
import json
import math
import sys
from argparse import Namespace
from contextlib import nullcontext
from typing import Any

import pandas as pd

from starkdecay._cli.readable import print_readable
from starkdecay._core.heading import heading
from starkdecay._core.progress import meter
from starkdecay._figures.loading import load_matplotlib
from starkdecay._tables.cells import as_text
from starkdecay._tables.ecsv import write_ecsv


def report(
    options: Namespace,
    table: pd.DataFrame,
    *,
    subject: str | None = None,
    preface: str = "",
    footing: str = "",
    ranked_by: str = "",
    readable: pd.DataFrame | None = None,
) -> None:
    """Draw a function's table for --plot, and print it.

    The keywords shape the readable table alone: `readable` stands in for it, and --top keeps the
    rows that are largest in the column `ranked_by`.
    """
    if options.plot:
        _plot(options, table)
    has_subscripts = table.attrs.get("function") in ("levels", "spectrum")
    if isinstance(sys.stdout, io.TextIOWrapper) and (options.format != "table" or has_subscripts):
        sys.stdout.reconfigure(encoding="utf-8")
    shown = table if readable is None else readable
    if ranked_by and options.format == "table":
        shown = shown.sort_values(ranked_by, ascending=False, kind="stable")
        if 0 < (top := options.top) < len(shown):
            footing = f"The largest {top} of {len(shown)} rows; --top 0 shows all. {footing}"
            shown = shown.head(top)
    with meter(1) if _prints_to_file() else nullcontext():
        if options.format == "table":
            print_readable(shown, preface + heading(table, subject), footing.strip())
        else:
            print_data(table, options.format)


def _plot(options: Namespace, table: pd.DataFrame) -> None:
    load_matplotlib()
    from starkdecay._figures.plot import save_plot  # Matplotlib is slow to load

    with meter(1):
        save_plot(table, options.plot, width=getattr(options, "width", None))


def _prints_to_file() -> bool:
    """Whether the rows go to a file, where a progress bar cannot get in their way."""
    return not sys.stdout.isatty() and sys.stdout.seekable()


def with_shifts(options: Namespace, table: pd.DataFrame, *last: str) -> pd.DataFrame:
    """A command prints the Stark shifts even for --field 0, and ahead of the columns `last`."""
    if options.field == 0 and options.l is None and "stark_shift_eV" not in table:
        # A channel with no one final state has no one photon.
        zero = 0.0 * table["n1_final"].astype(float) if "n1_final" in table else 0.0
        table = table.assign(stark_shift_eV=zero, stark_shift_GHz=zero)
    moved = [name for name in last if name in table and "stark_shift_eV" in table]
    return table[[*table.columns.drop(moved), *moved]] if moved else table


def print_data(table: pd.DataFrame, form: str) -> None:
    """Every row and every digit, as "csv", "json" or "ecsv"."""
    if form == "ecsv":
        write_ecsv(table, sys.stdout)
        return
    if form == "csv":
        safe = table.apply(lambda c: c.map(as_text) if _holds_text(c) else c)
        header = [as_text(name) for name in table.columns]
        safe.to_csv(sys.stdout, index=False, header=header, lineterminator="\n")
        return
    print("[", end="")
    for index, row in enumerate(table.astype(object).itertuples(index=False, name=None)):
        record = json.dumps(dict(zip(table.columns, map(_json_value, row), strict=True)))
        print("," * bool(index), record, sep="\n", end="")
    print("\n]")


def _holds_text(column: pd.Series) -> bool:
    return column.dtype == object or isinstance(column.dtype, pd.StringDtype)


def _json_value(value: Any) -> object:
    # JSON has no infinity, and both Python's float and JavaScript's Number read this text.
    return None if pd.isna(value) else "Infinity" if value == math.inf else value
