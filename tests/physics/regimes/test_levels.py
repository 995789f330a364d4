"""No cliffs in `levels`, `spectrum` and `operators`: negligible conditions, and every switch."""

import warnings

import numpy as np
import pytest
from helpers.scaled import fields
from helpers.support import close
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.levels import fields as solved_fields
from starkdecay._physics.regimes import levels as regime
from starkdecay._physics.regimes.levels import Model

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def with_warnings(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return function(*arguments, **options), "".join(str(one.message) for one in caught)


def rates(table):
    return np.sort(1 / table["lifetime_s"].dropna())


def binding_ghz(n, atom):
    return Conditions.of(atom).scales.energy_ev * 241798.92 / (2 * n * n)


def choice(n, atom, stark, mixing, degrees=0):
    conditions = Conditions.of(atom)
    magnetic = mixing / n**3 / np.sqrt(8 * conditions.species.diamagnetism)
    strengths = np.array([[stark / n**4], [magnetic]])
    return regime.choose(n, conditions, *strengths, np.radians(degrees))


@st.composite
def with_and_without(draw):
    """A shell and its conditions, and the same with each that was 0 made negligible."""
    n, atom = draw(st.integers(2, 4)), draw(st.sampled_from(["H", "anti-H", "Ps", "He+"]))
    stark, mixing = (
        draw(st.sampled_from([0, 1e-6, 0.01, 0.12])),
        draw(st.sampled_from([0, 1e-5, 0.1])),
    )
    plain = fields(n, atom, stark, mixing) | {"angle": 0}
    size = draw(st.sampled_from([1e-200, 1e-4, 1]))
    tiny = {"field": 1e-4 * size, "magnetic_field": 1e-9 * size}
    untidy = {name: value or tiny.get(name, 0) for name, value in plain.items()}
    untidy["angle"] = 1e-3 * size if stark and mixing else draw(st.floats(0, 90))
    return n, plain | {"angle": untidy["angle"] * bool(mixing and not stark)}, untidy, size


@settings(max_examples=30)
@given(with_and_without())
def test_negligible_conditions_change_no_level(case):
    n, plain, untidy, size = case
    expected, warned = with_warnings(sd.levels, n, **plain)
    table, warns = with_warnings(sd.levels, n, temperature=1e-3 * size, **untidy)
    assert warns.count("\n") == warned.count("\n") and bool(warns) == bool(warned)
    close(rates(table), rates(expected), 1e-4)
    close(table["energy_GHz"].dropna(), expected["energy_GHz"].dropna(), 1e-9, 1e-6)


@settings(max_examples=12, phases=[Phase.generate])
@given(with_and_without())
def test_negligible_conditions_change_no_spectrum_or_matrix(case):
    """Degenerate levels may be mixed in any way, so the lines are summed over a smooth profile.

    Levels that decay are not quite orthogonal, which lets that mixing move such a sum a little.
    """
    n, plain, untidy, _ = case

    expected, lines = (
        with_warnings(sd.spectrum, n, n - 1, view=(50, 20), **options)[0]
        for options in (plain, untidy)
    )
    width = expected["shift_GHz"].abs().max() / 3
    expected, sums = (
        table.filter(like="stokes").T @ (2 + np.cos(table["shift_GHz"] / width))
        for table in (expected, lines)
    )
    close(sums, expected, 0, 2e-3 * expected["stokes_i"])
    if plain["field"] < fields(n, plain["atom"], 0.1, 0)["field"]:
        before, after = (
            with_warnings(sd.operators, n, **options)[0] for options in (plain, untidy)
        )
        close(after.decay, before.decay, 0, 1e-4 * before.decay.max())
        close(after.hamiltonian, before.hamiltonian, 0, 1e-4 * np.abs(before.hamiltonian).max())


def test_a_negligible_field_or_tilt_is_not_refused_past_the_limit_of_tilted_fields():
    plain = sd.levels(31, field=0.01)
    assert sd.levels(31, field=0.01, magnetic_field=1e-12, angle=70).equals(plain)
    assert sd.levels(31, field=0.01, magnetic_field=1e-4, angle=1e-5)["m_j"].notna().all()
    with pytest.raises(ValueError, match="tilted"):
        sd.levels(31, field=0.01, magnetic_field=1e-6, angle=70)


def test_the_earths_field_leaves_ionization_and_is_solved_apart():
    expected, _ = with_warnings(sd.levels, 8, atom="H", field=1.7e5)
    table, warns = with_warnings(sd.levels, 8, atom="H", field=1.7e5, magnetic_field=5e-5, angle=60)
    close(rates(table), rates(expected), 1e-4)
    assert rates(table)[-1] > 1e10 and "off" not in warns
    assert choice(30, "H", 0.01, 6e-6).model == Model.ELECTRIC
    assert choice(20, "H", 3e-12, 0.27).model == Model.MAGNETIC


def switches(n, atom, start, end, degrees):
    """The two sides of each change of model, along a line in the logarithms of the strengths."""

    def at(share):
        return np.array(start) ** (1 - share) * np.array(end) ** share

    def model(share):
        return choice(n, atom, *at(share), degrees).model[0]

    low = 0.0
    while model(low) != model(1):
        first, high = model(low), 1.0
        for _ in range(45):
            middle = (low + high) / 2
            low, high = (middle, high) if model(middle) == first else (low, middle)
        yield at(low), at(high)
        low = high


@pytest.mark.parametrize("atom", ["H", "Ps"])
@pytest.mark.parametrize(
    ("n", "start", "end", "degrees", "kelvin"),
    [
        (2, (1e-6, 0), (0.01, 0), 0, 0),
        (6, (0, 1e-5), (0, 0.4), 0, 3000),
        (6, (1e-9, 0.1), (0.08, 0.1), 0, 0),
        (3, (0.01, 1e-6), (0.01, 0.1), 0, 3e4),
        (2, (1e-5, 1e-4), (0.02, 0.02), 0, 0),
        (4, (1e-7, 1e-4), (0.09, 0.02), 50, 0),
    ],
)
def test_no_switch_jumps_by_more_than_the_stated_accuracy(n, start, end, degrees, kelvin, atom):
    steps = list(switches(n, atom, start, end, degrees))
    assert steps
    for sides in steps:
        options = {"angle": degrees, "temperature": kelvin}
        below, above = (
            with_warnings(sd.levels, n, **options, **fields(n, atom, *side))[0] for side in sides
        )
        error = max(choice(n, atom, *side, degrees).error for side in sides)
        close(rates(below), rates(above), max(2e-3 if kelvin else 1e-4, error))
        if error < 1e-4:
            close(below["energy_GHz"], above["energy_GHz"], 0, 1e-7 * binding_ghz(n, atom))


@pytest.mark.parametrize(("stark", "mixing"), [(0.04, 0.05), (0.04, 0.25), (0.002, 0.25)])
def test_the_estimate_for_fields_that_are_only_added_is_honest(stark, mixing, monkeypatch):
    options = fields(6, "H", stark, mixing)
    exact = rates(sd.levels(6, **options))
    estimate = choice(6, "H", stark, mixing, 90).error
    monkeypatch.setattr(
        solved_fields, "models", lambda *_: np.array([Model.ELECTRIC | Model.MAGNETIC])
    )
    error = np.abs(rates(sd.levels(6, **options)) / exact - 1).max()
    assert error < estimate < 20 * error


def test_a_field_that_mixes_degenerate_pairs_is_solved_together_with_the_magnetic_one(monkeypatch):
    options = fields(16, "H", 1e-8, 0.3)
    chosen = rates(sd.levels(16, **options))
    monkeypatch.setattr(solved_fields, "models", lambda *_: np.array([Model.PARALLEL]))
    close(chosen, rates(sd.levels(16, **options)), 2e-5)


@pytest.mark.parametrize(("n", "atom", "mixing"), [(10, "H", 0.5), (1, "Ps", 0.5), (4, "Ps", 0.5)])
def test_past_the_magnetic_reach_the_warning_gives_the_size_of_the_step(n, atom, mixing):
    exact = sd.levels(n, **fields(n, atom, 0, 1.003 * mixing))
    with pytest.warns(sd.RangeWarning, match="past the reach of the exact levels"):
        series = sd.levels(n, **fields(n, atom, 0, 1.005 * mixing))
    step = np.abs(rates(series) / rates(exact) - 1).max()
    assert step / 2 < choice(n, atom, 0, 1.005 * mixing).error < 4 * step


def test_a_warning_starts_at_three_per_cent():
    quiet, loud = (choice(60, "H", 0, mixing) for mixing in (0.12, 0.13))
    assert quiet.reason is None
    assert "n=60 may be about 3% off in 0.14" in loud.reason
