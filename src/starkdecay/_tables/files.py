"""A user's file of states, read as spreadsheets and people save it."""

import itertools
from collections.abc import Iterable
from typing import BinaryIO

import pandas as pd

from starkdecay._core.files import decode
from starkdecay._core.number_text import marks_shown
from starkdecay._core.progress import meter, track
from starkdecay._core.state import MAX_N, state_columns
from starkdecay._core.warnings import warn
from starkdecay._tables import cells, headers, quantum_numbers, spellings, workbooks
from starkdecay._tables.condition_titles import CONDITIONS
from starkdecay._tables.ecsv import Preamble
from starkdecay._tables.header_search import Header, find_header, refusal
from starkdecay._tables.layout import filled, lay_out
from starkdecay._tables.meta import apply_meta
from starkdecay._tables.origin import FILE, Origin, naming_file
from starkdecay._tables.remarks import mentions
from starkdecay._tables.rows import DELIMITERS, Row, text_rows
from starkdecay._tables.titles import full_titles, joined_units, with_unit

MAX_BYTES = 10_000_000


def read_file(file: BinaryIO, name: str, encoding: str | None = None) -> pd.DataFrame:
    """The table, with its quantum numbers checked and as integers, and all else as typed.

    Its index is the line of a text file or the row of a sheet, by which messages name a row.
    """
    data = file.read(MAX_BYTES + 1)
    assumed = False
    with naming_file(name):
        if len(data) > MAX_BYTES:
            raise ValueError(f"the file is past the limit of {MAX_BYTES // 10**6} MB: split it")
        if workbooks.is_workbook(data):
            table = _read_workbook(data)
        else:
            text, assumed = decode(data, encoding)
            table = _read_text(text.split("\n"))
    table.attrs[FILE]["name"] = name
    if assumed:
        warn(f"{name} is not Unicode, and was read as Windows-1252; --encoding names another")
    return table


def free_name(title: str, taken: list[str]) -> str:
    """A name under which a user's column does not hide another."""
    name = title or "unnamed"
    while name in taken:
        name += "_input"
    if title and name != title:
        warn(f"the column {title!r} is kept as {name!r}, since another column has that name")
    return name


def _read_text(lines: list[str]) -> pd.DataFrame:
    if preamble := Preamble.of(lines):
        lines = [""] * preamble.length + lines[preamble.length :]
    delimiters = preamble.delimiter if preamble else DELIMITERS
    fits = {}
    for delimiter in delimiters:
        header, fit = find_header(text_rows(lines, delimiter), delimiter == " ")
        if header:
            fits[delimiter] = header, fit
        if fit == 1:
            break
    if not fits:
        raise refusal(row for d in delimiters for row in itertools.islice(text_rows(lines, d), 100))
    delimiter = max(fits, key=lambda delimiter: fits[delimiter][1])
    rows, header = text_rows(lines, delimiter), fits[delimiter][0]
    table = _table(rows, header, "line", preamble=preamble)
    table.attrs[FILE]["decimal_commas"] |= delimiter == ";"
    if preamble:
        apply_meta(table, preamble.meta, "the ECSV header")
    return table


def _read_workbook(data: bytes) -> pd.DataFrame:
    """From the first visible sheet that has a header of states."""
    sheets = workbooks.read_sheets(data)
    with_header = {
        name: header for name, rows in sheets.items() if (header := find_header(rows)[0])
    }
    if not with_header:
        raise refusal(row for rows in sheets.values() for row in rows[:100])
    name, *others = with_header
    if others:
        warn(f"only the sheet {name!r} was read, and not {spellings.listed(others)}")
    remarks = [("the sheet's name", name)] + [
        (f"row {row.number} of the sheet {other!r}", row.text())
        for other in sheets
        if other not in with_header
        for row in sheets[other][:100]
    ]
    table = _table(sheets[name], with_header[name], "row", remarks)
    if not workbooks.is_xlsx(data):
        for title in table:
            counts = any(c.is_named(title) or c.scale_in(title) for c in CONDITIONS)
            if counts and cells.first_filled(table[title]) is None:
                warn(f"the column {title!r} is not used: it is empty, or holds only errors")
    return table


