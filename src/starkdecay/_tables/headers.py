"""Which columns of a user's table name its states."""

import re
from collections.abc import Hashable, Sequence

import pandas as pd

from starkdecay._core.warnings import warn
from starkdecay._tables import spellings
from starkdecay._tables.origin import origin_of

PARABOLIC = {"n1": "n1", "n2": "n2", "mu": "mu", "k": "mu", "-mu": "mu"}
# A quick test of a line of text, which every header passes.
MAY_NAME_STATES = re.compile(r"(?<![a-z])[nm](?![a-z]{2})|princip|magnetic", re.I)
_FINAL = re.compile(r"(.+?)[\s_]final", re.I)


def find_column(table: pd.DataFrame, name: str) -> Hashable | None:
    """The label of the column called `name`: in any case, in the plural, or with a note."""
    labels = [
        label
        for label in table.columns
        if spellings.fold(spellings.split_note(label)[0]) in (name, f"{name}s")
    ]
    labels = [label for label in labels if label == name] or labels
    if len(labels) > 1:
        raise ValueError(f"the header has {len(labels)} columns for {name}")
    return labels[0] if labels else None


def state_places(header: Sequence[object]) -> dict[str, int]:
    """The position of each quantum number that is to be read.

    The plain symbols come first. Other spellings are read only as far as they are needed, since
    "mu (D)" beside n, n1 and m is something else, and so is k beside n1 or mu.
    """
    meanings = [spellings.quantum_number(title) for title in header]
    places: dict[str, int] = {}
    for doubts in ((0, 1), (2,), (3,)):
        for key in ("n", "m", "|m|", "n1", "mu", "n2", "k", "-mu"):
            candidates = {
                place: meaning.doubt
                for place, meaning in enumerate(meanings)
                if meaning and meaning.key == key and meaning.doubt in doubts
            }
            if candidates and _is_wanted(key, set(places), plain=0 in doubts):
                best = [
                    place for place in candidates if candidates[place] == min(candidates.values())
                ]
                if len(best) > 1:
                    raise ValueError(f"the header has {len(best)} columns for {key}")
                places[key] = best[0]
    orbital = [place for place, title in enumerate(header) if spellings.is_orbital(title)]
    if orbital and "n" in places and not places.keys() & PARABOLIC.keys():
        if len(orbital) > 1:
            raise ValueError(f"the header has {len(orbital)} columns for l")
        places["l"] = orbital[0]
    return places


def _is_wanted(key: str, known: set[str], plain: bool) -> bool:
    """Whether to read `key` beside the `known` numbers. `plain` means titled by its own symbol."""
    if key in ("m", "|m|"):
        return not known & {"m", "|m|"}
    if key in known or (PARABOLIC.get(key) == "mu" and known & {"mu", "k", "-mu"}):
        return False
    if key == "k" and {"n", "n1", "m"} <= known:
        return False
    return plain or bool(missing_numbers(known))


def missing_numbers(known: set[str]) -> str:
    """What a header with these quantum numbers still needs; nothing if they fix a state."""
    parabolic = len({PARABOLIC[key] for key in known & PARABOLIC.keys()})
    has_n, has_m = "n" in known, bool(known & {"m", "|m|"})
    if has_n + has_m + min(parabolic, 2) >= 3:
        return ""
    needs = ["n"] * (not has_n and parabolic < 2) + ["m"] * (not has_m)
    return ", and ".join(needs + ["one of n1, n2, mu and k"] * (not parabolic))


def shortfall(header: Sequence[object]) -> str:
    """Which titles were found, and which is missing."""
    missing = missing_numbers(set(state_places(header)))
    return f"found the columns {spellings.listed(header)}; missing {missing}"


def is_spherical(header: Sequence[object]) -> bool:
    """Whether the titles name n and l, and no parabolic quantum number."""
    return "l" in state_places(header)


def names_states(header: Sequence[object]) -> bool:
    places = state_places(header)
    return "l" in places or not missing_numbers(set(places))


def count_numbers(header: Sequence[str]) -> tuple[bool, int]:
    """Whether a row would do as a header, and how many quantum numbers it names."""
    counts = []
    for titles in (header, list(final_titles(header).values())):
        known = {meaning.key for meaning in map(spellings.quantum_number, titles) if meaning}
        spherical = known - {"m", "|m|"} == {"n"} and any(map(spellings.is_orbital, titles))
        counts.append((spherical or not missing_numbers(known), len(known)))
    return max(counts)


def number_places(header: Sequence[str]) -> list[int]:
    """The positions of the quantum numbers: of the initial states, or else of the final ones."""
    if names_states(header):
        return list(state_places(header).values())
    final = final_titles(header)
    return [list(final)[at] for at in state_places(list(final.values())).values()]


def final_titles(header: Sequence[object]) -> dict[int, str]:
    """For the position of each title such as n_final, the title without that ending."""
    matches = (_FINAL.fullmatch(str(title)[:200].strip()) for title in header)
    return {place: match[1] for place, match in enumerate(matches) if match}


def chosen_states(table: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """The columns in which to look for the states, and whether those are final states.

    A table with both kinds stands for its final states only if it is from `transitions`.
    """
    header = list(table.columns)
    final = final_titles(header)
    if not names_states(list(final.values())):
        return table, False
    if names_states(header):
        is_ours = "dipole_ea0" in header or table.attrs.get("function") == "transitions"
        both = "the table has both initial and final states, and the"
        if not is_ours or max(state_places(header).values()) > min(final):
            warn(f"{both} initial ones are used: for the final ones, drop the initial columns")
            return table, False
        warn(f"{both} final ones are used: drop the columns of one kind to choose the other")
    return table.iloc[:, list(final)].set_axis(list(final.values()), axis=1), True


def with_index_columns(table: pd.DataFrame) -> pd.DataFrame:
    """The table, with each named level of its index as a column too."""
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"expected a DataFrame of states, such as states(n=30), not {table!r:.80}")
    names = [name for name in table.index.names if name is not None and name not in table.columns]
    for name in [] if origin_of(table) else names:  # a file's index only counts its lines
        table = table.copy(deep=False)
        table[name] = table.index.get_level_values(name)  # type: ignore[arg-type]
    return table
