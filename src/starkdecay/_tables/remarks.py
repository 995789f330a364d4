"""Conditions that a table mentions in passing: in a title, a comment or a note."""

import re
from collections.abc import Iterable

import pandas as pd

from starkdecay._core.atom_records import RECORDS
from starkdecay._tables import spellings

# In a note, a single letter or "Mu" is as likely to be a symbol, and H_inf is the default anyway.
_ATOMS = "|".join(re.escape(name) for name in RECORDS if name[1:] and name not in ("Mu", "H_inf"))
_ATOMS_IN_FULL = "|".join(alias for record in RECORDS.values() for alias in record.aliases)
_IS = r"\s*([(\[][^)\]]{0,20}[)\]])?\s*[:=,]\s*[-+.]?\d"
_AND_A_VALUE = r"\b.{0,30}(\d|\bin\b|[(\[])"
# A value with its unit is a mention even in a column of labels. Words count only in notes.
_QUANTITIES = {
    "temperature": r"\d ?[mμµu]?K\b|° ?[CF]\b",
    "field": r"V ?(/|per|[ .·]) ?[cmμµu]?m\b",
    "magnetic_field": r"\d( [TG]| ?[mμµuk][TG])\b(?! ?[:=(\[])",
}
_WORDS = {
    "atom": rf"(?<!\w)({_ATOMS})(?!\w)|\bZ ?[:=,] ?\d"
    rf"|(?i:{_ATOMS_IN_FULL}|\b(atom|species|isotope) ?[:=,] ?\w)",
    "temperature": rf"(\bin |, )K\b|\b[mμu]K\b|\bT{_IS}"
    rf"|(?i:kelvin|celsius|\bdeg_? ?C\b|\b(room|ambient) temp|\btemp(erature)?s?{_AND_A_VALUE})",
    "field": rf"\b[FE]{_IS}|(?i:[kv]/cm"
    rf"|(?<!magnetic )(?<!\bb[ -])(?<!zero[ -])(?<!no )\bfields?(?![ -]free){_AND_A_VALUE})",
    "magnetic_field": rf"\dT\b|\bin [TG]\b|\b(mT|kG)\b|\bB{_IS}"
    r"|(?i:tesla|gauss\b|magnetic field|\bb[ -]field)",
    "angle": rf"(?i:\bangle){_IS}",
}


def mentions(remarks: Iterable[tuple[str, str]]) -> dict[str, str]:
    """From (place, text) pairs, the first that mentions each condition, ready for a message."""
    patterns = {
        name: re.compile(f"{words}|{_QUANTITIES.get(name, '(?!)')}")
        for name, words in _WORDS.items()
    }
    first_places: dict[str, str] = {}
    for place, text in remarks:
        text = spellings.tidy(text)
        for name, pattern in patterns.items():
            if name not in first_places and (match := pattern.search(text)):
                start = max(match.end() - 60, 0)
                first_places[name] = f"{place} ({text[start : start + 60]!r})"
    return first_places


def mentions_in(column: pd.Series) -> dict[str, str]:
    """The same for a column of notes, where only a value with its unit counts."""
    if column.dtype.kind != "O":
        return {}
    text = "\n".join(dict.fromkeys(cell for cell in column.tolist() if isinstance(cell, str)))
    mentioned = {name for name, pattern in _QUANTITIES.items() if re.search(pattern, text)}
    return {name: f"the column {column.name!r}" for name in _QUANTITIES if name in mentioned}
