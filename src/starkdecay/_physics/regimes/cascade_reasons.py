"""The words of a cascade's warnings and refusals.

Each warning is given the estimate of `cascade_errors`, and is None if that is within tolerance.
"""

import math

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._physics.magnetic.reach import (
    MAX_MAGNETIC_N,
    strongest_electric,
    strongest_magnetic,
)
from starkdecay._physics.regimes import cascade_errors as errors
from starkdecay._physics.thresholds import NOTABLE_SHARE, RATE_TOLERANCE, SPIN_TOLERANCE

_WITH_SPIN = "`levels` gives the lifetimes with spin"
_IONIZING_FIELD = 0.06  # n^4 F, from which a shell that is past Inglis-Teller may ionize


def joined(*lines: str | None) -> str | None:
    return "\n".join(filter(None, lines)) or None


def fine_structure(n: Ints, m: Ints, error: Floats) -> str | None:
    if error[worst := error.argmax()] <= SPIN_TOLERANCE:
        return None
    return (
        f"the fields are too weak to overcome the fine structure of n={n[worst]}, "
        f"m={abs(m[worst])}, which is left out, so its rates may be {_off(error[worst])}. "
        + _WITH_SPIN
    )


def mixed_l(n: int, given: Conditions, mixing: float, shifts: float) -> str | None:
    if mixing <= SPIN_TOLERANCE and shifts <= RATE_TOLERANCE:
        return None
    return (
        f"the atoms are followed through the states (n, l) of no field, so in {_fields(given)} "
        f"the rates of n={n} may be {_off(mixing + shifts)}. {_WITH_SPIN}"
    )


def parity_pairs(n: Ints, m: Ints, given: Conditions, ratio: float) -> str | None:
    """`ratio` is the electric field's coupling of such a pair, over its splitting by spin."""
    top = int(n.max(where=m == 0, initial=0))
    # Fitted to the rates with and without the field, at n=12 to 30. Other m change by 3% at most.
    if (error := top / 80) <= SPIN_TOLERANCE or not 1 / 3 < ratio < 3:
        return None
    return (
        f"in {_fields(given)}, the electric field starts to mix the pairs of levels of n={top}, "
        f"m=0 that only the fine structure parts, so their rates may be {_off(error)}. {_WITH_SPIN}"
    )


def zero_field_rates(n: int, conditions: Conditions, error: float, reach: int) -> str | None:
    if error <= RATE_TOLERANCE:
        return None
    return (
        f"the exact treatment stops at n={reach}, so the radiative rates of n={n} in "
        f"{conditions.field_v_per_cm:g} V/cm are those of zero field, and may be {_off(error)}"
    )


def mixed_stark_states(n: int, conditions: Conditions, error: float, mixing: float) -> str | None:
    """`error` is the magnetic field's whole effect on radiative rates, and `mixing` a part."""
    effects = [f"their radiative rates may be {_off(error)}"] * (error > RATE_TOLERANCE)
    factor = math.exp(min(errors.tunnelling_exponent(n, conditions, mixing), 5))
    if conditions.field * n**4 > _IONIZING_FIELD and factor - 1 > RATE_TOLERANCE:
        size = _off(factor - 1) if factor < 2 else f"off by a factor of {factor:.0f} or so"
        effects.append(f"their rates of field ionization may be {size}")
    if not effects:
        return None
    return (
        f"{_reach(n, conditions)}, so Stark states stand in for the levels in "
        f"{_fields(conditions)}, and {', and '.join(effects)}"
    )


def strayed(share: float, top: int, conditions: Conditions) -> str | None:
    """`share` of the atoms were lifted past `top`, the last shell with its true rates."""
    if not share:
        return None
    n, m = np.full(1, top + 1), np.ones(1, int)
    error = errors.magnetic_error(top + 1, conditions) + errors.drift_error(n, 0 * n, m, conditions)
    error += errors.stark_mixing_error(n, m, conditions)
    if (moved := share * min(error[0], 1)) <= NOTABLE_SHARE:
        return None
    return (
        f"blackbody radiation lifts {share:.1%} of the atoms past n={top}, where they are followed "
        f"with the radiative rates of zero field in place of those in {_fields(conditions)}. That "
        f"may move a population by up to {moved:.2g} at the last time, and less at earlier ones"
    )


def beyond_reach(n: int, given: Conditions) -> str:
    return (
        f"{_reach(n, given)}, and {given.magnetic_field_t:g} T changes the states too much for "
        "others to stand in: lower n or the magnetic field, or use `levels` for one shell"
    )


def _reach(n: int, given: Conditions) -> str:
    """Why the levels of the magnetic field cannot be had."""
    if n > MAX_MAGNETIC_N:
        return f"levels in a magnetic field are exact up to n={MAX_MAGNETIC_N}, not n={n}"
    if given.magnetic > (strongest := strongest_magnetic(n, given.species)):
        teslas = strongest * given.species.magnetic_unit_t
        return f"the levels of n={n} are exact up to {teslas:.4g} T"
    onset = strongest_electric(n) * given.scales.field_v_per_cm
    return (
        f"with a magnetic field, the levels of n={n} are exact up to the Inglis-Teller field, "
        f"{onset:.4g} V/cm"
    )


def _fields(given: Conditions) -> str:
    strengths = (given.field_v_per_cm, "V/cm"), (given.magnetic_field_t, "T")
    return " and ".join(f"{value:g} {unit}" for value, unit in strengths if value)


def _off(error: float) -> str:
    return f"{error:.0%} off" if error < 1 else "off by a factor of 2 or more"
