"""Select the model for one step of decay: zero field, or the exact Stark states.

A model is named by the conditions that it solves exactly. They are the call's own, less any that
the model cannot take. Such a condition is left out in silence if it would change no rate by
NEGLIGIBLE. Otherwise:

    the model cannot take                        and so the call
    a field, by its method or past its reach     has the rates of zero field, and a warning
    a temperature, by its method                 is refused
    a field, with a spherical state              is refused
    a field, for single lines past its reach     is refused
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints, Real, Whole
from starkdecay._core.conditions import Conditions
from starkdecay._core.state import Spherical, State, principal_number, transition_frequency
from starkdecay._physics.field.drift import spontaneous_drift
from starkdecay._physics.field.rates import MAX_FIELD_N, ionization_rates, shell_mixing
from starkdecay._physics.methods import METHODS
from starkdecay._physics.quantum.rates import occupation
from starkdecay._physics.regimes import Choice
from starkdecay._physics.regimes.weak_fields import l_mixing
from starkdecay._physics.thresholds import NEGLIGIBLE, NOTABLE_SHARE


def solves_field(n: Whole, field: Real, method: str, reach: int) -> NDArray[np.bool_]:
    """Whether the exact states of the field are used. `reach` is the largest n that has them."""
    return np.greater(field, 0) & (n <= reach) & (method == "quantum")


def for_stark_states(
    n: int, method: str, conditions: Conditions, reach: int = MAX_FIELD_N
) -> Choice[Conditions]:
    """For the rates of the Stark states of a shell."""
    error = 0.0
    if conditions.kt and method != "quantum":
        if (error := blackbody_error(n, conditions.kt)) > NEGLIGIBLE:
            raise ValueError(
                f"method {method!r} cannot take a temperature, and this one changes the rates of "
                f"n={n} by {_size(error)}: use the method 'quantum'"
            )
        conditions = replace(conditions, kt=0.0)
    if not conditions.field or solves_field(n, conditions.field, method, reach):
        return Choice(conditions, error)
    solved, drift = replace(conditions, field=0.0), stark_error(n, conditions.field)
    if drift <= NEGLIGIBLE:
        return Choice(solved, error + drift)
    cause, advice = f"method {method!r} does not take a field", "use the method 'quantum'"
    if method == "quantum":
        cause, advice = f"the exact treatment stops at n={reach}", ""
        if n <= MAX_FIELD_N:
            advice = f"for chosen values of m it reaches n={MAX_FIELD_N}"
    effect = (
        f"{cause}, so rates are those of zero field, and {conditions.field_v_per_cm:g} V/cm "
        f"changes those of n={n} by {_size(drift)}"
    )
    notes = filter(None, [effect, shell_mixing(n, conditions), advice])
    return Choice(solved, error + drift, "; ".join(notes))


def for_spherical(
    n: int, l: Whole, field: Real, method: str, conditions: Conditions
) -> Choice[Conditions]:
    """For the rates of the field-free states (n, l). Each has a field, in the atom's unit."""
    if method != "quantum":
        raise ValueError(f"a spherical state needs the method 'quantum', not {method!r}")
    if not np.any(field):
        return Choice(conditions)
    errors = np.ravel(l_mixing(n, conditions)[l] * np.minimum(field, 1) ** 2)
    worst = int(np.argmax(errors))
    if (error := errors[worst] + stark_error(n, float(np.max(field)))) > NEGLIGIBLE:
        raise ValueError(
            f"a field mixes spherical states, and this one changes the rates of n={n}, "
            f"l={np.ravel(l)[worst]} by {_size(error)}: give Stark states, or use `levels`"
        )
    return Choice(replace(conditions, field=0.0), error)


def for_lines(ends: list[State | Spherical | int], conditions: Conditions) -> Choice[Conditions]:
    """For the dipoles between two ends, each a state or the n of a shell of Stark states."""
    if not conditions.field:
        return Choice(conditions)
    n = max(end if isinstance(end, int) else end.n for end in ends)
    spherical = [end for end in ends if isinstance(end, Spherical)]
    if not spherical and n <= MAX_FIELD_N:
        return Choice(conditions)
    error = stark_error(n, conditions.field)
    for end in spherical:
        error += l_mixing(end.n, conditions)[end.l] * min(conditions.field, 1) ** 2
    if error > NEGLIGIBLE:
        if spherical:
            raise ValueError(
                "a field needs Stark states at both ends, since it mixes spherical ones: "
                f"{conditions.field_v_per_cm:g} V/cm changes these lines by {_size(error)}. "
                "Give Stark states, or use `spectrum`"
            )
        principal_number(n, MAX_FIELD_N, "lines in a field")
    return Choice(replace(conditions, field=0.0), error)


def stark_error(n: int, field: float) -> float:
    """The largest relative change that a field makes to a rate of the shell, at any temperature.

    It is that of the outermost Stark state, about 5 n^4 F. Blackbody rates change by less.
    """
    return float(spontaneous_drift(n, 0, 0, min(field, 1)))


def blackbody_error(n: int, kt: float) -> float:
    """The largest relative change that blackbody radiation makes to a Stark state's rate.

    It is that of the circular state, whose lines down and up are each driven at no more than its
    spontaneous rate times Planck's occupation. The ground state has no other rate.
    """
    share = 2 * float(occupation(transition_frequency(n, n + 1), kt))
    return share if n > 1 else float(share > 0)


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


def _size(error: float) -> str:
    """A relative error in words. The estimates say nothing once they reach 1."""
    return f"up to about {float(f'{100 * error:.2g}'):g}%" if error < 1 else "a large factor"
