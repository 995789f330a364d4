"""A condition too small to matter changes no result, and brings no refusal and no new warning."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest

import starkdecay as sd

ATOMS = ["H_inf", "H", "Ps", "He+", "Mu"]
FINAL_STATE = ["n_final", "n1_final", "l_final", "m_final"]


def answer(ask, **conditions):
    """The numbers, and the kinds of warning: their words, without the sizes that they quote."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        numbers = ask(**conditions)
    reasons = [line for one in caught for line in str(one.message).splitlines()]
    return numbers, {re.sub(r"\d[\d.,e+-]*", "#", reason) for reason in reasons}


def row_names(table):
    """Each row's final state and process, as text."""
    rows = table.filter(FINAL_STATE).assign(process=table.get("process", "emission"))
    return [" ".join(map(str, row)) for row in rows.itertuples(index=False)]


def seeds(quick, count):
    """`make test` runs the quick ones, and the rest are slow."""
    marks = {seed: () if seed in quick else pytest.mark.slow for seed in range(count)}
    return pytest.mark.parametrize("seed", [pytest.param(s, marks=marks[s]) for s in marks])


def same_numbers(result, plain):
    """A small condition may add rows and columns, but no rate of any size in them."""
    if not isinstance(plain, pd.DataFrame):
        np.testing.assert_allclose(result, plain, rtol=1e-6)
        return
    assert set(plain.columns) <= set(result.columns)
    if "rate_per_s" in plain:
        is_old = np.isin(row_names(result), row_names(plain))
        added, result = result[~is_old], result[is_old]
        assert added["rate_per_s"].sum() <= 1e-6 * plain["rate_per_s"].sum() + 1e-20
    for name in plain.columns.difference(["field_V_per_cm"]):
        if plain[name].dtype.kind in "if":
            expected = plain[name].to_numpy(float, na_value=np.nan)
            floor = 1e-6 * np.abs(expected[np.isfinite(expected)]).max(initial=0) or 1e-6
            actual = result[name].to_numpy(float, na_value=np.nan)
            np.testing.assert_allclose(actual, expected, 1e-6, floor, err_msg=name)
        else:
            assert result[name].tolist() == plain[name].tolist()


def changes_nothing(ask, plain, **small):
    """With each of the small conditions alone, and with all of them."""
    expected, old = answer(ask, **plain)
    alone = [{name: size} for name, size in small.items()] if len(small) > 1 else []
    for added in [*alone, small]:
        result, new = answer(ask, **plain | added)
        same_numbers(result, expected)
        assert new <= old


def drawn(seed):
    """An atom, a Stark state and a spherical one. Each seed below 4 has a case of its own."""
    generator = np.random.default_rng(seed)
    n = [1, 2, 2, 3][seed] if seed < 4 else int(generator.integers(3, 13))
    l = [0, 0, 1, 2][seed] if seed < 4 else int(generator.integers(n))
    m = l if seed < 4 else int(generator.integers(-l, l + 1))
    state = sd.State(n, int(generator.integers(n - abs(m))), m)
    return ATOMS[seed % len(ATOMS)], state, sd.Spherical(n, l, m), generator


def of_decay(state, method="quantum"):
    """Every way to ask how one state decays."""

    def by_columns(**conditions):
        table = pd.DataFrame([vars(state) | conditions])
        return sd.lifetimes(table, method)["lifetime_s"].to_numpy()

    ways = [
        lambda **given: sd.lifetime(state, method, **given),
        lambda field, **given: sd.lifetime(state, method, field=[field, 2 * field], **given),
        lambda **given: sd.lifetimes(state, method, **given),
        lambda **given: sd.shell_rates(state, method, **given),
        lambda **given: sd.branching(state, method, **given),
        by_columns,
    ]
    if isinstance(state, sd.State):
        ways.append(lambda **given: sd.manifold(state.n, method, m=state.m, **given))
    return ways


