"""Each command's arguments. Nothing here loads NumPy, so help comes at once."""

import argparse
import re
from collections.abc import Sequence
from typing import NoReturn

from starkdecay import __version__
from starkdecay._cli.arguments import builds, levels, populations, queries


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        # "argument --field/--fields: must be" reads better as "--field must be".
        message = re.sub(r"^argument (--[\w-]+)\S*: (?=must |is )", r"\1 ", message)
        raise ValueError(f"{message} (see {self.prog} --help)")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="starkdecay", description="Lifetimes and decay of hydrogenic Stark states.")
    top.add_argument("--version", action="version", version=f"starkdecay {__version__}")
    commands = top.add_subparsers(metavar="COMMAND", required=True)

    def command(name: str, run: str, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(run=run)
        # Or else argparse takes values such as -20C and -1..1 for options.
        sub._negative_number_matcher = re.compile(r"-\.?\d")
        return sub

    for group in (queries, levels, populations, builds):
        group.add(command)
    return top


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """A command may be spelled as its function is, with underscores."""
    return parser().parse_args(
        [*(word.replace("_", "-") for word in arguments[:1]), *arguments[1:]]
    )
