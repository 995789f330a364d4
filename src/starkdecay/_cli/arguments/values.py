"""The kinds of value that options take."""

import os
import re
from argparse import Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from starkdecay._core.unit_text import from_text

PLOT_FORMATS = (".png", ".pdf", ".svg")
_LONGEST_RANGE = 1_000_000
_RANGE = re.compile(r"(-?\d+)\s*(?:-|–|\.\.|:)\s*(-?\d+)(?::(\d+))?")


def whole(text: str) -> int:
    """A whole number, which may be written 20.0 or 1e5."""
    with suppress(ArithmeticError):
        number = Decimal(text.replace("−", "-"))
        if number.is_finite() and number == number.to_integral_value() and number.adjusted() < 100:
            return int(number)
    raise ArgumentTypeError(f"must be a whole number, not {text!r}")


def count(text: str) -> int:
    if (number := whole(text)) < 0:
        raise ArgumentTypeError(f"must be 0 or more, not {number}")
    return number


def wholes(text: str) -> list[int]:
    """Whole numbers and ranges, between commas. 10-19, 10..19 and 10:19:3 include both ends."""
    numbers: list[int] = []
    for part in text.split(","):
        if match := _RANGE.fullmatch(part.strip()):
            first, last, step = (whole(number or "1") for number in match.groups())
            if not (step and 0 <= last - first < _LONGEST_RANGE):
                raise ArgumentTypeError(f"must be a rising range, such as 10-19, not {part!r}")
            numbers += range(first, last + 1, step)
        else:
            numbers.append(whole(part))
    return numbers


def one_shell(text: str) -> int:
    if len(shells := wholes(text)) > 1:
        raise ArgumentTypeError(f"this command is about one state or shell, not the range {text}")
    return shells[0]


def quantity(unit: str) -> Callable[[str], float]:
    """A number in `unit`, or followed by a unit of the same kind."""

    def read(text: str) -> float:
        with suppress(ValueError):
            return float(text)
        if (number := from_text(text, unit)) is None:
            raise ArgumentTypeError(f"must be a number in {unit}, or a unit like it, not {text!r}")
        return number

    return read


def plot_path(text: str) -> Path:
    """Checked before any work starts."""
    path = Path(text)
    if path.suffix.lower() not in PLOT_FORMATS:
        raise ArgumentTypeError(f"the name must end in {', '.join(PLOT_FORMATS)}, not {path.name}")
    if not path.parent.is_dir():
        raise ArgumentTypeError(f"there is no folder {path.parent}")
    if path.is_dir():
        raise ArgumentTypeError(f"{path} is a folder")
    if not all(os.access(place, os.W_OK) for place in (path.parent, path) if place.exists()):
        raise ArgumentTypeError(f"there is no permission to write {path}")
    return path


class OneOrMany(Action):
    """Stores one value as itself, and several as a list."""

    def __call__(self, _: ArgumentParser, options: Namespace, values: Any, __: Any = None) -> None:
        flat = [item for part in values for item in (part if isinstance(part, list) else [part])]
        setattr(options, self.dest, flat if flat[1:] else flat[0])
