"""A negligible condition changes nothing, and each switch of model is small or warned of."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from hypothesis import given, settings
from hypothesis import strategies as st

import starkdecay as sd
from starkdecay._api.kinetics.sample import Sample
from starkdecay._physics.regimes import cascades

FAINT = {"field": 1e-9, "magnetic_field": 1e-12, "temperature": 1e-3}
STARK = ["n", "n1", "n2", "mu", "m", "probability", "mean_time_s"]
SHIFT = ["stark_shift_eV", "stark_shift_GHz"]
MAGNETIC = ["energy_GHz", "magnetic_moment_bohr_magneton"]


def answer(function, *arguments, **options):
    """The table, and the lines of its warnings without their numbers."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = function(*arguments, **options)
    lines = (line for one in caught for line in str(one.message).splitlines())
    return table, {re.sub(r"\d[\d.e+-]*", "", re.sub(r"in [^,]* (T|V/cm)", "", x)) for x in lines}


@st.composite
def questions(draw):
    """A start, its conditions, and one of those that is 0."""
    n = draw(st.integers(2, 7))
    m = draw(st.integers(1 - n, n - 1))
    rank = draw(st.integers(0, n - abs(m) - 1))
    l = rank + abs(m)
    kinds = [sd.State(n, rank, m), sd.Spherical(n, l, m), sd.Spherical(n, l), sd.states(n=[2, n])]
    conditions = {
        "atom": draw(st.sampled_from(["H_inf", "anti-H", "Ps"])),
        "field": draw(st.sampled_from([0, 0, 5, 1e7 / n**4])),
        "magnetic_field": draw(st.sampled_from([0, 0, 0.1, 5e3 / n**3])),
        "temperature": draw(st.sampled_from([0, 0, 2000])),
    }
    faint = draw(st.sampled_from(list(FAINT)))
    return draw(st.sampled_from(kinds)), conditions | {faint: 0}, faint


@settings(max_examples=30)
@given(questions())
def test_a_negligible_condition_changes_nothing(question):
    start, without, faint = question
    watch = {"s": sd.Spherical(2, 0), "up": sd.State(2, 0, 1)}
    calls = [(sd.evolve, {"times_s": [0, 1e-8, 1e-6], "samples": 100, "watch": watch})]
    calls += [(sd.cascade, {}), (sd.cascade_lines, {})] * (faint != "temperature")
    for function, options in calls:
        options |= {k: v for k, v in without.items() if function is sd.evolve or k != "temperature"}
        plain, warned = answer(function, start, **options)
        table, also_warned = answer(function, start, **options | {faint: FAINT[faint]})
        assert also_warned <= warned
        if "l" in plain and "m" not in plain:  # in a field, the rows are also by m
            table = (
                table.groupby(["n", "l"], sort=False).sum().loc[plain.set_index(["n", "l"]).index]
            )
            table = table.reset_index()
        for name in table.columns.intersection(plain.columns).drop("process", errors="ignore"):
            scale = 1e-4 if name in SHIFT + MAGNETIC else 1e-10 * plain[name].abs().max()
            close(table[name], plain[name], 1e-6, floor=scale + 1e-11 * (function is sd.evolve))


@pytest.mark.parametrize("start", [sd.State(3, 1, 0), sd.Spherical(3, 1)])
@pytest.mark.parametrize(
    ("faint", "states", "lines"),
    [
        (["field"], [*SHIFT, "ionized"], SHIFT),
        (["magnetic_field"], MAGNETIC, ["process"]),
        (["field", "magnetic_field"], [*MAGNETIC, "ionized"], ["process"]),
    ],
)
def test_the_columns_are_those_of_the_conditions_that_were_given(start, faint, states, lines):
    fields = {name: FAINT[name] for name in faint}
    is_spherical = isinstance(start, sd.Spherical)
    assert list(sd.cascade(start, **fields)) == STARK + states + ["l"] * is_spherical
    assert list(sd.cascade_lines(start, **fields))[4:][: len(lines)] == lines
    table = sd.evolve(start, 1e-8, temperature=1e-3, **fields)
    assert list(table)[301:305] == ["shell_300", "higher_shells", "ionized", "standard_error"]
    assert table["standard_error"].item() == 0


