"""The sheets of .xlsx, .xls and .ods files, as rows of text."""

import datetime
import io
import re
import zipfile
import zlib
from typing import TYPE_CHECKING
from xml.etree.ElementTree import ParseError

from starkdecay._core.progress import track
from starkdecay._tables import xlsx
from starkdecay._tables.cells import StoredNumber, Unreadable
from starkdecay._tables.rows import Row, starts_comment

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED_BYTES = 200_000_000
_MOST_CELLS = 5_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d+)"[^<>/]*><[^/]')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def is_xlsx(data: bytes) -> bool:
    if not data.startswith(_ZIP):
        return False
    return "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """The rows of each visible sheet that are not blank. A formula gives its saved value."""
    import python_calamine as calamine

    try:
        if data.startswith(_ZIP):
            _check_size(zipfile.ZipFile(io.BytesIO(data)))
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [
            book.get_sheet_by_name(sheet.name)
            for sheet in book.sheets_metadata
            if sheet.visible == calamine.SheetVisibleEnum.Visible
            and sheet.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        archive = zipfile.ZipFile(io.BytesIO(data)) if is_xlsx(data) else None
        return {sheet.name: _rows(sheet, archive) for sheet in sheets}
    except calamine.PasswordError:
        raise ValueError("this workbook needs a password; save a copy without one") from None
    except (calamine.CalamineError, zipfile.BadZipFile, zlib.error, ParseError, KeyError) as error:
        raise ValueError(f"this is not a workbook that can be read ({error})") from None


def _rows(sheet: "CalamineSheet", archive: zipfile.ZipFile | None) -> list[Row]:
    special = list(xlsx.special_cells(archive, sheet.name)) if archive else []
    ends = [sheet.end or (0, 0), *((row, column) for row, column, _ in special)]
    height, width = (max(end) + 1 for end in zip(*ends, strict=True))
    _check_span(height, width)
    grid = [[""] * width for _ in range(height)]
    for row, values in zip(
        grid, track(sheet.to_python(skip_empty_area=False), "rows"), strict=False
    ):
        row[: len(values)] = map(_text, values)
    for at, column, text in special:
        grid[at][column] = text
    filled = [any(row) for row in grid]
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if top < height and left < width:
            for row in grid[top : bottom + 1]:
                row[left : right + 1] = [grid[top][left]] * len(row[left : right + 1])
    return [
        Row(at + 1, row, _is_comment(row[0]))
        for at, row in enumerate(grid)
        if filled[at] and any(row)
    ]


def _is_comment(first: str) -> bool:
    return starts_comment(first) and not isinstance(first, Unreadable)


def _check_size(archive: zipfile.ZipFile) -> None:
    """Refuse a vast sheet before calamine reads it, since that would end the whole process."""
    if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED_BYTES:
        raise ValueError(f"unpacked, it is past the limit of {_MOST_UNPACKED_BYTES // 10**6} MB")
    for name in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
            rows = columns = 0
            for letters, row in map(re.Match.groups, _FILLED_CELL.finditer(archive.read(name))):
                rows, columns = max(rows, int(row)), max(columns, xlsx.column_number(letters))
            _check_span(rows, columns)


def _check_span(rows: int, columns: int) -> None:
    if rows * columns > _MOST_CELLS:
        raise ValueError(
            f"a sheet spans {rows:,} rows and {columns:,} columns, "
            f"which is past the limit of {_MOST_CELLS:,} cells"
        )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return StoredNumber(repr(cell).removesuffix(".0"))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return str(cell).upper() if isinstance(cell, bool) else str(cell).strip()
