"""The `meta` of an Astropy table or an ECSV file. What is not a condition or ours is ignored."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import pandas as pd

from starkdecay._core.atom import Atom
from starkdecay._core.attributes import CONDITIONS, VERSION
from starkdecay._tables.condition_titles import ARGUMENTS
from starkdecay._tables.conditions import row_conditions, shared
from starkdecay._tables.origin import FILE, Origin
from starkdecay._tables.remarks import mentions


def as_mapping(meta: object) -> dict[str, Any]:
    """YAML may hold it as a list: of mappings, of pairs, or of notes that have no key."""
    entries: dict[object, Any] = {}
    notes = []
    for item in meta if isinstance(meta, list) else [meta]:
        if isinstance(item, Mapping):
            entries.update(item)
        elif isinstance(item, list | tuple) and len(item) == 2:
            entries[str(item[0])] = item[1]
        else:
            notes.append(item)
    return {"": notes} | {str(key): value for key, value in entries.items()}


def apply_meta(table: pd.DataFrame, meta: dict[str, Any], place: str) -> None:
    """Give a table, in place, the conditions of its `meta`, which messages call `place`."""
    origin: Origin = table.attrs.setdefault(FILE, {})
    origin["conditions"] = _conditions(meta)
    noted = {} if VERSION in meta else mentions((place, text) for text in _notes(meta))
    origin["mentions"] = noted | origin.get("mentions", {})
    table.attrs |= {key: meta[key] for key in (VERSION, "function") if key in meta}


def _conditions(meta: dict[str, Any]) -> dict[str, Any]:
    """The keys of single values are read as the titles of columns are."""
    if VERSION in meta:
        keys = ["atom", *(key for key, _ in CONDITIONS.values())]
        meta = {key: meta[key] for key in keys if key in meta}
    if isinstance(core := meta.get("atom"), dict):
        try:
            meta = meta | {"atom": Atom(**core)}
        except TypeError:
            raise ValueError("the atom in its ECSV header or meta cannot be read") from None
    row = {
        key: pd.Series({"meta": value}, dtype=object)
        for key, value in meta.items()
        if isinstance(value, str | Real | Atom) or getattr(value, "isscalar", False)
    }
    table = pd.DataFrame(row, index=["meta"], dtype=object)
    return shared(row_conditions(table, "starkdecay", dict.fromkeys(ARGUMENTS)))


def _notes(meta: dict[str, Any]) -> list[str]:
    """The text that `_conditions` does not read: sentences, lists, and what is nested."""
    texts = []
    for key, value in meta.items():
        if isinstance(value, dict) and not key.startswith("__"):
            value = [
                f"{name}: {item}"
                for name, item in value.items()
                if isinstance(item, str | Real) or getattr(item, "isscalar", False)
            ]
        if isinstance(value, list):
            texts += [key, *(item for item in value if isinstance(item, str))]
        elif isinstance(value, str) and len(value.split()) > 4:
            texts.append(value)
    return texts
