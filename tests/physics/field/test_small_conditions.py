"""A field or a temperature that is too small to matter changes no result and adds no warning."""

import warnings

import numpy as np
import pytest
from helpers.support import close

import starkdecay as sd

STATE = sd.State(6, 2, 1)
MAP = ["energy_eV", "dipole_debye", "ionization_rate_per_s"]
SHARES = ["initial", "ionized", "radiated"]
# Each takes the atom and the small condition, in V/cm or in kelvin.
QUESTIONS = {
    "map": lambda atom, small: sd.stark_map(STATE, small, atom=atom)[MAP],
    "map from there": lambda atom, small: sd.stark_map(STATE, [small, 1e4], atom=atom)[MAP],
    "classical map": lambda atom, small: sd.stark_map(STATE, small, None, "classical", atom=atom)[
        MAP
    ],
    "warm map": lambda atom, small: sd.stark_map(STATE, 1e4, atom=atom, temperature=small)[MAP],
    "lifetimes in a map": lambda atom, small: sd.stark_map(
        sd.State(2, 0, 1), [small, 1e7], atom=atom, lifetimes=True, temperature=small
    )["lifetime_s"],
    "ramp": lambda atom, small: sd.survival(STATE, [0, 1e-7], [0, small], atom=atom)[SHARES],
    "jump": lambda atom, small: sd.survival(STATE, [0, 0, 1e-7], [0, small, 0], atom=atom)[SHARES],
    "warm hold": lambda atom, small: sd.survival(
        sd.State(2, 0, 1), [0, 1e-9], 1e7, atom=atom, temperature=small
    )[SHARES],
    "orbit": lambda atom, small: sd.orbit(STATE, [1e-14], atom=atom, field=small),
    "perturbed": lambda atom, small: sd.orbit(STATE, [1e-14], "perturbed", atom=atom, field=small),
}


def answer(question, *arguments):
    """The numbers, and the category of each line of warning."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        numbers = np.asarray(QUESTIONS[question](*arguments))
    return numbers, [w.category for w in caught for _ in str(w.message).splitlines()]


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize(("atom", "small"), [("H_inf", 1e-7), ("H", 1e-300)])
def test_a_negligible_condition_changes_nothing(question, atom, small):
    (numbers, warned), (expected, before) = (answer(question, atom, size) for size in (small, 0))
    close(numbers, expected, 1e-8, 1e-10)
    assert warned == before


def test_a_map_refuses_only_a_temperature_that_changes_lifetimes():
    """At n=20, Planck's occupation of the line to n=21 is 5e-5 at 3.7 K."""
    assert sd.stark_map(20, 100, temperature=3.4).equals(sd.stark_map(20, 100))
    for conditions in ({"temperature": 4}, {"temperature": 3.4, "atom": "Ps"}):
        with pytest.raises(ValueError, match="needs lifetimes"):
            sd.stark_map([3, 20], 100, **conditions)
