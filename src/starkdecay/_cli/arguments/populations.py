"""The commands that follow atoms through many steps."""

import argparse
from typing import Any

from starkdecay._cli.arguments.shared import Command, query
from starkdecay._cli.arguments.values import quantity, whole


def add(command: Command) -> None:
    text = "The states passed on the way down at 0 K, and the time spent in each."
    sub = _query(command("cascade", "populations:cascade", text), warm=False, long=True)
    sub.add_argument("--lines", action="store_true", help="the photon yield of each line instead")

    text = "The populations against time, with repopulation and ionization."
    sub = _query(command("evolve", "populations:evolve", text))
    text = "add the population of the states in FILE as a column; may be repeated"
    sub.add_argument("--watch", action="append", default=[], metavar="[NAME=]FILE", help=text)
    times = sub.add_argument_group("times", "In seconds, or with a unit, as in 10us.")
    time: dict[str, Any] = {"type": quantity("s"), "metavar": "S"}
    when = times.add_mutually_exclusive_group()
    when.add_argument("--times", nargs="+", help="each of the times", **time)
    when.add_argument("--until", help="the last (default: 5 lifetimes)", **time)
    text = "the first (default: 0, or with --log 1e-4 of the last)"
    times.add_argument("--from", dest="first", help=text, **time)
    times.add_argument("--steps", type=whole, default=20, help="between them (default: 20)")
    times.add_argument("--log", action="store_true", help="steps of equal ratio")
    sampling = sub.add_argument_group(
        "sampling", "Unused where the answer is exact, as at 0 K up to n=60."
    )
    sampling.add_argument("--samples", type=whole, default=100_000, help="atoms (default: 1e5)")
    sampling.add_argument(
        "--seed", type=whole, default=0, help="of the random numbers (default: 0)"
    )


def _query(sub: argparse.ArgumentParser, **kinds: bool) -> argparse.ArgumentParser:
    query(sub, None, l=True, many=True, magnetic=True, **kinds)
    sub.epilog = (
        "--n alone starts with every state of those shells, in equal shares. "
        "A table of states may have a column weight."
    )
    return sub
