"""The arguments of each command, and the one place where an error becomes a line of text."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from starkdecay import __version__
from starkdecay._atom import ATOMS
from starkdecay._cli import builds, queries
from starkdecay._cli.output import PLOT_FORMATS
from starkdecay._methods import Feature, offering
from starkdecay._progress import showing_progress

_BAD_INPUT, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        options = parser().parse_args(arguments)
        with showing_progress():
            status = options.run(options) or 0
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as under `| head`; Python would complain again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ValueError as error:
        return _refuse(str(error))
    except KeyboardInterrupt:
        return _INTERRUPTED


def _refuse(message: str) -> int:
    print(f"starkdecay: error: {' '.join(message.splitlines())}", file=sys.stderr)
    return _BAD_INPUT


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="starkdecay", description="Radiative decay of hydrogenic Stark states.")
    top.add_argument("--version", action="version", version=f"starkdecay {__version__}")
    commands = top.add_subparsers(metavar="COMMAND", required=True)

    def command(run: Callable[[argparse.Namespace], int | None]) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            run.__name__, help=run.__doc__, description=run.__doc__, allow_abbrev=False
        )
        sub.set_defaults(run=run)
        return sub

    sub = _query(command(queries.lifetime), "manifold", plot=False)
    sub.add_argument("--states", metavar="FILE", help="a table of states; - is standard input")
    sub.add_argument("--encoding", help="the code page of that table, if it is not Unicode")
    _query(command(queries.rates), "shell_rates")
    _query(command(queries.branching), "squared_dipoles", long=True)
    _query(command(queries.manifold), "manifold", state=False)
    sub = _query(command(queries.cascade), None, warm=False, long=True)
    sub.add_argument("--lines", action="store_true", help="the photon yield of each line instead")
    sub = _query(command(queries.evolve), None)
    when = sub.add_mutually_exclusive_group()
    when.add_argument("--times", type=float, nargs="+", metavar="S", help="times in seconds")
    when.add_argument("--until", type=float, metavar="S", help="the end (default: 5 lifetimes)")
    sub.add_argument("--steps", type=int, default=20, help="equal steps to the end (default: 20)")
    sub.add_argument("--samples", type=int, default=100_000, help="atoms (default: 100000)")
    sub.add_argument("--seed", type=int, default=0, help="of the random numbers (default: 0)")

    sub = command(builds.paper)
    sub.add_argument("targets", nargs="*", help="all (the default), extensions or survey")
    sub.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to build")
    sub.add_argument("--config", type=Path, metavar="FILE", help="YAML, over the paper's config")
    sub.add_argument("--cores", default="all", metavar="N", help="(default: all)")
    sub.add_argument("--profile", help="slurm, or the folder of a Snakemake profile")
    sub = command(builds.verify)
    sub.add_argument("folder", type=Path, nargs="?", default=Path(), metavar="DIR")
    sub.add_argument(
        "--renew-baseline", action="store_true", help="make this build's tables the baseline"
    )
    return top


def _query(
    sub: argparse.ArgumentParser,
    methods: Feature | None,
    *,
    state: bool = True,
    warm: bool = True,
    plot: bool = True,
    long: bool = False,
) -> argparse.ArgumentParser:
    sub.set_defaults(method="quantum", temperature=0.0, plot=None, top=0)
    sub.add_argument("--n", type=whole, required=not state, help="principal quantum number")
    if state:
        which = sub.add_mutually_exclusive_group()
        which.add_argument("--mu", "--k", type=whole, help="electric quantum number, n1 - n2")
        which.add_argument("--n1", type=whole, help="parabolic quantum number, in place of --mu")
        sub.add_argument("--m", type=whole, help="azimuthal quantum number")
    sub.add_argument("--atom", help=f"{', '.join(ATOMS)} (default: H_inf)")
    sub.add_argument("--charge", type=float, help="of any other core, in e")
    sub.add_argument("--mass", type=float, help="of any other core, in electron masses")
    if warm:
        sub.add_argument("--temperature", type=float, metavar="K", help="of blackbody radiation")
    if methods:
        sub.add_argument("--method", type=str.lower, choices=offering(methods))
    sub.add_argument("--field", type=float, metavar="V/CM", help="adds the linear Stark shift")
    sub.add_argument("--format", type=str.lower, choices=["table", "csv", "json"], default="table")
    if long:
        text = "rows of a readable table, largest first; 0 is all (default: 20)"
        sub.add_argument("--top", type=int, default=20, metavar="N", help=text)
    if plot:
        sub.add_argument("--plot", type=Path, metavar="FILE", help=", ".join(PLOT_FORMATS))
    return sub


def whole(text: str) -> int:
    number = float(text.replace("−", "-"))
    if not number.is_integer():
        raise argparse.ArgumentTypeError(f"must be a whole number, not {text!r}")
    return int(number)
