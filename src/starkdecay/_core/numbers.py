"""The checks on every number that a user passes in."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.number_text import after_number
from starkdecay._core.units import magnitude


def as_float(value: object) -> float:
    """A real number of any width as Python's own, and anything else as NaN."""
    if not isinstance(value, Real) or isinstance(value, bool):
        return math.nan
    try:
        return float(value) + 0.0
    except OverflowError:
        return math.nan


def is_list(value: object) -> bool:
    """Whether an argument holds several values, or may."""
    return np.iterable(value) and not isinstance(value, str | bytes)


def one_of(**spellings: Any) -> Any:
    """The value of an argument that has several names; None if it was left out."""
    given = [name for name, value in spellings.items() if value is not None]
    if given[1:]:
        raise TypeError(f"give either {' or '.join(given)}: they are one argument")
    return spellings[given[0]] if given else None


def whole_number(name: str, value: object) -> int:
    """Return `value` as an int. 20.0 passes; 20.5, "20" and True do not."""
    number = magnitude(name, value, "")
    if isinstance(number, Integral) and not isinstance(number, bool):
        return int(number)
    if as_float(number).is_integer():
        return int(float(number))
    raise ValueError(f"{name} must be a whole number, not {value!r}")


def real_number(
    name: str, value: object, unit: str, low: float = 0, high: float = math.inf
) -> float:
    """Return `value` as a finite float from `low` to `high`, in `unit` if it has one of its own."""
    if unit and isinstance(value, str) and after_number(value) == "":
        raise ValueError(
            f"{name} must be a number in {unit}, or text that ends in its unit, not {value!r:.80}"
        )
    number = as_float(magnitude(name, value, unit))
    if not (math.isfinite(number) and low <= number <= high):
        span = f"{low:g} or more" if high == math.inf else f"from {low:,.10g} to {high:,.10g}"
        if unit:
            span += f", in {unit}" if high == math.inf else f" {unit}"
        raise ValueError(
            f"{name} must be {'one value' if is_list(value) else span}, not {value!r:.80}"
        )
    return number


def real_numbers(
    name: str, values: object, unit: str, *, most: int, low: float = 0, high: float = math.inf
) -> Floats:
    """Return one number, or a flat list of up to `most`, as an array of `real_number`s."""
    wrong_shape = ValueError(f"{name} must be a flat list of 1 to {most:,} numbers")
    if isinstance(values, range | list | tuple) and values[most:]:
        raise wrong_shape
    plain = magnitude(name, values, unit)
    try:
        numbers = np.atleast_1d(np.asarray(plain, dtype=float))
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a list of numbers, in {unit}") from None
    if numbers.ndim != 1 or not 1 <= len(numbers) <= most:
        raise wrong_shape
    for extreme in (numbers.min(), numbers.max()):
        real_number(name, float(extreme), unit, low, high)
    return numbers + 0.0
