"""The warnings that name whatever a table says of a condition and is not used."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import pandas as pd

from starkdecay._core.attributes import VERSION, remembered
from starkdecay._core.warnings import warn
from starkdecay._tables import spellings
from starkdecay._tables.condition_columns import TableConditions
from starkdecay._tables.condition_titles import ARGUMENTS, CHARGE, MASS, Condition

# A table with any of these columns was most likely made here, for an atom that it does not name.
_OUR_RESULTS = {"lifetime_s", "mean_time_s", "photon_energy_eV", "stark_shift_GHz", "dipole_ea0"}
_OUR_RESULTS |= {"ionization_field_V_per_cm", "ionization_rate_per_s"}


def warn_of_unused(condition: Condition, source: str, is_given: bool, work: str) -> None:
    """Warn of a `source` of a condition that an argument overrules, or that `work` lacks."""
    if is_given:
        warn(f"the {condition.words} that was given wins over {source}, which differs")
    else:
        warn(f"the table's {condition.words} is not used ({source}), since {work} takes none")


def warn_of_doubts(said: TableConditions, given: Mapping[str, Any], work: str) -> None:
    """Warn of titles and notes that may give a condition. An argument settles the doubt."""
    for condition, titles in said.doubtful.items():
        name = "atom" if condition in (CHARGE, MASS) else condition.name
        if given.get(name) is None:
            advice = f"rename it {condition.title!r}" if name in given else f"{work} takes none"
            warn(
                f"the column {spellings.listed(titles, 3)} is kept but not used: "
                f"if it is the {condition.words}, {advice}"
            )
    unread: dict[str, list[str]] = {}
    for name, place in said.mentions.items():
        condition = ARGUMENTS[name]
        if given.get(name) is not None:
            continue
        if not (own := [column for column in said.columns if column.condition is condition]):
            unread.setdefault(place, []).append(f"the {condition.words}")
        elif name in given and not all(column.states_its_unit for column in own):
            warn(
                f"{place} speaks of the {condition.words}, but the column {own[0].cells.name!r} "
                f"is read in {condition.unit}: put any other unit in its title"
            )
    for place, words in unread.items():
        warn(
            f"{place} may give {' and '.join(words)}, but is not used: "
            "a condition needs a column of its own, or an argument"
        )


def warn_of_remembered(
    table: pd.DataFrame,
    settled: Collection[str],
    given: Mapping[str, Any],
    work: str,
    matters: Callable[[Condition, Any], bool],
) -> None:
    """Warn of the conditions that one of our own tables was made in, unless they are `settled`."""
    lost = {
        ARGUMENTS[name]: value
        for name, value in remembered(table).items()
        if name not in settled and matters(ARGUMENTS[name], value)
    }
    if lost:
        made = " and ".join(condition.described(value) for condition, value in lost.items())
        keywords = ", ".join(f"{c.name}={value!r}" for c, value in lost.items() if c.name in given)
        others = " or ".join(c.words for c in lost if c.name not in given)
        advice = filter(None, [keywords and f"give {keywords}", others and f"it takes no {others}"])
        warn(f"the table was made with {made}, which {work} does not use: {'; '.join(advice)}")
    ours = [title for title in table.columns if title in _OUR_RESULTS]
    defaults = {"atom": "H_inf"} | ({"field": "none"} if "stark_shift_GHz" in ours else {})
    unset = [name for name in defaults if name in given and name not in settled]
    if ours and unset and VERSION not in table.attrs:
        lacking = " and ".join(f"no {name}, so {defaults[name]} is used" for name in unset)
        warn(
            f"the column {ours[0]!r} looks like a result of starkdecay, but the table names "
            f"{lacking}: give the {' and the '.join(unset)}, or keep the conditions with "
            "--format ecsv"
        )
