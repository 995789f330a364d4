"""One question, put to every function that can answer it: they agree, or they warn."""

import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import close

import starkdecay as sd

# For each atom: the unit of its electric field in V/cm, and that of its mixing in tesla.
ATOMS = {"H_inf": (5.1e9, 2.3e5), "anti-H": (5.1e9, 2.3e5), "He+": (4.1e10, 9.4e5)}
ATOMS["Ps"] = (1.3e9, 5.8e4)
EXACT, WITH_SPIN, SAMPLED = 1e-5, 0.03, 0.03


def unwarned():
    return warnings.catch_warnings(action="ignore", category=sd.RangeWarning)


def answers(ways):
    """Each way's answer and tolerance, unless it warns that it leaves something out."""
    silent = {}
    for name, (ask, tolerance) in ways.items():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", sd.RangeWarning)
            answer = ask()
        assert [one.category for one in caught] in ([], [sd.RangeWarning]), name
        reasons = [line for one in caught for line in str(one.message).splitlines()]
        if all(reason.endswith("the numbers include that") for reason in reasons):
            silent[name] = answer, tolerance
    return silent


def agree(ways, at_least):
    silent = answers(ways)
    assert len(silent) >= at_least, list(silent)
    (first, _), *_ = silent.values()
    off = {
        name: answer / first - 1
        for name, (answer, tolerance) in silent.items()
        if not abs(answer / first - 1) <= tolerance
    }
    assert off == {}


def drawn(seed, shells):
    """A state with m >= 1, which does not annihilate, and a field in which it is a Stark state."""
    generator = np.random.default_rng(seed)
    n = int(generator.integers(*shells))
    m = int(generator.integers(1, n))
    state = sd.State(n, int(generator.integers(n - m)), m * int(generator.choice([-1, 1])))
    atom = list(ATOMS)[seed % len(ATOMS)]
    strongest = sd.ionization_field(state, 1e7, atom=atom)
    return state, atom, strongest * generator.choice([0.02, 0.2, 0.7, 1]), generator


def row_of(table, state):
    return table.query(f"n == {state.n} and n1 == {state.n1} and m == {state.m}").iloc[0]


def emptying(history):
    return -np.log(history["initial"].iloc[-1]) / history["time_s"].iloc[-1]


def ways_to_a_rate(state, **given):
    """At any temperature."""
    table = pd.DataFrame([{"n": state.n, "k": state.mu, "m": state.m}])
    field, others = given["field"], {key: given[key] for key in ("atom", "temperature")}
    with unwarned():
        time = sd.lifetime(state, **given)
    scan = np.linspace(0.9 * field, field, 60)
    return {
        "lifetime": lambda: 1 / sd.lifetime(state, **given),
        "a scan": lambda: 1 / sd.lifetime(state, **others, field=scan)[-1],
        "lifetimes": lambda: 1 / sd.lifetimes(table, **given)["lifetime_s"].item(),
        "manifold": lambda: (
            1 / row_of(sd.manifold(state.n, m=state.m, **given), state)["lifetime_s"]
        ),
        "shell_rates": lambda: sd.shell_rates(state, **given)["rate_per_s"].sum(),
        "branching": lambda: sd.branching(state, **given)["rate_per_s"].sum(),
        "stark_map": lambda: 1 / sd.stark_map(state, lifetimes=True, **given)["lifetime_s"].item(),
        "survival": lambda: emptying(sd.survival(state, [0, time], [field, field], **others)),
    }, time


def rate_with_spin(state, **given):
    """Of the levels that bear the state's name. Its spin is summed over."""
    table = sd.levels(state.n, **given)
    m = f"|m|={abs(state.m)}," if given["atom"] == "Ps" else f"m={state.m},"
    named = (table["label"] + ",").str.startswith(f"n1={state.n1}, n2={state.n2}, {m}")
    assert named.any()
    return (1 / table["lifetime_s"][named]).mean()


@pytest.mark.parametrize("seed", range(8))
def test_how_fast_a_state_empties_in_a_field(seed):
    state, atom, field, _ = drawn(seed, (5, 11))
    given = {"atom": atom, "field": field}
    ways, time = ways_to_a_rate(state, **given, temperature=0)

    def by_lines():
        with unwarned():  # of the spin of n=2, which changes no sum of lines
            own = sd.stark_map(state, **given).iloc[0]
            lines = sd.transitions(state, range(1, state.n + 1), **given)
            finals = sd.stark_map(lines, **given)
        lower = finals["energy_eV"].to_numpy() < own["energy_eV"]
        return lines["rate_per_s"][lower].sum() + own["ionization_rate_per_s"]

    def by_cascade():
        own = row_of(sd.cascade(state, **given), state)
        return own["probability"] / own["mean_time_s"]

    ways |= {"cascade": by_cascade, "evolve": lambda: emptying(sd.evolve(state, [time], **given))}
    ways = {name: (ask, 1e-4 if name == "survival" else EXACT) for name, ask in ways.items()}
    ways["transitions"] = by_lines, EXACT
    if abs(state.m) < state.n - 1:  # a circular state bears its field-free name
        ways["levels"] = lambda: rate_with_spin(state, **given), WITH_SPIN
    agree(ways, at_least=9)


@pytest.mark.parametrize("seed", range(22, 25))
def test_the_same_in_blackbody_radiation(seed):
    state, atom, field, generator = drawn(seed, (6, 10))
    given = {"atom": atom, "field": field, "temperature": generator.choice([300, 2000])}
    ways, time = ways_to_a_rate(state, **given)
    ways = {name: (ask, 1e-4) for name, ask in ways.items()}
    # So short a time leaves none for the atoms to come back.
    ways["evolve"] = lambda: emptying(sd.evolve(state, [time / 1e3], **given, samples=200)), SAMPLED
    if abs(state.m) < state.n - 1:
        ways["levels"] = lambda: rate_with_spin(state, **given), WITH_SPIN
    agree(ways, at_least=7)


@pytest.mark.parametrize("seed", range(4))
def test_how_fast_a_shell_radiates_in_parallel_fields(seed):
    """The mean over a shell, which spin shares out but does not change."""
    generator = np.random.default_rng(seed)
    n, atom = int(generator.integers(4, 9)), list(ATOMS)[seed % len(ATOMS)]
    volts, teslas = ATOMS[atom]
    given = {
        "atom": atom,
        "field": generator.choice([0, 0.05]) * volts / n**5,
        "magnetic_field": generator.choice([0.003, 0.1]) * teslas / n**3,
    }
    shell = sd.states(n=n)

    def by_levels(**more):
        return sd.levels(n, **given, **more)["radiative_rate_per_s"].mean()

    def by_cascade():
        own = sd.cascade(shell, **given).query(f"n == {n}")
        return (own["probability"] / own["mean_time_s"]).mean()

    def by_spectrum():
        lines = pd.concat(sd.spectrum(n, lower, **given) for lower in range(1, n + 1))
        return lines["rate_per_s"].sum() / len(sd.levels(n, atom=atom))

    def by_operators():
        total = np.trace(sd.operators(n, **given).decay).real
        table = sd.levels(n, **given)
        return (total - table["annihilation_rate_per_s"].sum()) / len(table)

    ways = {"levels": (by_levels, 0), "cascade": (by_cascade, 1e-3)}
    ways |= {"spectrum": (by_spectrum, 1e-3), "operators": (by_operators, 1e-3)}
    ways["tilted"] = lambda: by_levels(angle=0.01), 0.03
    with unwarned():
        close(by_cascade(), by_levels(), 1e-3)
    agree(ways, at_least=2)
