"""Which rows of a text file or a sheet are states, and which are units, comments or notes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from starkdecay._core.warnings import warn
from starkdecay._tables import headers, spellings
from starkdecay._tables.header_search import Header, refusal
from starkdecay._tables.quantum_numbers import may_be_one
from starkdecay._tables.rows import Row

_TOTAL = re.compile(
    r"(grand |sub|weighted )?(totals?|sum(me)?|mean|average|avg|median|std?\.? ?(dev)?)\W*", re.I
)
_NOTES = re.compile(r"(note|comment|remark|label)s?", re.I)
_NUMERAL = re.compile(r"\W*\d+\W*")  # such as "(1)" or "1-"
_RULE = re.compile(r"[-=_:+|]*")


@dataclass
class Layout:
    """The rows of a file, by their role. Ruled lines and commented-out states are dropped."""

    header: Header
    above: list[Row] = field(default_factory=list)
    below: list[Row] = field(default_factory=list)  # between the header and the first state
    states: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)  # the comments and notes after that


def lay_out(rows: Iterable[Row], header: Header, counted_in: str) -> Layout:
    """Sort the rows. Whatever might have been a state is kept as one, or named in a warning.

    `counted_in` is the word by which messages name a row: "line" in text, and "row" in a sheet.
    """
    if not header.places:
        raise refusal([header.row._replace(cells=header.titles)])
    layout = Layout(header)
    labelled = []
    heading = [header.row.cells]
    first, width = header.places[0], len(header.titles)
    for row in rows:
        if row.number <= header.row.number:
            layout.above += [row] * (row.number < header.row.number)
            heading += [row.cells] * (len(heading) < 5 and not header.share(row))
        elif row.fault:
            raise ValueError(f"{counted_in} {row.number}: {row.fault}")
        elif row.cells in heading:  # again, as where files were joined
            continue
        elif not layout.states and _is_subheading(row, header):
            layout.below += [row] * (not _is_rule(row))
            heading += [row.cells] * (len(heading) < 10)
        elif not row.is_comment and len(row.cells) == width and row.cells[first].isdigit():
            layout.states.append(row)
        elif _is_commented_state(row, header):
            labelled += [row] * (0 not in header.places and bool(re.match(r"#\S", row.cells[0])))
        elif _is_second_header(row, header):
            raise ValueError(
                f"{counted_in} {row.number}: a second header differs from the first: "
                "give each table a file of its own"
            )
        elif not _is_rule(row):
            (layout.remarks if row.is_comment else layout.states).append(row)
    if not layout.states:  # then "#1" and "#2" are labels
        layout.states, labelled = labelled, []
    _warn_of_rows(labelled, counted_in, "starts with #, so it is skipped as a comment")
    numbers = [row for row in layout.above if not row.is_comment and header.share(row) == 1]
    _warn_of_rows(numbers, counted_in, "stands above the header, so it is skipped")
    _take_notes(layout, counted_in)
    return layout


def filled(rows: list[Row], header: Header, counted_in: str, remarks: list[Row]) -> list[list[str]]:
    """A cell for each title in every row. A comment at the end of one is added to `remarks`."""
    width = len(header.titles)
    grid, short = [], []
    for row in rows:
        if len(typed := row.cells) != width:
            if any(extra := typed[width:]) and extra[0].startswith("#"):
                remarks.append(row._replace(cells=[" ".join(extra)]))
            elif any(extra):
                raise _wrong_width(row, width, counted_in)
            # Between spaces a missing cell leaves no gap, so it might be from any column.
            elif header.is_spaced and not all(map(_NOTES.fullmatch, header.titles[len(typed) :])):
                short.append(row)
            typed = (typed + [""] * width)[:width]
        grid.append(typed)
    if len(short) == len(rows):  # a title such as "electric field" was taken for two
        raise _wrong_width(short[0], width, counted_in)
    _warn_of_rows(short, counted_in, "is short of cells, so its last columns are read as blank")
    return grid


def _wrong_width(row: Row, width: int, counted_in: str) -> ValueError:
    problem = f"{len(row.cells)} cells, but the header has {width}"
    return ValueError(f"{counted_in} {row.number}: {problem}")


def _is_rule(row: Row) -> bool:
    text = "".join(row.cells)
    return len(text) > len(row.cells) and bool(_RULE.fullmatch(text))


def _is_subheading(row: Row, header: Header) -> bool:
    if row.is_comment:
        return not _is_commented_state(row, header)
    numbers = set(filter(may_be_one, row.cells))
    if numbers != {"1"}:
        return not numbers
    # A row of units may give "1" for a pure number.
    others = [cell for cell in row.cells if cell != "1"]
    return header.share(row) == 1 and bool(others) and all(map(spellings.is_unit, others))


def _is_commented_state(row: Row, header: Header) -> bool:
    first = row.cells[0].lstrip("# ")
    cells = [first, *row.cells[1:]][header.is_spaced and not first :]
    return row.is_comment and header.share(Row(row.number, cells)) == 1


def _is_second_header(row: Row, header: Header) -> bool:
    is_whole = not row.is_comment or len(row.cells) == len(header.row.cells)
    return is_whole and not header.share(row) and headers.count_numbers(row.cells)[0]


def _take_notes(layout: Layout, counted_in: str) -> None:
    """Move the notes and totals after the last state to the remarks."""
    notes = []
    while layout.states and _is_note(layout.states[-1], layout.header):
        notes.append(layout.states.pop())
    notes.reverse()
    _warn_of_rows(notes, counted_in, "comes after the last state, and is skipped as a note")
    layout.remarks += notes
    for label in {cell for row in layout.states for cell in row.cells[:1]}:
        if _TOTAL.fullmatch(label) and 0 not in layout.header.places:
            totals = [row for row in layout.states if row.cells[0] == label]
            _warn_of_rows(totals, counted_in, "looks like a row of totals, but is read as a state")


def _is_note(row: Row, header: Header) -> bool:
    """Whether a last row is a note. A mistyped state is not one, and is refused later."""
    if _TOTAL.fullmatch(next(filter(None, row.cells))):
        return True
    numbers = [row.cells[at] for at in header.places if at < len(row.cells) and row.cells[at]]
    if sum(bool(_NUMERAL.fullmatch(cell)) for cell in numbers) == len(header.places):
        return False
    return not numbers or (header.share(row) < 0.5 and not all(map(may_be_one, numbers)))


def _warn_of_rows(rows: list[Row], counted_in: str, reason: str) -> None:
    if rows:
        more = f", as are {len(rows) - 1:,} more to {counted_in} {rows[-1].number}"
        more = {1: "", 2: f", as is {counted_in} {rows[-1].number}"}.get(len(rows), more)
        warn(f"{counted_in} {rows[0].number} ({rows[0].text()[:40]!r}) {reason}{more}")
