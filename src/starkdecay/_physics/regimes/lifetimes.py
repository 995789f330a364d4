"""Select the model for one step of decay: zero field, or the exact Stark states.

A model is named by the conditions that it solves exactly. They are the call's own, less any that
the model cannot take.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints, Real, Whole
from starkdecay._core.conditions import Conditions
from starkdecay._core.state import State
from starkdecay._physics.field.rates import MAX_FIELD_N, ionization_rates, shell_mixing
from starkdecay._physics.methods import METHODS
from starkdecay._physics.regimes import Choice
from starkdecay._physics.thresholds import NOTABLE_SHARE


def solves_field(n: Whole, field: Real, method: str, reach: int) -> NDArray[np.bool_]:
    """Whether the exact states of the field are used. `reach` is the largest n that has them."""
    return np.greater(field, 0) & (n <= reach) & (method == "quantum")


def for_stark_states(
    n: int, method: str, conditions: Conditions, reach: int = MAX_FIELD_N
) -> Choice[Conditions]:
    """For the rates of the Stark states of a shell."""
    if conditions.kt and method != "quantum":
        raise ValueError(f"method {method!r} cannot take a temperature; only 'quantum' can")
    if not conditions.field or solves_field(n, conditions.field, method, reach):
        return Choice(conditions)
    reason = f"method {method!r} does not take a field"
    if method == "quantum":
        reason = f"the exact treatment stops at n={reach}"
    notes = [f"{reason}, so rates are those of zero field", shell_mixing(n, conditions)]
    return Choice(
        replace(conditions, field=0.0), conditions.field * n**5, "; ".join(filter(None, notes))
    )


def for_spherical(n: int, l: Whole, method: str, conditions: Conditions) -> Choice[Conditions]:
    """For the rates of the field-free states (n, l)."""
    if conditions.field:
        raise ValueError("a field mixes spherical states: give Stark states, or use `levels`")
    if method != "quantum":
        raise ValueError(f"a spherical state needs the method 'quantum', not {method!r}")
    return Choice(conditions)


def fragility(n: Ints, n1: Ints, m: Ints, field: Floats) -> Floats:
    """A number that orders Stark states by how near they are to ionizing.

    It is n^4 F over the threshold, which about doubles from the state furthest downhill to the one
    furthest uphill.
    """
    return field * n**4.0 / (1 + (n1 + np.abs(m) / 2) / n)


def ionization_warning(state: State, conditions: Conditions, included: bool) -> str | None:
    """How fast the field ionizes a state, if that is a notable share of its radiative rate.

    `included` says whether the call's numbers include field ionization.
    """
    rate = float(ionization_rates(state.n, state.n1, state.m, conditions))
    subject = f"in {conditions.field_v_per_cm:g} V/cm, n={state.n}, n1={state.n1}, m={state.m}"
    if np.isnan(rate):  # an answer that includes ionization is NaN, and says so itself
        return None if included else f"{subject} has dissolved: it ionizes at once"
    if not rate:
        return None
    if rate < NOTABLE_SHARE * METHODS["quantum"].total_rate(state) * conditions.scales.rate:
        return None
    verdict = "include that" if included else "leave that out"
    return f"{subject} ionizes at {rate:.3g}/s; the numbers {verdict}"
