"""The library's arguments, from a command's options."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import starkdecay as sd
from starkdecay._core.numbers import real_number
from starkdecay._tables.files import read_file

_CONDITIONS = ("temperature", "field", "magnetic_field", "angle")
_FIELD_UNITS = {"field": "V/cm", "magnetic_field": "T"}
_MOST_FIELDS = 2_500_000


def conditions(options: Namespace) -> dict[str, Any]:
    """The conditions as keywords. An option that was left out is absent.

    A table's own condition then counts, and the library can tell that no atom was named.
    """
    keywords: dict[str, Any] = {name: getattr(options, name, None) for name in _CONDITIONS}
    keywords["atom"] = _atom(options)
    for name, unit in _FIELD_UNITS.items():
        for value in () if keywords[name] is None else np.ravel(keywords[name]).tolist():
            real_number(f"--{name.replace('_', '-')}", value, unit)
    return {name: value for name, value in keywords.items() if value is not None}


def scan(options: Namespace) -> dict[str, Any]:
    """The conditions, with --steps equal steps from each field of a list to the next."""
    keywords, steps = conditions(options), options.steps
    lists = [name for name in _FIELD_UNITS if isinstance(keywords.get(name), list)]
    if steps is not None and not lists:
        raise ValueError("--steps needs the two ends of a map, as in --field 0 500")
    for name in lists if steps is not None else ():
        keywords[name] = stepped(keywords[name], steps)
    return keywords


def stepped(ends: Any, steps: int) -> Any:
    """The values `ends`, with so many equal steps from each to the next."""
    checked_steps(steps, max(len(ends) - 1, 1))
    return np.append(np.linspace(ends[:-1], ends[1:], steps, False, axis=1), ends[-1])


def checked_steps(steps: int, spans: int) -> int:
    most = _MOST_FIELDS // spans
    if not 1 <= steps <= most:
        raise ValueError(f"--steps must be from 1 to {most:,}, not {steps}")
    return steps


def state(options: Namespace) -> Any:
    """One `State`, or with --l one `Spherical`."""
    n, n1, mu, l, m = options.n, options.n1, options.mu, options.l, options.m
    needed = {"--n": n} | (
        {"--mu (or --n1)": mu if n1 is None else n1, "--m": m} if l is None else {}
    )
    if missing := [flag for flag, value in needed.items() if value is None]:
        raise ValueError(f"the state needs {' and '.join(missing)}")
    if l is not None:
        return sd.Spherical(n, l, m)
    return sd.State.from_mu(n, mu, m) if n1 is None else sd.State(n, n1, m)


def states(options: Namespace, *, enough: tuple[str, ...] = ("n",)) -> Any:
    """The table of --states; or one state; or every state that fits the numbers.

    The last needs a range of n, or numbers that are all among those that are `enough`.
    """
    named = [name for name in ("n", "n1", "mu", "l", "m") if getattr(options, name) is not None]
    if options.states is not None:
        if named:
            raise ValueError("give either --states, or one state by --n, --mu and --m")
        return read_table(options.states, options.encoding)
    if not isinstance(options.n, list) and not ("n" in named and set(named) <= set(enough)):
        return state(options)
    if options.l is None:
        table = sd.states(options.n, mu=options.mu, m=options.m)
        table = table if options.n1 is None else table[table["n1"] == options.n1]
    else:
        shells = [n for n in sorted(set(options.n)) if not 0 < n <= options.l]
        table = pd.DataFrame({name: getattr(options, name) for name in named} | {"n": shells})
    if table.empty:
        raise ValueError("no state of these shells has those quantum numbers")
    return table.reset_index(drop=True)


def read_table(name: str, encoding: str | None = None) -> pd.DataFrame:
    """The table of states in this file; "-" is standard input."""
    if name == "-":
        return read_file(sys.stdin.buffer, name, encoding)
    with Path(name).open("rb") as file:
        return read_file(file, name, encoding)


def _atom(options: Namespace) -> sd.Atom | str | None:
    core = {name: getattr(options, name, None) for name in ("charge", "mass", "spin", "moment")}
    if not (core := {name: value for name, value in core.items() if value is not None}):
        return options.atom
    if options.atom:
        raise ValueError(
            "give either --atom, or the core's own numbers such as --charge and --mass"
        )
    return sd.Atom(**core)
