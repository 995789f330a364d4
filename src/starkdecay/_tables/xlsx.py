"""What an .xlsx file knows of its cells and calamine does not pass on."""

import functools
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from starkdecay._tables.cells import StoredNumber, Unreadable
from starkdecay._tables.condition_titles import WITH_UNITS

_SPECIAL = re.compile(rb"""<(\w+:)?f[ >/]|\bt=["']e["']|superscript""")
_RAISED = str.maketrans("+-−0123456789", "⁺⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_RAISED_RUN = "{*}rPr/{*}vertAlign[@val='superscript']"


def column_number(letters: bytes) -> int:
    return functools.reduce(lambda left, letter: 26 * left + letter - 64, letters, 0)


def special_cells(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of each cell that calamine would misread.

    Those are errors, unsaved formulas, numbers formatted with a unit, and text with raised digits.
    Rows and columns count from 0.
    """
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    data = archive.read(_part(archive, book, sheet))
    units = _units_of_styles(archive)
    raised = _raised_strings(archive)
    if not (units or raised or _SPECIAL.search(data)):
        return
    # XlsxWriter saves 0 for every formula, and asks that they be computed on opening.
    is_stale = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))
    for cell in ElementTree.fromstring(data).iterfind(".//{*}c"):
        if not (place := re.fullmatch(r"([A-Z]{1,3})(\d+)", cell.get("r", ""))):
            continue
        kind, value, formula = cell.get("t", "n"), cell.findtext("{*}v"), cell.findtext("{*}f")
        text: str
        if kind == "e":
            text = _unreadable(value or "#N/A", f"cell {place[0]} holds the error {value!r:.20}")
        elif formula is not None and (
            value is None or (kind == "n" and (not value or (is_stale and value == "0")))
        ):
            text = _unreadable(
                f"={formula}",
                f"cell {place[0]} holds a formula whose value was never saved: "
                "open the workbook in a spreadsheet and save it",
            )
        elif kind == "n" and value and (unit := units.get(cell.get("s", ""))):
            text = StoredNumber(f"{float(value):.15g} {unit}")
        elif rich := raised.get(value) if kind == "s" else _raised_text(cell.find("{*}is")):
            text = rich
        else:
            continue
        yield int(place[2]) - 1, column_number(place[1].encode()) - 1, text


def _raised_strings(archive: zipfile.ZipFile) -> dict[str | None, str]:
    """By their numbers, those of the workbook's shared strings that have a superscript."""
    name = "xl/sharedStrings.xml"
    if name not in archive.namelist() or b"superscript" not in (data := archive.read(name)):
        return {}
    texts = map(_raised_text, ElementTree.fromstring(data).iterfind("{*}si"))
    return {str(at): text for at, text in enumerate(texts) if text}


def _raised_text(string: ElementTree.Element | None) -> str | None:
    """Text that is partly formatted as a superscript, so that 10³ does not become 103."""
    if string is None or string.find(f"{{*}}r/{_RAISED_RUN}") is None:
        return None
    return "".join(
        run.findtext("{*}t", "").translate({} if run.find(_RAISED_RUN) is None else _RAISED)
        for run in string.iterfind("{*}r")
    ).strip()


def _unreadable(text: str, reason: str) -> Unreadable:
    cell = Unreadable(text)
    cell.reason = reason
    return cell


def _part(archive: zipfile.ZipFile, book: ElementTree.Element, sheet: str) -> str:
    """The name in the archive of a sheet's cells."""
    entry = {element.get("name"): element for element in book.iterfind(".//{*}sheet")}[sheet]
    key = next((value for name, value in entry.items() if name.endswith("}id")), None)
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {link.get("Id"): link.get("Target", "") for link in links}[key]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _units_of_styles(archive: zipfile.ZipFile) -> dict[str, str]:
    """By the style's number, the unit of a condition that a format such as 0.0 "kV/cm" shows."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    shown = {}
    for entry in styles.iterfind("{*}numFmts/{*}numFmt"):
        code = entry.get("formatCode", "").partition(";")[0]
        text = "".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', code))).strip()
        if any(condition.scale(text) for condition in WITH_UNITS):
            shown[entry.get("numFmtId")] = text
    formats = (entry.get("numFmtId") for entry in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(at): shown[key] for at, key in enumerate(formats) if key in shown}
