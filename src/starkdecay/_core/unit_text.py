"""Units as people type them: "kV/cm", "130 G", "10us"."""

import math
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from starkdecay._core.number_text import USUAL_MARKS, Marks, NumberError, split_number


class Scale(NamedTuple):
    """From a typed unit to the library's own: a factor, and then an offset."""

    factor: float
    offset: float = 0

    def __call__(self, number: float) -> float:
        return number * self.factor + self.offset


_PREFIXES = {"f": 1e-15, "p": 1e-12, "n": 1e-9, "u": 1e-6, "μ": 1e-6, "m": 1e-3, "": 1}
_PREFIXES |= {"k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}
_CENTIMETRES = {"m": 100, "cm": 1, "mm": 0.1, "um": 1e-4, "μm": 1e-4}
# The power -1, in all the spellings of people and of Astropy.
_INVERSE = re.compile(r"(\^|\*\*)?(-1|\(-1\))")


def scale_to(unit: str, typed: str) -> Scale | None:
    """How to turn the `typed` unit into the library's `unit`; None if it is not of that kind."""
    if "Lm" in map(unicodedata.category, typed):  # a footnote's raised c is not Celsius
        return None
    text = re.sub(r"\s", "", unicodedata.normalize("NFKC", typed).replace("−", "-"))
    text = _INVERSE.sub("-1", text)
    return _KINDS[unit](text) if unit in _KINDS else Scale(1) if text == unit else None


def read_quantity(text: str, unit: str, marks: Marks = USUAL_MARKS) -> tuple[float, bool]:
    """A number, turned into `unit` if a unit of its own follows it, and whether one does."""
    number, own = split_number(text, marks)
    if not own:
        return float(number), False
    if not (scale := scale_to(unit, own)):
        wanted = f"in {unit} or a unit of that kind" if unit else "a number"
        raise NumberError(f"must be {wanted}, not {text[:40]!r}")
    return scale(float(number)), True


def _prefixed(pattern: str, text: str, factor: float = 1) -> Scale | None:
    match = re.fullmatch(pattern, text)
    return match and Scale(_PREFIXES[match[1]] * factor)


def _temperature(text: str) -> Scale | None:
    if match := re.fullmatch(r"(?:°|o|deg(?:rees?)?_?)?(c|celsius|f|fahrenheit)", text.lower()):
        return Scale(1, 273.15) if match[1][0] == "c" else Scale(5 / 9, 459.67 * 5 / 9)
    return _prefixed(r"([muμ]?)(?i:k|kelvins?|°k|degk)", text)


def _electric_field(text: str) -> Scale | None:
    match = re.fullmatch(r"([kKMGmuμ]?)(?i:v(?:olts?)?(?:/|per|[.*·⋅])?([cmuμ]?m)(?:-1)?)", text)
    return match and Scale(_PREFIXES[match[1]] / _CENTIMETRES[match[2].casefold()])


def _magnetic_field(text: str) -> Scale | None:
    tesla = _prefixed(r"([nuμmk]?)(?:T|(?i:teslas?))", text)
    return tesla or _prefixed(r"([uμmkKM]?)(?:Gs?|(?i:gauss))", text, 1e-4)


def _time(text: str) -> Scale | None:
    longer = {"min": 60, "h": 3600}.get(text)
    return Scale(longer) if longer else _prefixed(r"([fpnuμm]?)(?:s|sec|seconds?)", text)


def _rate(text: str) -> Scale | None:
    match = re.fullmatch(r"(?:1?/|per)(.+)|(.+?)-1", text)
    time = match and _time(match[1] or match[2])
    return time and Scale(1 / time.factor)


def _angle(text: str) -> Scale | None:
    if re.fullmatch(r"°|deg(rees?)?", text.lower()):
        return Scale(1)
    return _prefixed(r"(m?)rad(?:ians?)?", text, 180 / math.pi)


_KINDS: dict[str, Callable[[str], Scale | None]] = {
    "": {"%": Scale(0.01)}.get,
    "K": _temperature,
    "V/cm": _electric_field,
    "T": _magnetic_field,
    "s": _time,
    "1/s": _rate,
    "deg": _angle,
    "GHz": lambda text: _prefixed(r"([kMGT]?)Hz", text, 1e-9),
}
