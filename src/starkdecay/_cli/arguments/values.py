"""The kinds of value that options take."""

import math
import os
import re
from argparse import Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from starkdecay._core.number_text import NumberError, read_number, read_whole
from starkdecay._core.unit_text import read_quantity

_Value = TypeVar("_Value")
PLOT_FORMATS = (".png", ".pdf", ".svg")
_LONGEST_RANGE = 1_000_000
_RANGE = re.compile(r"(-?\d+)\s*(?:-|–|\.\.|:)\s*(-?\d+)(?::(\d+))?")


def whole(text: str) -> int:
    """A whole number, which may be written 20.0 or 1e5."""
    return _read(read_whole, text)


def number(text: str) -> float:
    return float(_read(read_number, text))


def count(text: str) -> int:
    if (value := whole(text)) < 0:
        raise ArgumentTypeError(f"must be 0 or more, not {value}")
    return value


def wholes(text: str) -> list[int]:
    """Whole numbers and ranges, between commas. 10-19, 10..19 and 10:19:3 include both ends."""
    numbers: list[int] = []
    for part in text.split(","):
        if match := _RANGE.fullmatch(part.strip()):
            first, last, step = (whole(digits or "1") for digits in match.groups())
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
    return lambda text: _read(partial(read_quantity, unit=unit), text)[0]


def mass(text: str) -> float:
    """A fixed core has an infinite mass."""
    return math.inf if text.lower() in ("inf", "infinity") else quantity("m_e")(text)


def _read(read: Callable[[str], _Value], text: str) -> _Value:
    # Here 10,20 is more likely two values, as it is for --n, than the decimal 10.2.
    if re.search(r"\d,\d", text) and not re.search(r"\d\.\d", text):
        raise ArgumentTypeError(
            f"{text!r} may be one number or several: write a decimal point, "
            "and put spaces between the values of a list"
        )
    try:
        return read(text)
    except NumberError as error:
        raise ArgumentTypeError(str(error)) from None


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
