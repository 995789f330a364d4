"""How small a condition in a table must be, for a call that does not use it to give no warning.

These bounds hold for every function and for every state up to the table's highest shell, so they
are stricter than those by which a function chooses its own model. In the atom's units:

- Temperature: kT is 1/30 of the gap 1/n^3 between shells, where a mode holds 1e-13 photons.
- Electric field: `NEGLIGIBLE` of the Inglis-Teller field 1/(3 n^5), at which shells cross.
- Magnetic field: the Zeeman shifts span n B, which is `NEGLIGIBLE` of that gap.

The functions that take no magnetic field have no spin either, and so can ignore a stronger one.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from starkdecay._core.conditions import Conditions
from starkdecay._physics.regimes.cascades import is_magnetic_negligible
from starkdecay._physics.thresholds import NEGLIGIBLE

# In a low shell the fine structure sets the scale, and not the gap. So a low shell gets the bounds
# of these: for hydrogen 10 K, and 17 µV/cm and 0.24 µT, which move its levels by kHz.
_LOWEST_THERMAL_N, _LOWEST_FIELD_N = 10, 100


def is_negligible(
    name: str, value: Any, used: Any, highest_n: int, known: Mapping[str, Any]
) -> bool:
    """Whether it makes no difference that the condition `name` is `used` and not `value`.

    Both are in K, V/cm, T or degrees, and may be arrays. `known` has the values of the call's
    other conditions, as far as anything states them.
    """
    if name == "atom":
        return False
    if name == "angle":  # which takes two fields
        fields = known.keys() & {"field", "magnetic_field"}
        if any(is_negligible(field, known[field], 0, highest_n, known) for field in fields):
            return True
        return bool(np.all(np.abs(value - used) <= math.degrees(NEGLIGIBLE)))
    units = [Conditions.of(one, temperature=1, field=1, magnetic_field=1) for one in _atoms(known)]
    if name == "temperature":  # rates are exponential in it, so both values must be low
        n, hottest = max(highest_n, _LOWEST_THERMAL_N), np.max(np.maximum(value, used), initial=0)
        return all(hottest * unit.kt <= 1 / (30 * n**3) for unit in units)
    n, change = max(highest_n, _LOWEST_FIELD_N), np.max(np.abs(value - used), initial=0)
    if name == "field":
        return all(change * unit.field <= NEGLIGIBLE / (3 * n**5) for unit in units)
    return all(change * unit.magnetic <= NEGLIGIBLE / n**4 for unit in units)


def is_negligible_without_spin(teslas: Any, highest_n: int, known: Mapping[str, Any]) -> bool:
    """Whether these magnetic fields change no rate of a spinless state, as a cascade judges it."""
    n, strongest = max(highest_n, 1), float(np.max(teslas, initial=0))
    return all(
        is_magnetic_negligible(n, Conditions.of(atom, magnetic_field=strongest))
        for atom in _atoms(known)
    )


def _atoms(known: Mapping[str, Any]) -> set[Any]:
    return set(np.ravel(known.get("atom", "H_inf")).tolist())
