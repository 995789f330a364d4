"""The line that heads a table or its picture, made from what the table remembers."""

from typing import TYPE_CHECKING, Any

from starkdecay._core.atom import Atom
from starkdecay._core.attributes import remembered

if TYPE_CHECKING:
    import pandas as pd

_OF_STATES = ("lifetimes", "manifold", "spherical_lifetimes", "stark_map")


def heading(table: "pd.DataFrame", subject: str | None = None) -> str:
    """Such as "Ps at 300 K in 200 V/cm, quantum: n=30, mu=20, m=1". What is unknown is left out.

    A `subject` takes the place of the table's own.
    """
    given = remembered(table)
    words = [atom_text(given["atom"])] if "atom" in given else []
    if "temperature" in given:
        words.append(f"at {given['temperature']:g} K")
    if fields := _fields(given):
        words.append(f"in {fields}")
    setting = " ".join(words)
    if "atom" not in given:
        setting = setting[:1].upper() + setting[1:]
    setting = ", ".join(filter(None, [setting, table.attrs.get("method")]))
    return ": ".join(filter(None, [setting, subject or subject_of(table)]))


def subject_of(table: "pd.DataFrame") -> str:
    """The states that a table is about, in words.

    Where the rows name their own states, this is read from them and not from `attrs`, because
    `pd.concat` keeps `attrs` only if they are equal.
    """
    function = table.attrs.get("function")
    if "subject" in table.attrs or function not in _OF_STATES or "n" not in table or table.empty:
        return str(table.attrs.get("subject", ""))
    numbers = table.filter(["n", "n1", "n2", "mu", "l", "m"])
    shared = [f"{name}={c.iloc[0]}" for name, c in numbers.items() if c.nunique() == 1]
    if len(shared) == len(numbers.columns):
        return ", ".join(shared)
    if function == "lifetimes":
        return ""
    orders = [text for text in shared if text.startswith("m=")]
    return ", ".join([shells_text(sorted(table["n"].unique())), *orders])


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def shells_text(shells: list[int]) -> str:
    if len(shells) > 5 or shells[-1] - shells[0] + 1 == len(shells) > 2:
        return f"the shells n={shells[0]} to {shells[-1]}"
    return f"the shell{'s' * (len(shells) > 1)} n={', '.join(map(str, shells))}"


def atom_text(atom: Atom | str) -> str:
    if isinstance(atom, str):
        return atom
    return f"A core of charge {atom.charge:g} e and mass {atom.mass:g} m_e"


def _fields(given: dict[str, Any]) -> str:
    units = {"field": "V/cm", "magnetic_field": "T"}
    fields = " and ".join(f"{given[key]:g} {unit}" for key, unit in units.items() if given.get(key))
    if given.get("angle") and all(given.get(key) != 0 for key in units):
        return f"{fields or 'fields'}, tilted by {given['angle']:g}°"
    return fields