@pytest.mark.parametrize("start", [sd.State(4, 1, 1), sd.Spherical(4, 3, 2)])
def test_a_field_that_is_left_out_still_shifts_the_levels(start, monkeypatch):
    """Against the exact levels. Positronium has no Zeeman shift to hide the diamagnetic one."""
    field = 3e3 * isinstance(start, sd.State)
    for fields in ({"atom": "Ps", "magnetic_field": 0.02}, {"magnetic_field": 0.01}):
        first_order, _ = answer(sd.cascade, start, field=field, **fields)
        with monkeypatch.context() as patched:
            patched.setattr(cascades, "NEGLIGIBLE", 0)
            exact, _ = answer(sd.cascade, start, field=field, **fields)
        assert "l" not in exact
        close(
            *(one.query("probability > 0.99")[MAGNETIC] for one in (first_order, exact)), 2e-3, 1e-7
        )


def test_the_rows_of_a_cascade_in_faint_fields_can_be_watched():
    start, faint = sd.Spherical(4, 1), {"magnetic_field": 1e-12}
    with warnings.catch_warnings(action="error"):
        rows = sd.cascade(start, **faint).query("n == 2 and l == 0")
        close(sd.evolve(start, 1e-3, watch={"2s": rows}, **faint)["2s"], rows["probability"], 0.01)
        trap, circular = {"magnetic_field": 50}, sd.State(4, 0, 3)
        rows = sd.cascade(circular, **trap)
        sd.evolve(circular, 0, watch={"all": rows}, field=1e-9, temperature=10, **trap)


@pytest.mark.parametrize(
    ("start", "options"),
    [
        (sd.State(12, 5, 1), {"field": 8000}),
        (sd.State(10, 0, 1), {"field": 5e4, "temperature": 100}),
        (sd.State(55, 1, 51), {}),
        (sd.State(55, 1, 51), {"field": 1}),
        (sd.State(90, 1, 85), {"temperature": 4}),
        (sd.Spherical(55, 2), {}),
        (sd.Spherical(12, 4), {"temperature": 300}),
    ],
)
def test_the_earths_field_brings_no_refusal_and_no_warning(start, options):
    options |= {"times_s": [1e-6, 1e-4], "samples": 200}
    plain, warned = answer(sd.evolve, start, **options)
    table, also_warned = answer(sd.evolve, start, magnetic_field="50 uT", **options)
    assert also_warned <= warned
    close(table[list(plain)[:-2]], plain.iloc[:, :-2], 0, floor=1e-4)


def switch(start, name, low, high, others):
    """Values just to either side of the one change of model between these two."""

    def model(value):
        with warnings.catch_warnings(action="ignore"):
            _, model, quenching = Sample.of(start, "", [], **others, **{name: value}).problem
        conditions = model.conditions
        kept = conditions.field, conditions.magnetic, conditions.kt, model.exact_top
        return model.kind, *map(bool, kept), quenching is None

    first = model(low)
    assert model(high) != first
    while high / low > 1 + 1e-5:
        middle = (low * high) ** 0.5
        low, high = (middle, high) if model(middle) == first else (low, middle)
    return low, high


