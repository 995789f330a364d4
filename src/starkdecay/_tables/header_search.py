"""Which row of a text file or a sheet is the header."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from starkdecay._tables import headers
from starkdecay._tables.quantum_numbers import may_be_one
from starkdecay._tables.rows import Row

_MOST_TITLE_ROWS = 100
_BRACKETS = re.compile(r"\0[(\[][^)\]]{0,100}[)\]]")


@dataclass(frozen=True)
class Header:
    row: Row
    titles: list[str]
    is_spaced: bool  # so that a blank cell leaves no trace

    @cached_property
    def places(self) -> list[int]:
        """The positions of the quantum numbers among the titles."""
        return headers.number_places(self.titles)

    def share(self, row: Row) -> float:
        """The share of the row's quantum numbers that are there, as numbers."""
        typed = [row.cells[at] for at in self.places if at < len(row.cells)]
        return sum(map(may_be_one, typed)) / max(len(self.places), 1)


def find_header(rows: Iterable[Row], is_spaced: bool = False) -> tuple[Header | None, float]:
    """The header, if there is one, and how well the first state fits it, from 0 to 1.

    A title or a comment may name quantum numbers too. The header is the one that fits best.
    """
    candidates: list[Row] = []
    count = 0
    for row in rows:
        if not row.is_comment and (count := count + 1) > _MOST_TITLE_ROWS:
            break
        if headers.count_numbers(row.cells)[0]:
            candidates = [*candidates[-_MOST_TITLE_ROWS:], row]
        elif not row.is_comment:
            fitting = [_header(candidate, row, is_spaced) for candidate in reversed(candidates)]
            if fitting := [header for header in fitting if _fits(header, row)]:
                best = max(
                    fitting,
                    key=lambda h: (h.share(row), not h.row.is_comment, _is_as_wide(h, row)),
                )
                return best, best.share(row)
    last = max(reversed(candidates), key=lambda row: not row.is_comment, default=None)
    return last and _header(last, last, is_spaced), 0


def refusal(rows: Iterable[Row]) -> ValueError:
    """Why there is no header, by the row that comes nearest to one."""
    ranked = [(headers.count_numbers(row.cells)[1], sum(map(bool, row.cells)), row) for row in rows]
    if not ranked:
        return ValueError("it is empty")
    nearest = max(ranked, key=lambda entry: entry[:2])[2]
    shortfall = headers.shortfall(list(filter(None, nearest.cells)))
    return ValueError(f"no header line names a state: {shortfall}")


def _header(row: Row, first: Row, is_spaced: bool) -> Header:
    """The titles in `row`, given the `first` row of states under it."""
    titles = list(row.cells)
    if is_spaced or row.is_comment:  # "F (V/cm)" is one title
        joined = _BRACKETS.sub(lambda note: note[0].replace("\0", " "), "\0".join(titles))
        titles = joined.split("\0")
    if is_spaced:
        # A "#" alone is the mark of a comment, unless it heads a column that counts the rows.
        counts = len(first.cells) == len(titles) and first.cells[0] in ("0", "1")
        titles = titles[titles[0] == "#" and not counts :]
    if row.is_comment:
        titles = titles[bool(re.fullmatch(r"#*(columns?|fields):", titles[0], re.I)) :]
        titles[0] = re.sub(r"^#+\s*(?!\s|of\b|$)", "", titles[0])
    return Header(row, titles, is_spaced)


def _fits(header: Header, row: Row) -> bool:
    try:
        return header.share(row) > 0
    except ValueError:  # a number is named twice, which is a fault only in the true header
        return False


def _is_as_wide(header: Header, row: Row) -> bool:
    return len(header.titles) == len(row.cells)
