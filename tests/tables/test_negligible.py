"""A table's condition that is too small to matter brings no warning and no refusal."""

import pandas as pd
import pytest
from helpers.support import close

import starkdecay as sd
from starkdecay._core.attributes import remember
from starkdecay._tables.inputs import StateTable

pytestmark = pytest.mark.filterwarnings("error")


def pair(n=20, **columns):
    return pd.DataFrame({"n": [3, n], "n1": 0, "m": 2, **columns})


def unused(table, **given):
    return StateTable.of(table).conditions("this", atom=None, **given)


@pytest.mark.parametrize(
    ("function", "columns"),
    [
        (sd.lifetimes, {"magnetic_field": 1e-12}),
        (sd.lifetimes, {"B (T)": [0, 1e-9], "angle": 70}),
        (sd.lifetimes, {"angle": 0.001}),
        (sd.lifetimes, {"B (G)": 0.5, "angle": 70}),
        (sd.ionization_field, {"field": 1e-7, "temperature": 1e-3}),
        (sd.cascade, {"temperature": 4}),
    ],
)
def test_a_condition_that_the_function_lacks(function, columns):
    expected = function(pair(8))
    assert function(pair(8, **columns))[list(expected)].equals(expected)


# By hand, from 1 hartree = 315,775 K, and the units of field 5.142e9 V/cm and 2.3505e5 T.
@pytest.mark.parametrize(
    ("name", "n", "atom", "bound"),
    [
        ("temperature", 5, "H_inf", 10.5),
        ("temperature", 30, "H_inf", 0.39),
        ("temperature", 30, "Ps", 0.195),
        ("field", 5, "H_inf", 1.71e-5),
        ("field", 200, "He+", 4.28e-6),
        ("angle", 5, "H_inf", 0.00573),
    ],
)
@pytest.mark.parametrize("numbers", [["n", "n1", "m"], ["n1", "n2", "m"]])
def test_the_warning_starts_at_its_bound(name, n, atom, bound, numbers):
    states = pair(n, n2=[0, n - 3])[numbers].assign(atom=atom)
    assert name not in unused(states.assign(**{name: [0, 0.98 * bound]}))
    with pytest.warns(UserWarning, match="is not used"):
        unused(states.assign(**{name: [0, 1.02 * bound]}))


@pytest.mark.parametrize(("n", "bound"), [(5, 2.35e-7), (200, 1.47e-8)])
def test_a_magnetic_field_that_is_overruled(n, bound):
    unused(pair(n, magnetic_field=0.98 * bound), magnetic_field=0)
    with pytest.warns(UserWarning, match="magnetic field that was given wins"):
        unused(pair(n, magnetic_field=1.02 * bound), magnetic_field=0)


def test_the_earths_field_is_ignored_while_it_changes_no_rate():
    unused(pair(55, magnetic_field=[0, 5e-5]))
    for table in (pair(57, magnetic_field=5e-5), pair(55, magnetic_field=5e-5, atom=["H", "Ps"])):
        with pytest.warns(UserWarning, match="magnetic field is not used"):
            unused(table)
    unused(pair(12, magnetic_field=7e-4))
    without, within = (sd.levels(12, field=1000, magnetic_field=b) for b in (0, 7e-4))
    close(sorted(within["lifetime_s"]), sorted(without["lifetime_s"]), 1e-4)


@pytest.mark.parametrize("n", [10, 30])
def test_a_temperature_at_its_bound_moves_no_lifetime(n):
    warm = sd.manifold(n, temperature=315_775 / (30 * n**3))
    close(warm["lifetime_s"], sd.manifold(n)["lifetime_s"], 1e-9)


def test_an_argument_wins_in_silence_only_over_what_hardly_differs():
    unused(pair(field=100 + 1e-6, temperature=1e-3), field=100, temperature=0)
    with pytest.warns(UserWarning, match="temperature that was given wins"):
        unused(pair(5, temperature=300), temperature=305)


def test_an_angle_matters_between_the_fields_that_are_used():
    with pytest.warns(UserWarning) as caught:
        unused(pair(field=0, angle=90), field=100, magnetic_field=1)
    assert "the table's angle is not used" in str(caught[-1].message)


def test_a_remembered_condition():
    made = {"atom": "H_inf", "temperature": 1e-3, "field": 1e-7, "magnetic_field": 1e-12}
    assert unused(remember(pair(), "lifetimes", **made, angle=70), field=None) == {}


def test_rows_that_hardly_differ_are_one_sample():
    table = StateTable.of(pair(field=[100, 100 + 1e-6], temperature=[1e-3, 0]))
    common = table.shared_conditions("this", field=None, temperature=None)
    assert common == {"field": 100, "temperature": 0}
    with pytest.raises(ValueError, match="rows differ in their field"):
        StateTable.of(pair(field=[100, 100.01])).shared_conditions("this", field=None)


@pytest.mark.parametrize(("name", "size"), [("temperature", 1), ("field", 1e-5)])
def test_the_most_sensitive_atom_sets_the_bound(name, size):
    unused(pair(atom="H", **{name: size}))
    with pytest.warns(UserWarning, match="is not used"):
        unused(pair(atom=["H", "Ps"], **{name: size}))


def test_states_that_cannot_be_read_get_the_strictest_bound():
    with pytest.warns(UserWarning, match="temperature is not used"):
        unused(pair(None, temperature=1e-3))