def _table(
    rows: Iterable[Row],
    header: Header,
    counted_in: str,
    remarks: Iterable[tuple[str, str]] = (),
    preamble: Preamble | None = None,
) -> pd.DataFrame:
    """The states under a header. `remarks` are (place, text) pairs from outside the rows."""
    layout = lay_out(track(rows, "rows"), header, counted_in)
    titles, left = full_titles(layout, counted_in)
    for at, title in enumerate(titles):
        if isinstance(title, cells.Unreadable):
            raise ValueError(f"{counted_in} {header.row.number}: {title.reason}")
        if preamble and title in preamble.units and at not in header.places:
            titles[at] = with_unit(title, preamble.units[title])
    if not layout.states:
        raise ValueError("there are no states under the header")
    with meter(2) as advance:
        grid = filled(layout.states, header, counted_in, left)
        for at, mask in preamble.masks(header.titles).items() if preamble else ():
            for typed in grid:
                typed[at] = "" if typed[mask].lower() in ("true", "1") else typed[at]
        index = pd.Index([row.number for row in layout.states], name=counted_in)
        advance(1)
        table = _named(pd.DataFrame(grid, index=index, columns=titles, dtype=object))

    texts = (column for _, column in table.items() if column.dtype == object)
    own = ((f"{counted_in} {row.number}", row.text()) for row in track(left, "notes"))
    table.attrs[FILE] = Origin(
        decimal_commas=any(map(_has_decimal_comma, texts)),
        units=joined_units(header.titles, list(table.columns)),
        mentions=mentions(itertools.chain(own, remarks)),
    )
    return table


def _has_decimal_comma(column: pd.Series) -> bool:
    typed = {cell for cell in column.tolist() if "," in cell}
    return any(cells.is_number(cell) and marks_shown(cell).decimal == "," for cell in typed)


def _named(typed: pd.DataFrame) -> pd.DataFrame:
    """With a name of its own for each column, and the quantum numbers as integers."""
    header = list(typed.columns)
    numbers = _checked_numbers(typed)
    titles = {
        at: key if spellings.fold(header[at]) in spellings.SYMBOLS else header[at]
        for at, (key, _) in numbers.items()
    }
    columns: dict[str, object] = {}
    for place, title in enumerate(header):
        column = typed.iloc[:, place]
        if place in numbers:
            columns[titles[place]] = numbers[place][1]
        elif title or any(column):
            name = free_name(title, [*columns, *titles.values()])
            is_number = not numbers and headers.final_titles([title])
            columns[name] = cells.as_numbers(column) if is_number else column
            if place and not title and cells.is_number(cells.first_filled(column)):
                warn(f"column {place + 1} has no title, so it is kept as {name!r} but not used")
    return pd.DataFrame(columns, index=typed.index)


def _checked_numbers(typed: pd.DataFrame) -> dict[int, tuple[str, object]]:
    """For the position of each quantum number, which it is and its values."""
    places = headers.state_places(list(typed.columns))
    if "l" in places:
        n, l, m = quantum_numbers.spherical_numbers(typed, MAX_N, "starkdecay")
        numbers = {"n": n, "l": l} | ({} if m is None else {"m": m, "|m|": m})
    elif not headers.missing_numbers(set(places)):
        numbers = state_columns(*quantum_numbers.stark_numbers(typed, MAX_N, "starkdecay"))
        numbers |= {"k": numbers["mu"], "-mu": -numbers["mu"], "|m|": numbers["m"]}
    else:
        return {}
    if "m" in places and not quantum_numbers.signed(typed).all():  # "±1" is not 1
        numbers["m"] = typed.iloc[:, places["m"]]  # type: ignore[assignment]
    return {at: (key, numbers[key]) for key, at in places.items() if key in numbers}
