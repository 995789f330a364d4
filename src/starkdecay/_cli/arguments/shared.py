"""The arguments that several commands take."""

import argparse
from collections.abc import Callable
from typing import Any, TypeAlias

from starkdecay._cli.arguments.values import (
    PLOT_FORMATS,
    OneOrMany,
    count,
    mass,
    one_shell,
    plot_path,
    quantity,
    whole,
    wholes,
)
from starkdecay._core.atom_records import RECORDS

# The library's own list would load NumPy. A test keeps this one in step with it.
METHODS = {
    "manifold": ["quantum", "classical", "fitted", "simple", "midpoint", "wkb"],
    "shell_rates": ["quantum", "classical", "midpoint", "wkb"],
    "l_weights": ["quantum", "classical", "wkb"],
    "squared_dipoles": ["quantum", "midpoint"],
}
_CHOICES = METHODS | {"map": ["quantum", "classical"]}
SEVERAL: dict[str, Any] = {"nargs": "+", "action": OneOrMany}
# Adds a command, given its name, its "module:function" in _cli, and its help.
Command: TypeAlias = Callable[[str, str, str], argparse.ArgumentParser]


def query(
    sub: argparse.ArgumentParser,
    methods: str | None,
    *,
    state: bool = True,
    l: bool = False,
    many: bool = False,
    atom: bool = True,
    warm: bool = True,
    field: bool = True,
    magnetic: bool = False,
    long: bool = False,
) -> argparse.ArgumentParser:
    """`many` allows a range of n, and with `state` a file of states. `long` adds --top."""
    sub.set_defaults(method="quantum", temperature=None, field=None, top=0)
    sub.set_defaults(atom=None, charge=None, mass=None, l=None, states=None)
    _add_state(sub, state, l, many)
    if atom:
        sub.add_argument("--atom", help=f"{', '.join(RECORDS)} (default: H_inf)")
        sub.add_argument("--charge", type=quantity("e"), help="of any other core, in e")
        sub.add_argument("--mass", type=mass, help="of any other core, in electron masses")
    if warm:
        text = "of blackbody radiation"
        sub.add_argument("--temperature", type=quantity("K"), metavar="K", help=text)
    if methods:
        sub.add_argument("--method", type=str.lower, choices=_CHOICES[methods])
    if field:
        text = "a static electric field, such as 500 or 2kV/cm"
        sub.add_argument("--field", type=quantity("V/cm"), metavar="V/CM", help=text)
    if magnetic:
        text = "a static magnetic field, such as 1 or 130G"
        sub.add_argument("--magnetic-field", type=quantity("T"), metavar="T", help=text)
    formats = ["table", "csv", "json", "ecsv"]
    sub.add_argument("--format", type=str.lower, choices=formats, default="table")
    if long:
        text = "rows of a readable table, largest first; 0 is all (default: 20)"
        sub.add_argument("--top", type=count, default=20, metavar="N", help=text)
    sub.add_argument("--plot", type=plot_path, metavar="FILE", help=", ".join(PLOT_FORMATS))
    return sub


def scan(sub: argparse.ArgumentParser, *, magnetic: bool = False) -> argparse.ArgumentParser:
    """Fields that may be lists."""
    flags, text = ("--field", "--fields"), "a static electric field, such as 2kV/cm, or several"
    sub.add_argument(*flags, type=quantity("V/cm"), metavar="V/CM", help=text, **SEVERAL)
    if magnetic:
        text = "a static magnetic field, such as 130G, or several"
        sub.add_argument("--magnetic-field", type=quantity("T"), metavar="T", help=text, **SEVERAL)
    text = "equal steps from each field of a list to the next (default: 1)"
    sub.add_argument("--steps", type=whole, metavar="N", help=text)
    return sub


def _add_state(sub: argparse.ArgumentParser, state: bool, l: bool, many: bool) -> None:
    kind = {"type": wholes, **SEVERAL} if many else {"type": one_shell}
    text = "principal quantum number" + ", or several, such as 10-19" * many
    sub.add_argument("--n", required=not state, help=text, **kind)
    if not state:
        return
    which = sub.add_mutually_exclusive_group()
    which.add_argument("--mu", "--k", type=whole, help="electric quantum number, n1 - n2")
    which.add_argument("--n1", type=whole, help="parabolic quantum number, in place of --mu")
    if l:
        which.add_argument("--l", type=whole, help="for a spherical state; --m is then optional")
    sub.add_argument("--m", type=whole, help="azimuthal quantum number")
    if many:
        text = "a table of states, as text or a workbook; - is standard input"
        sub.add_argument("--states", metavar="FILE", help=text)
        sub.add_argument("--encoding", help="the code page of a table that is not Unicode")
