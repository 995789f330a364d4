"""The commands about levels with spin."""

import argparse

from starkdecay._cli.arguments.shared import SEVERAL, Command, query, scan
from starkdecay._cli.arguments.values import number, quantity, whole, wholes
from starkdecay._core.number_text import after_number


def add(command: Command) -> None:
    text = "Every level of a shell with spin, in electric and magnetic fields."
    _add_spin(query(command("levels", "levels:levels", text), None, state=False, field=False))

    text = "The polarized lines between the levels of two shells, in electric and magnetic fields."
    sub = command("spectrum", "levels:spectrum", text)
    _add_spin(query(sub, None, state=False, warm=False, field=False))
    flags = "--to-n", "--n-final"
    sub.add_argument(*flags, type=whole, required=True, metavar="N", help="the other shell")
    text = "the detector's direction in degrees, which adds the Stokes vector"
    sub.add_argument(
        "--view", type=quantity("deg"), nargs=2, metavar=("POLAR", "AZIMUTH"), help=text
    )
    for flag, shell in (("--level", "--n"), ("--level-final", "--to-n")):
        text = f"only these rows of the levels of {shell}, counted from 0"
        sub.add_argument(flag, type=wholes, metavar="ROW", help=text, **SEVERAL)
    text = "plot the profile for this full width of the instrument, such as 20GHz or 0.05nm"
    sub.add_argument("--width", type=_width, metavar="GHZ", help=text)


def _add_spin(sub: argparse.ArgumentParser) -> None:
    scan(sub, magnetic=True)
    text = "between the two fields (default: 0)"
    sub.add_argument("--angle", type=quantity("deg"), metavar="DEGREES", help=text)
    sub.add_argument("--hyperfine", action="store_true", help="include the core's spin")
    text = "of any other core, for --hyperfine"
    sub.add_argument("--spin", "--core-spin", type=number, help=text)
    sub.add_argument("--moment", "--core-moment", type=number, help=f"{text}, in nuclear magnetons")


def _width(text: str) -> float | str:
    """A unit is left to the picture, which knows the line's wavelength."""
    return text if after_number(text) else number(text)
