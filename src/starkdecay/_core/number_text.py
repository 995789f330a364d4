"""The one grammar of a typed number, for cells, arguments, flags and the config.

    number   = [sign] (digits [exponent] | power)
    digits   = whole [mark [fraction]] | mark fraction     mark is "." or ","
    exponent = "e" integer | times power                   times is one of × x * ·
    power    = "10" (superscripts | "^" integer | "**" integer)

The whole part may be grouped in threes by one of space, "_", "'", "." and ",", and the fraction
by spaces. No character inside a number is ever dropped, apart from those that have no width.
The config is read where NumPy is absent, so this module imports only the standard library.
"""

import re
from decimal import Decimal
from typing import NamedTuple

_SUPERSCRIPTS = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_SUPERSCRIPTS, "+-0123456789")
# Not Unicode's NFKC, which would turn 10³ into 103.
_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # the full-width forms
    | dict.fromkeys([*map(chr, range(0x2000, 0x200B)), *"\xa0\u202f\u205f\u3000"], " ")
    | dict.fromkeys("−–", "-")
    | {"’": "'", "\u200b": "", "\ufeff": ""}
)
_NUMBER = re.compile(
    r"""
    (?P<sign>[+-]?)\ *
    (?: (?=10[⁺⁻⁰¹²³⁴-⁹^]|10\*\*)
      | (?=[.,]?\d)
        (?P<whole>
            (?!0)\d{1,3} (?=[\ _']|[.,]\d{3}[.,]\d)  # one "." or "," alone is the mark, below
            (?P<group>.)\d{3} (?:(?P=group)\d{3})* (?!\d)
          | \d*+ )
        (?: (?!(?P=group)) (?P<mark>[.,]) (?P<fraction>(?:\d{3}\ )+\d{1,3}(?![\d/]) | \d*+) )?
    )
    (?: \ *[eE]\ *(?P<exponent>[+-]?\ *\d{1,4})
      | (?(whole)\ *[×xX*·⋅]\ *) 10
        (?P<power> [⁺⁻]?[⁰¹²³⁴-⁹]{1,4} | (?:\^|\*\*) (?:[+-]?\d{1,4} | \([+-]?\d{1,4}\)) )
    )?
    \s*(?P<rest>.*)
    """,
    re.VERBOSE | re.DOTALL,
)
_THOUSAND_OR_NOT = re.compile(r"(?!0)\d{1,3}[.,]\d{3}")
# What cannot follow a number, as no unit starts so, and why.
_FAULTS = {
    rf"[{_SUPERSCRIPTS}^]|\*\*": "only 10 can have a power, and a footnote mark must be removed",
    r"[.,_'] ?\d": "it may have one decimal mark, and other marks group digits only in threes",
    r"(?!1/)\d": "more digits follow it, and a space groups digits only in threes",
}


class NumberError(ValueError):
    """Text that is no number. The message is a predicate, to follow the name of the value."""


class Marks(NamedTuple):
    """What one mark before three digits means, as in 1,250. If it is neither, it is refused."""

    decimal: str = "."
    grouping: str = ""


USUAL_MARKS = Marks()


def plain(text: str) -> str:
    """With ordinary spaces and signs in place of the typographic ones."""
    return (text if text.isascii() else text.translate(_PLAIN)).strip()


def after_number(text: str) -> str | None:
    """What follows the number at the start of the text, or None if it starts with none."""
    match = _match(text)
    return match and match["rest"]


def marks_shown(text: str) -> Marks:
    """The marks whose meaning this number proves: 0,63 has a decimal comma, and 1,250 may not."""
    if not (match := _match(text)) or _is_ambiguous(match):
        return Marks("")
    if match["group"] in (".", ","):
        return Marks(".,".replace(match["group"], ""), match["group"])
    return Marks(match["mark"] or "")


def split_number(
    text: str, marks: Marks = USUAL_MARKS, kind: str = "a number"
) -> tuple[Decimal, str]:
    """The exact number at the start of the text, and what follows it, which may be a unit."""
    if not (match := _match(text)):
        raise NumberError(f"must be {kind}, not {text[:40]!r}")
    sign, whole, mark, fraction, rest = match.group("sign", "whole", "mark", "fraction", "rest")
    for pattern, cause in _FAULTS.items() if rest else ():
        if re.match(pattern, rest):
            raise NumberError(f"must be {kind}, not {text[:40]!r}: {cause}")
    if _is_ambiguous(match) and mark not in marks.decimal:
        if mark not in marks.grouping:
            raise NumberError(
                f"is {text[:40]!r}, which may be thousands: "
                f"write {sign}{whole}{fraction} or {sign}{whole}.{fraction}0"
            )
        whole, fraction = whole + fraction, ""
    exponent = match["exponent"] or (match["power"] or "0").translate(_LOWERED).strip("^*()")
    digits = "1" if whole is None else whole.replace(match["group"] or " ", "")
    return Decimal(f"{sign}{digits}.{fraction or 0}e{exponent}".replace(" ", "")), rest


def read_number(text: str, marks: Marks = USUAL_MARKS, kind: str = "a number") -> Decimal:
    """The exact number that is the whole of the text."""
    number, rest = split_number(text, marks, kind)
    if rest:
        raise NumberError(f"must be {kind}, not {text[:40]!r}")
    return number


def read_whole(text: str, marks: Marks = USUAL_MARKS) -> int:
    """A whole number of up to 100 digits, which may be written 20.0 or 1e5."""
    number = read_number(text, marks, "a whole number")
    if number.adjusted() >= 100 or number != int(number):
        raise NumberError(f"must be a whole number, not {text[:40]!r}")
    return int(number)


def _match(text: str) -> re.Match[str] | None:
    match = _NUMBER.match(plain(text))
    return match if match and (match["whole"] is not None or match["power"]) else None


def _is_ambiguous(match: re.Match[str]) -> bool:
    if not match["mark"] or match["exponent"] or match["power"]:
        return False
    return bool(
        _THOUSAND_OR_NOT.fullmatch(match.string, match.start("whole"), match.end("fraction"))
    )
