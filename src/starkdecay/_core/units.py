"""Conversion of values that carry a unit of their own, so that no unit is ever dropped."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np

from starkdecay._core.number_text import NumberError
from starkdecay._core.unit_text import read_quantity

_PINT_NAMES = {"": "dimensionless", "e": "elementary_charge", "m_e": "electron_mass"}
_ASTROPY_CONSTANTS = ("e", "m_e")


def magnitude(name: str, value: Any, unit: str) -> Any:
    """`value` in `unit`, item by item if it has items. What has no unit passes unchanged.

    Times may be the timedeltas of Python, NumPy or pandas, and anything a quantity of Pint or
    Astropy, or text such as "2 kV/cm". Neither library is imported unless the value comes
    from it.
    """
    if type(value) in (int, float):
        return value
    try:
        return _convert(value, unit)
    except NumberError as error:
        raise ValueError(f"{name} {error}") from None
    except (TypeError, ValueError, AttributeError):  # the roots of both libraries' errors
        wanted = f"be in {unit}" if unit else "have no unit"
        raise ValueError(f"{name} must {wanted}, and {value!r:.80} cannot be converted") from None


def _convert(value: Any, unit: str) -> Any:
    if isinstance(value, str):
        return read_quantity(value, unit)[0] if unit else value
    libraries = _libraries(value)
    if isinstance(value, datetime.timedelta):
        if unit != "s":
            raise TypeError
        # pandas' kind holds nanoseconds, which not every version's total_seconds counts.
        return _seconds(value.asm8, unit) if hasattr(value, "asm8") else value.total_seconds()
    if "pint" in libraries:
        if unit == "T" and value.is_compatible_with("gauss"):  # which Pint keeps apart from SI
            return value.m_as("gauss") * 1e-4
        return value.m_as(_PINT_NAMES.get(unit, unit))
    if "astropy" in libraries:
        if np.any(getattr(value, "mask", False)):  # which `to` might drop
            raise TypeError
        if getattr(value, "unit", "s") is not None:
            return _from_astropy(getattr(value, "unmasked", value), unit)
    if libraries & {"pandas", "xarray"} and isinstance(getattr(value, "dtype", None), np.dtype):
        # Their arrays may be quantities, which a copy strips.
        held = getattr(value, "data" if "xarray" in libraries else "values", None)
        if _libraries(held) & {"astropy", "pint"}:
            return _convert(held, unit)
    if "pandas" in libraries and hasattr(value, "dtype"):
        plain = isinstance(value.dtype, np.dtype)
        return _convert(value.to_numpy() if plain else list(value), unit)
    if getattr(value, "units", None) is not None or np.ma.is_masked(value):
        raise TypeError
    if isinstance(value, Sequence) and not isinstance(value, str | bytes | range):
        return [item if type(item) is float else _convert(item, unit) for item in value]
    if not hasattr(value, "__array__"):
        return value
    array = np.asarray(value)
    if array.dtype.kind == "m":
        return _seconds(array, unit)
    if array.dtype.kind in "Mc":  # NumPy would cast a date or a complex number to a float
        raise TypeError
    return _convert(array.tolist(), unit) if array.dtype.kind in "OU" else array[()]


def _libraries(value: Any) -> set[str]:
    return {kind.__module__.partition(".")[0] for kind in type(value).__mro__}


def _seconds(span: Any, unit: str) -> Any:
    step, count = np.datetime_data(span.dtype)
    if unit != "s" or step == "generic":
        raise TypeError
    # Dividing by one second overflows for the finest steps. Months and years are refused here.
    per_second = {"as": 1e18, "fs": 1e15, "ps": 1e12}.get(step)
    if per_second:
        return span / np.timedelta64(count, step) * count / per_second  # type: ignore[call-overload]
    return span / np.timedelta64(1, "s")


def _from_astropy(value: Any, unit: str) -> Any:
    from astropy import constants, units  # type: ignore[import-not-found,import-untyped,unused-ignore]

    target = units.Unit(getattr(constants, unit).si if unit in _ASTROPY_CONSTANTS else unit)
    return _convert(value.to(target, equivalencies=units.temperature()).value, unit)
