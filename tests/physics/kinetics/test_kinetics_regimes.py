"""2s, parallel fields past Inglis-Teller, and the estimates that choose a cascade's model."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from references import magnetic
from references.warm_trap import TESLA
from scipy.linalg import expm

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.regimes import cascades

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


def warned(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = function(*arguments, **options)
    return table, " ".join(str(one.message) for one in caught)


def stated(text):
    """The first relative error that a warning gives, or 0."""
    return int(size[1]) / 100 if (size := re.search(r"(\d+)% off", text)) else 0


def rates_of(table):
    return (table["probability"] / table["mean_time_s"]).to_numpy()


@pytest.mark.parametrize("tesla", [0, 1e-9, 0.01])
@pytest.mark.parametrize("field", [1e-3, 0.1, 5, 300, 2e4, 7e4])
def test_2s_lives_as_long_in_an_electric_field_as_it_does_with_spin(field, tesla):
    fields = {"atom": "H", "field": field, "magnetic_field": tesla}
    table, text = warned(sd.cascade, sd.Spherical(2, 0), **fields)
    true = sd.levels(2, **fields)["lifetime_s"].nlargest(2).mean()
    close(1 / rates_of(table[table["n"] == 2]).min(), true, 1e-3)
    assert not text


@pytest.mark.parametrize("start", [sd.Spherical(2, 0), sd.State(2, 0, 0), sd.State(4, 1, 1)])
@pytest.mark.parametrize("kelvin", [0, 1500])
def test_every_start_finds_the_same_2s_with_a_magnetic_field(start, kelvin):
    """1 T changes the lifetime of 2s, but not who gets there."""
    options = {"atom": "H", "field": 5, "temperature": kelvin, "samples": 20_000}
    life = sd.levels(2, atom="H", field=5)["lifetime_s"].max()
    table = sd.evolve(start, [1e-6, 1e-6 + life], **options)
    if isinstance(start, sd.Spherical):
        close(table["shell_2"][0], 0.93, 0.005, floor=4 * table["standard_error"][0])
    assert table["shell_2"][0] > 0.02
    close(
        table["shell_2"][1], table["shell_2"][0] / np.e, 2e-3, floor=4 * table["standard_error"][1]
    )
    assert table.equals(
        sd.evolve(start, table["time_s"], magnetic_field=1e-9, **options).join(table.iloc[:, -2:])
    )


def test_2s_keeps_a_magnetic_fields_line_among_the_states_n_l():
    fields = {"atom": "H", "magnetic_field": 25}
    table = sd.cascade(pd.DataFrame({"n": 3, "l": [0, 1]}), **fields)
    assert "l" in table
    true = sd.levels(2, **fields)["lifetime_s"].nlargest(2).mean()
    close(1 / rates_of(table.query("n == 2 and l == 0")), true, 1e-4)


@pytest.mark.parametrize(("tesla", "is_warned"), [(20, False), (100, True), (200, True)])
def test_past_inglis_teller_the_rates_are_those_of_both_fields(tesla, is_warned):
    """Against a slow reference, which takes a state of n=8 for the highest of n=7."""
    n, volts = 7, 1.03e5
    box = magnetic.Atom(n, volts / 5.14220675e9, tesla * TESLA, size=20, scale=4, orders=range(3))
    table, text = warned(sd.cascade, sd.states(n=n, m=[-1, 1]), field=volts, magnetic_field=tesla)
    assert ("Inglis-Teller" in text) == is_warned
    errors = []
    for m in (-1, 1):
        own = table.query(f"n == {n} and m == {m}")[:-1]
        errors.append(np.abs(rates_of(own) / box.rates(m)[:-1] - 1).max())
        close(own["energy_GHz"] / 6579683.92 - 0.5 / n**2, box.energies(m)[:-1], 2e-3)
    assert stated(text) / 4 <= max(errors) <= (stated(text) or 0.003)


def test_a_magnetic_field_leaves_field_ionization_and_warns_as_it_starts_to_change_it():
    start, alone = sd.State(8, 0, 0), {"field": 1.2e5}
    ionized = sd.cascade(start, **alone)["ionized"].sum()
    for tesla, is_warned in ((5, False), (10, True)):
        table, text = warned(sd.cascade, start, magnetic_field=tesla, **alone)
        close(table["ionized"].sum(), ionized, 1e-3)
        assert ("field ionization may be" in text) == is_warned


def test_the_change_in_field_ionization_is_about_that_warned_of(monkeypatch):
    """The exact levels of n=5 ionize within their reach."""
    fields = {"state": sd.states(n=5, m=0), "field": 5.4e5, "magnetic_field": 75}
    exact = sd.cascade(**fields)
    monkeypatch.setattr(cascades, "in_reach", lambda *_: False)
    stark, text = warned(sd.cascade, **fields)
    rough, true = (
        one.eval("ionized / mean_time_s")[one.eval("n == 5 and m == 0")] for one in (stark, exact)
    )
    error = np.abs(rough.to_numpy() / true.to_numpy() - 1)[:3].max()
    assert stated(text) / 2 < error < 2 * stated(text)


@pytest.mark.parametrize(
    ("n", "l", "name", "quiet", "loud"),
    [(3, 2, "field", 1.7, 2.3), (6, 2, "field", 0.04, 0.055), (6, 1, "magnetic_field", 1.7, 2.1)],
)
def test_the_states_n_l_are_kept_with_a_warning_of_their_true_error(n, l, name, quiet, loud):
    """Against the amplitudes of the shell with spin, after one lifetime."""
    start, life = sd.Spherical(n, l), sd.lifetime(sd.Spherical(n, l), atom="H")
    for value in (quiet, loud):
        table, text = warned(sd.evolve, start, life, atom="H", **{name: value})
        close(table["initial"], np.exp(-1), 1e-6)
        shell = sd.operators(n, atom="H", **{name: value})
        later = expm((-2e9j * np.pi * shell.hamiltonian - shell.decay / 2) * life)
        left = np.sum(np.abs(later[:, shell.basis["l"] == l]) ** 2, axis=0)
        assert bool(text) == (value == loud)
        assert stated(text) / 2 < np.abs(np.log(left) + 1).max() < (1.5 * stated(text) or 0.1)


@pytest.mark.parametrize(
    ("start", "name", "quiet", "loud", "words"),
    [
        (sd.State(6, 1, 1), "magnetic_field", 14, 11, "fine structure of n=6, m=1"),
        (sd.Spherical(6, 2, 1), "field", 110, 90, "fine structure of n=6, m=1"),
        (sd.State(45, 2, 42), "field", 50, 60, "zero field"),
        (sd.State(52, 0, 51), "magnetic_field", 0.028, 0.038, "up to n=50"),
        (sd.Spherical(52, 51, 51), "magnetic_field", 0.028, 0.038, r"\(n, l\)"),
    ],
)
def test_a_warning_starts_at_its_tolerance(start, name, quiet, loud, words):
    assert not warned(sd.cascade, start, **{name: quiet})[1]
    assert re.search(words, text := warned(sd.cascade, start, **{name: loud})[1])
    assert 0.03 <= stated(text) < (0.2 if "fine" in words else 0.05)


def test_the_fine_structure_moves_the_rates_by_about_what_is_warned_of():
    table, text = warned(sd.cascade, sd.states(n=6, m=1), magnetic_field=8)
    with_spin = sd.levels(6, magnetic_field=8).query("m_j == 1.5")
    gaps = np.abs(
        with_spin["radiative_rate_per_s"].to_numpy()
        / rates_of(table.query("n == 6 and m == 1"))[:, None]
        - 1
    )
    assert 0 < gaps.min(axis=1).max() < stated(text)


def test_the_mixing_of_stark_states_is_about_that_warned_of(monkeypatch):
    """Where the exact levels can still be had, and mixing is the largest error."""
    fields = {"state": sd.states(n=12, m=1), "field": 2000, "magnetic_field": 8}
    exact = sd.cascade(**fields)
    monkeypatch.setattr(cascades, "in_reach", lambda *_: False)
    stark, text = warned(sd.cascade, **fields)
    rough, true = (rates_of(one.query("n == 12 and m == 1")) for one in (stark, exact))
    assert stated(text) / 2 < np.abs(rough / true - 1).max() < stated(text)


@pytest.mark.parametrize(
    ("kelvin", "volts", "tesla", "top"),
    [
        (0, 0, 0.99, 30),
        (1, 0, 0.99, 32),  # at least two shells up
        (10, 0, 0.99, 37),  # 6 kT up
        (300, 0, 0.99, 49),  # the reach of the exact levels
        (300, 20, 0.1, 38),  # the Inglis-Teller field
        (300, 500, 0, 35),  # higher shells have dissolved states
        (300, 20, 0.01, 0),  # the rates of zero field are good enough
    ],
)
def test_the_exact_shells_reach_as_high_as_the_atoms_climb(kelvin, volts, tesla, top):
    circular = np.array([30]), np.array([0]), np.array([29])
    choice = cascades.choose_model("stark", circular, Conditions.of("H", kelvin, volts, tesla))
    assert choice.model.exact_top == top
