"""The full title of each column, from the header and the rows of names and units around it."""

import re

from starkdecay._tables import cells, spellings
from starkdecay._tables.condition_titles import CONDITIONS, WITH_UNITS, Condition
from starkdecay._tables.header_search import Header
from starkdecay._tables.layout import Layout
from starkdecay._tables.rows import Row

# What stands for "no unit", or labels the row.
_FILLER = re.compile(
    r"[\W_]*(1|none|n/?a|nan|units?|values?|dimensionless|unnamed:.*)?[\W_]*", re.I
)
_LINKING_WORD = re.compile(r"in|is|are|and|all|of|the|given", re.I)
# A unit that is not known here, such as "a.u." or "x1000", rather than a heading.
_UNIT_LIKE = re.compile(r"^\S{1,3}$|[/^×]|\w\.\w|unit|volt|x ?10", re.I)


def full_titles(layout: Layout, counted_in: str) -> tuple[list[str], list[Row]]:
    """The titles, as in "field (kV/cm)", and what is left of the rows that hold no state."""
    header = layout.header
    titles = list(header.titles)
    left = []
    nearest = layout.above[-3:][::-1]
    for row in [*layout.below, *nearest, *layout.above[:-3]]:
        is_below = row.number > header.row.number
        texts = [row.cells[0].lstrip("# "), *row.cells[1:]]
        texts = texts[header.is_spaced and not texts[0] :]
        if all(map(_FILLER.fullmatch, texts)):
            continue
        try:
            if (is_below or row in nearest) and _is_aligned(row, texts, header):
                unused = _join_row(titles, texts, header, is_below)
            else:
                unused = [] if _assign_units(titles, " ".join(texts)) else texts
            if unused and unused == texts and is_below and not row.is_comment:
                raise ValueError(f"{row.text()[:40]!r} is neither a state nor a row of units")
        except ValueError as error:
            raise ValueError(f"{counted_in} {row.number}: {error}") from None
        left += [row._replace(cells=unused)] * any(unused)
    for row in layout.remarks:  # a footnote holds for all the states, as a heading does
        is_footnote = layout.states and row.number > layout.states[-1].number
        left += [] if is_footnote and _assign_units(titles, row.text().lstrip("# ")) else [row]
    return titles, left


def with_unit(title: str, unit: str) -> str:
    """The title with this unit, unless it says so already."""
    unit = re.sub(r"^[(\[]\s*(.*?)\s*[)\]]$", r"\1", unit)
    if not title or spellings.fold(spellings.split_note(title)[1]) == spellings.fold(unit):
        return title or unit
    for condition in WITH_UNITS:
        if own := condition.scale_in(title):
            if own != condition.scale(unit):
                raise ValueError(f"the column {title!r} is given a second unit, {unit[:40]!r}")
            return title
    return f"{title} ({unit})"


def joined_units(typed: list[str], names: list[str]) -> dict[str, tuple[str, str]]:
    """For each of the `names` that is a typed title and a unit from elsewhere, those two.

    A result shows them as two columns, so any that could not be read back as such is left out.
    """
    if any("unit" in name.casefold() for name in names):
        return {}
    parts = {name: re.fullmatch(r"([^(\[=:,]+) \((.+)\)", name) for name in names}
    return {
        name: (match[1], match[2])
        for name, match in parts.items()
        if match and name not in typed and typed.count(match[1]) == 1
    }


def _is_aligned(row: Row, texts: list[str], header: Header) -> bool:
    """Whether the row's cells belong to the columns that they stand in."""
    width = len(header.titles)
    if any(texts[width:]) or ((row.is_comment or header.is_spaced) and len(texts) != width):
        return False
    if any(cells.is_number(text) and text != "1" for text in texts):
        return False
    is_title = len({*texts} - {""}) == 1 and texts[0] and not spellings.is_unit(texts[0])
    over_states = [
        text
        for at, text in enumerate(texts[:width])
        if at in header.places and text != header.titles[at] and not _FILLER.fullmatch(text)
    ]
    # The words of a comment may match the columns in number by chance.
    return not (is_title or any(row.is_comment or spellings.is_unit(t) for t in over_states))


def _join_row(titles: list[str], texts: list[str], header: Header, is_below: bool) -> list[str]:
    """Join a row's cells to the titles, in place, and return those that join none."""
    loose = {
        at: text
        for at, text in enumerate(texts[: len(titles)])
        if text != header.titles[at] and not _FILLER.fullmatch(text)
    }
    units = {
        at
        for at, text in loose.items()
        if spellings.is_unit(text)
        or (
            _is_bare(titles[at])
            and (is_below or _UNIT_LIKE.search(text))
            and not _names_condition(text)
        )
    }
    unused = []
    for at, text in loose.items():
        title = titles[at]
        if at in header.places:
            unused.append(text)
        elif not title:
            titles[at] = text
        elif not is_below and _names_condition(f"{text} {title}") and not spellings.is_unit(text):
            titles[at] = with_unit(text, title) if spellings.is_unit(title) else f"{text} {title}"
        elif at in units or (units and is_below):
            titles[at] = with_unit(title, text)
        else:
            unused.append(text)
    return texts if unused and len(unused) == len(loose) and is_below else unused


def _assign_units(titles: list[str], text: str) -> bool:
    """Give each unit in a line such as "field in kV/cm, T in K" to the one column that fits it.

    Nothing is done unless the line says nothing else.
    """
    words = re.findall(r"[^\s,;:=()\[\]]+", re.sub(r"\s*/\s*", "/", text[:1000]).rstrip("."))
    units: dict[int, str] = {}
    named: list[int] = []  # the columns that were spoken of since the last unit
    for word in words:
        if columns := [at for at, title in enumerate(titles) if _is_word_of(word, title)]:
            named = [at for at in named if at in columns] or columns
        elif not (_FILLER.fullmatch(word) or _LINKING_WORD.fullmatch(word)):
            kind = next((condition for condition in WITH_UNITS if condition.scale(word)), None)
            owners = [at for at in named or range(len(titles)) if kind and _takes(kind, titles[at])]
            if kind and len(owners) > 1:  # a bare "field" is magnetic only if nothing else is
                owners = [a for a in owners if kind.is_named(titles[a]) or not _is_bare(titles[a])]
            if len(owners) == 1 and owners[0] not in units:
                units[owners[0]] = word
            elif kind or not spellings.is_unit(word):
                return False
            named = []
    for at, unit in units.items():
        titles[at] = with_unit(titles[at], unit)
    return bool(units)


def _is_word_of(word: str, title: str) -> bool:
    """Whether the word is in the title. A single letter must match in case, as K is not k."""
    name = spellings.split_note(title)[0]
    if len(word) == 1:
        return word == name
    return word.casefold().removesuffix("s") in re.findall(r"(\w+?)s?\b", name.casefold())


def _takes(condition: Condition, title: str) -> bool:
    return (
        condition.is_named(title) or condition.is_symbol(title) or bool(condition.scale_in(title))
    )


def _is_bare(title: str) -> bool:
    """Whether the title names a condition that has a unit, and gives none."""
    return any(condition.is_named(title) for condition in WITH_UNITS)


def _names_condition(title: str) -> bool:
    return any(condition.is_named(title) or condition.scale_in(title) for condition in CONDITIONS)