@seeds([1], 10)
def test_decay_in_a_tiny_field_or_at_a_tiny_temperature(seed):
    atom, state, spherical, generator = drawn(seed)
    volts, kelvin = 10 ** generator.uniform(-14, -9), 10 ** generator.uniform(-12, -3)
    plain = {"atom": atom, "field": 0, "temperature": 0}
    for ask in [*of_decay(state), *of_decay(state, "midpoint"), *of_decay(spherical)]:
        changes_nothing(ask, plain, field=volts, temperature=kelvin)
    whole = {"atom": atom, "n": state.n}
    changes_nothing(sd.spherical_lifetimes, whole, temperature=kelvin)
    for method in ("quantum", "classical", "fitted", "simple", "wkb"):
        changes_nothing(
            sd.manifold, plain | whole | {"method": method}, field=volts, temperature=kelvin
        )


@seeds([1], 8)
def test_decay_with_one_real_condition_and_one_tiny_one(seed):
    atom, state, spherical, generator = drawn(seed)
    strong = sd.ionization_field(state, atom=atom) * generator.uniform(0.5, 1)
    for ask in of_decay(state)[2:5]:
        changes_nothing(ask, {"atom": atom, "field": strong}, temperature=1e-9)
    for ask in [*of_decay(state)[2:4], *of_decay(spherical)[2:5]]:
        changes_nothing(ask, {"atom": atom, "field": 0, "temperature": 3e4}, field=1e-9)


@seeds([0, 1, 3, 5], 10)
def test_lines_in_a_tiny_field(seed):
    atom, state, spherical, _ = drawn(seed)
    n = state.n + 1 + seed
    level, above = sd.Spherical(state.n, spherical.l), sd.Spherical(n, spherical.l + 1)
    for ends in [(state, n), (spherical, n), (level, above), (above, state), (state, 300)]:
        given = dict(zip(["initial", "final"], ends, strict=True), atom=atom, field=0)
        changes_nothing(sd.transitions, given, field=1e-10)


@pytest.mark.parametrize("atom", ["H_inf", "H"])
def test_past_the_exact_reach(atom):
    for ask in of_decay(sd.State(210, 3, 2)):
        changes_nothing(ask, {"atom": atom, "field": 0}, field=1e-9)
    changes_nothing(sd.manifold, {"n": 110, "atom": atom, "field": 0}, field=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("size", [1e-300, 5e-324])
def test_the_smallest_numbers_do_no_harm(size):
    for ask in [*of_decay(sd.State(4, 1, 1)), *of_decay(sd.Spherical(2, 0, 0))]:
        changes_nothing(ask, {"field": 0, "temperature": 0}, field=size, temperature=size)


@seeds([1], 8)
def test_maps_ramps_and_orbits(seed):
    atom, state, _, _ = drawn(seed)
    strong, plain = sd.ionization_field(state, atom=atom) / 2, {"atom": atom, "field": 0}

    def mapped(field, **given):
        return sd.stark_map(state, [field, strong], **given)

    def ramped(field, **given):
        return sd.survival(state, [0, 1e-8], [0, field], **given)

    def threshold(**columns):
        table = sd.ionization_field(pd.DataFrame([vars(state) | columns]))
        return table["ionization_field_V_per_cm"].to_numpy()

    for more in ({}, {"method": "classical"}, {"lifetimes": True}):
        changes_nothing(mapped, plain | more, field=1e-9)
    changes_nothing(mapped, plain | {"lifetimes": True}, temperature=1e-9)
    changes_nothing(sd.stark_map, plain | {"n": state.n}, field=1e-9)
    changes_nothing(ramped, plain, field=1e-9)
    changes_nothing(ramped, plain | {"field": strong}, temperature=1e-9)
    for name in ("temperature", "field"):
        changes_nothing(threshold, {"atom": atom, name: 0}, **{name: 1e-9})
    for method in ("exact", "perturbed"):
        given = plain | {"state": state, "times_s": [0, 1e-16 * state.n**3], "method": method}
        changes_nothing(sd.orbit, given, field=1e-9)