@pytest.mark.parametrize(
    ("start", "name", "low", "high", "others", "accuracy"),
    [
        # A condition ceases to be negligible.
        (sd.State(6, 0, 5), "temperature", 10, 300, {}, 1e-4),
        (sd.State(6, 1, 2), "temperature", 1, 300, {"magnetic_field": 100}, 1e-4),
        (sd.Spherical(2, 0), "temperature", 300, 3000, {}, 1e-4),
        (sd.State(6, 1, 1), "magnetic_field", 1e-4, 10, {"field": 2e4}, 1e-4),
        (sd.State(6, 1, 1), "magnetic_field", 1e-4, 10, {"field": 1e5}, 1e-4),
        (sd.State(6, 0, 5), "magnetic_field", 1e-6, 1, {}, 1e-4),
        (sd.State(6, 0, 5), "field", 1e-6, 1, {}, 1e-4),
        (sd.State(8, 1, 3), "field", 1e-6, 100, {"magnetic_field": 50}, 1e-3),
        (sd.Spherical(3, 1), "magnetic_field", 1e-3, 10, {}, 1e-4),
        (sd.Spherical(2, 0), "field", 1e-3, 10, {}, 1e-4),
        # 2s becomes a Stark state.
        (sd.State(2, 1, 0), "field", 1e3, 1e6, {}, 0.01),
        (sd.State(2, 1, 0), "field", 1e3, 1e6, {"magnetic_field": 30}, 0.01),
        # The exact levels end at the Inglis-Teller field.
        (sd.State(8, 2, 1), "field", 1e4, 1e5, {"magnetic_field": 10}, 0.01),
        (sd.State(8, 2, 1), "field", 1e4, 1e5, {"magnetic_field": 100}, "Stark states stand"),
        # Warm atoms take the exact rates.
        (sd.State(6, 0, 1), "field", 1e4, 2e5, {"temperature": 2000}, 0.03),
        (sd.State(6, 0, 1), "magnetic_field", 1, 100, {"temperature": 2000, "field": 2e3}, 0.03),
        # The fields overcome the fine structure.
        (sd.Spherical(6, 2), "field", 1e-3, 1e3, {}, "may be"),
        (sd.Spherical(6, 2), "magnetic_field", 0.1, 100, {}, "may be"),
        (sd.State(6, 1, 1), "magnetic_field", 1e-6, 1, {}, "fine structure.*may be"),
        (sd.State(6, 1, 0), "field", 1e-6, 1, {}, "fine structure.* off"),
        (sd.State(15, 7, 0), "field", 1e-6, 1, {"magnetic_field": 5}, "pairs of levels.*may be"),
    ],
)
def test_each_switch_is_small_or_warned_of(start, name, low, high, others, accuracy):
    """A jump is a share of the atoms that have left the initial states."""
    options = {"samples": 4000, "times_s": [1e-10, 1e-8, 1e-7, 1e-6], **others}
    sides = switch(start, name, low, high, others)
    answers = [answer(sd.evolve, start, **options, **{name: value}) for value in sides]
    (below, warned), (above, also_warned) = answers
    if isinstance(accuracy, str):
        assert any(re.search(accuracy, line) for line in also_warned)
        return
    assert also_warned == warned or accuracy >= 0.03
    shares = list(below.loc[:, "initial" : f"shell_{start.n}"])
    jump = (above[shares] - below[shares]).abs().max(axis=1)
    noise = 4 * np.hypot(above["standard_error"], below["standard_error"])
    assert (jump <= accuracy * (1 - below["initial"]) + noise + 1e-6).all()


def test_the_switch_from_solving_to_sampling_is_within_the_error(monkeypatch):
    """With 2s, which each of the three ways to the Stark states treats on its own."""
    start = pd.DataFrame({"n": [5, 4, 2], "n1": [1, 0, 0], "m": [0, -1, 0]})
    options = {"field": 300, "watch": {"2s": sd.Spherical(2, 0), "blue": sd.State(2, 1, 0)}}
    tables = []
    for limit in (None, "MAX_ELECTRIC_N", "MAX_SWEPT_N"):
        if limit:
            monkeypatch.setattr(cascades, limit, 0)
        tables.append(answer(sd.evolve, start, [0, 2e-9, 1e-8, 5e-8, 3e-7], **options)[0])
    exact, field_free, sampled = tables
    close(field_free, exact, 0, floor=1e-4)
    error = sampled.pop("standard_error")
    assert error[1:].all()
    assert (sampled - exact).abs().max(axis=1).le(4 * error + 1e-12).all()
