"""The commands that follow atoms through many steps."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import starkdecay as sd
from starkdecay._api.kinetics.sample import MAX_START_N, check_names
from starkdecay._api.kinetics.times import MAX_TIME_S, MAX_TIMES, TimeSteps
from starkdecay._cli import given, output
from starkdecay._core.state import principal_number


def cascade(options: Namespace) -> None:
    function = sd.cascade_lines if options.lines else sd.cascade
    conditions = given.conditions(options)
    table = function(_start(options, "a cascade"), **conditions)
    end = "the ground state" + " or ionization" * bool(table.attrs.get("field_V_per_cm"))
    footing = f"Mean time to {end} {table.attrs['mean_time_s']:.6g} s"
    if share := table.attrs.get("time_share_of_2s"):
        footing += f", of which {100 * share:.3g}% is spent in 2s"
    if options.field is not None and not options.magnetic_field:
        table = output.with_shifts(options, table, "mean_time_s", "ionized", "l")
    ranked_by = "photons" if options.lines else "probability"
    output.report(options, table, footing=f"{footing}.", ranked_by=ranked_by)


def evolve(options: Namespace) -> None:
    conditions, times = given.conditions(options), _times(options)
    start, watch = _start(options, "evolve"), _watched_tables(options)
    table = sd.evolve(
        start, times, **conditions, watch=watch, samples=options.samples, seed=options.seed
    )
    if not options.magnetic_field:
        table = output.with_shifts(options, table, *watch)
    footing = "same_shell includes initial, and below includes ground. --format csv has each shell."
    output.report(options, table, footing=footing, readable=_brief(table))


def _start(options: Namespace, work: str) -> Any:
    if options.n is not None:  # before the states of a huge shell are listed
        principal_number(np.max(options.n), MAX_START_N, work)
    return given.states(options)


def _watched_tables(options: Namespace) -> dict[str, pd.DataFrame]:
    files: dict[str, str] = {}
    for text in options.watch:
        is_named = "=" in text and not Path(text).is_file()
        name, file = text.split("=", 1) if is_named else (Path(text).stem, text)
        if name in files:
            raise ValueError(f"--watch: two sets are called {name!r}: write NAME=FILE")
        if not file or (file == "-" and "-" in (options.states, *files.values())):
            raise ValueError(f"--watch {text}: name a file, since standard input is read only once")
        files["watched" if text == "-" else name] = file
    check_names(files, "same_shell|above|below|ground|stark_shift_(eV|GHz)")
    return {name: given.read_table(file, options.encoding) for name, file in files.items()}


def _times(options: Namespace) -> list[float] | TimeSteps:
    if not 1 <= options.steps < MAX_TIMES:
        raise ValueError(f"--steps must be from 1 to {MAX_TIMES - 1}, not {options.steps}")
    if options.times:
        if options.log or options.first is not None:
            raise ValueError("--times lists every time, so it goes with neither --log nor --from")
        return options.times
    last = MAX_TIME_S
    for flag, time in (("--until", options.until), ("--from", options.first)):
        if time is not None and not 0 <= time <= last:
            raise ValueError(f"{flag} must be from 0 to {last:g} s, not {time:g}")
        last = last if time is None else time
    return TimeSteps(options.first, options.until, options.steps, options.log)


def _brief(table: pd.DataFrame) -> pd.DataFrame:
    """The readable table of `evolve`, with the shells summed above, at and below the start."""
    lowest, highest = table.attrs["initial_shells"]
    shells = table.loc[:, "shell_1":"higher_shells"].to_numpy()
    groups = {
        "same_shell": shells[:, lowest - 1 : highest].sum(axis=1),
        "above": shells[:, highest:].sum(axis=1),
        "below": shells[:, : lowest - 1].sum(axis=1),
        "ground": shells[:, 0],
    }
    brief = table[["time_s", "initial"]].assign(**groups).join(table.loc[:, "ionized":])
    shares = brief.columns.drop(["time_s", "stark_shift_eV", "stark_shift_GHz"], errors="ignore")
    brief[shares] = brief[shares].map(_shortened)
    return brief


def _shortened(population: Any) -> float:
    """Rounded to print in 8 characters, so that a row fits in 80."""
    return round(population, 6) if population >= 1e-3 else float(f"{population:.3g}")
