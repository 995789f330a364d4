"""What a table remembers in `DataFrame.attrs`. Every value can be stored as JSON or YAML."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from starkdecay import __version__
from starkdecay._core.atom import ATOMS, Atom
from starkdecay._core.atom_records import atom_name
from starkdecay._core.numbers import real_number

if TYPE_CHECKING:
    import pandas as pd

VERSION = "starkdecay_version"
# For each condition that is a number: its key, and the unit in which that holds it.
CONDITIONS = {
    "temperature": ("temperature_K", "K"),
    "field": ("field_V_per_cm", "V/cm"),
    "magnetic_field": ("magnetic_field_T", "T"),
    "angle": ("angle_deg", "deg"),
}
# By the ending of a column's name, as Astropy spells them. The first that fits counts.
_UNITS = {
    "_V_per_cm": "V / cm",
    "_per_s": "1 / s",
    "_debye": "3.33564095198e-30 C m",
    "_ea0": "8.4783536198e-30 C m",
    "_bohr": "5.29177210544e-11 m",
    "_bohr_magneton": "9.2740100657e-24 J / T",
    "_au": "1.99285191545e-24 kg m / s",
    **{f"_{unit}": unit for unit in ("s", "eV", "GHz", "nm", "T", "K", "deg")},
}


def remember(
    table: "pd.DataFrame", function: str, *, atom: Atom | str | None = None, **more: Any
) -> "pd.DataFrame":
    """Give a table, in place, its maker's name, its conditions, its units and our version.

    A condition is passed by its argument's name, as the user gave it. Whatever is None is left
    out, as a condition must be that differs between rows and so has a column.
    """
    attrs: dict[str, Any] = {"function": function}
    if atom is not None:
        attrs["atom"] = stored_atom(atom)
    for name, value in more.items():
        if value is not None and name in CONDITIONS:
            key, own_unit = CONDITIONS[name]
            attrs[key] = real_number(name, value, own_unit, low=-360 if name == "angle" else 0)
        elif value is not None:
            attrs[name] = value
    attrs["units"] = {name: unit for name in table.columns if (unit := unit_of(name))}
    table.attrs = attrs | {VERSION: __version__}
    return table


def remembered(table: "pd.DataFrame") -> dict[str, Any]:
    """The conditions that one of our tables was made in, by their arguments' names."""
    attrs = table.attrs
    if VERSION not in attrs:
        return {}
    conditions = {name: attrs[key] for name, (key, _) in CONDITIONS.items() if key in attrs}
    if (atom := attrs.get("atom")) is not None:
        conditions = {"atom": Atom(**atom) if isinstance(atom, dict) else atom} | conditions
    return conditions


def stored_atom(atom: Atom | str) -> str | dict[str, Any]:
    """A built-in atom's name, and any other atom's arguments."""
    if not isinstance(atom, Atom):
        return atom_name(atom)
    return next((name for name, known in ATOMS.items() if known == atom), asdict(atom))


def unit_of(column: object) -> str | None:
    if str(column).startswith("stokes_"):
        return "1 / (s sr)"
    return next((unit for end, unit in _UNITS.items() if str(column).endswith(end)), None)
