"""What a DataFrame says of its states, weights and conditions, and what is said of the rest."""

import re

import astropy.units as u
import numpy as np
import pandas as pd
import pint
import pytest
from helpers.support import close

import starkdecay as sd
from starkdecay._core.attributes import remember
from starkdecay._tables.inputs import StateTable

pytestmark = pytest.mark.filterwarnings("error")
PAIR = pd.DataFrame({"n": [3, 4], "n1": [0, 1], "m": [1, -1]})
FINAL = {"n_final": 2, "mu_final": 0, "m_final": 1}


def conditions(table, **given):
    given = dict.fromkeys(["atom", "temperature", "field"]) | given
    return {k: v.tolist() for k, v in StateTable.of(table).conditions("this", **given).items()}


def test_final_states_are_states_and_rows_with_none_are_left_out():
    channels = sd.branching(sd.State(3, 0, 1), temperature=3000)
    channels = channels.iloc[[0, 1, 5, -2, -1]].rename(columns={"fraction": "weight"})
    bound = channels.dropna(subset="n_final")
    with pytest.warns(UserWarning, match=r"left out: .*\(higher shells\), .*\(ionization\)"):
        table = StateTable.of(channels)
    assert np.array_equal(table.stark(), bound[["n_final", "n1_final", "m_final"]].T)
    assert table.weights().tolist() == bound["weight"].tolist()
    assert table.frame.equals(bound)


def test_the_choice_between_initial_and_final_states_is_never_silent():
    with pytest.warns(UserWarning, match="the final ones are used"):
        assert StateTable.of(PAIR.assign(**FINAL, dipole_ea0=1)).stark()[0].tolist() == [2, 2]
    with pytest.warns(UserWarning, match="the initial ones are used"):
        assert StateTable.of(PAIR.assign(**FINAL)).stark()[0].tolist() == [3, 4]


def test_spherical_states():
    levels = StateTable.of(pd.DataFrame({"n": [3, 4], "l": ["p", 3]}))
    assert [a if a is None else a.tolist() for a in levels.spherical()] == [[3, 4], [1, 3], None]
    final = StateTable.of(pd.DataFrame({"n_final": [3], "l_final": [1], "m_final": [-1]}))
    assert np.ravel(final.spherical()).tolist() == [3, 1, -1]
    with pytest.raises(ValueError, match="a map needs Stark states"):
        final.stark(work="a map")
    with pytest.raises(ValueError, match="row 1: l must be from 0 to 3"):
        StateTable.of(pd.DataFrame({"n": [3, 4], "l": [1, 4]})).spherical()


def test_the_sign_of_m_is_known_row_by_row():
    table = StateTable.of(PAIR.assign(m=["±1", "-1"]))
    assert (table.stark()[2].tolist(), table.signed.tolist()) == ([1, -1], [False, True])


def test_a_weight_in_the_index_counts():
    table = PAIR.assign(weight=[1, 3]).set_index("weight")
    assert StateTable.of(table).weights().tolist() == [1, 3]


@pytest.mark.parametrize(
    "fields",
    [
        [1, 2] * u.kV / u.cm,
        [1 * u.kV / u.cm, 2e5 * u.V / u.m],
        list(pint.Quantity([1.0, 2.0], "kV/cm")),
        ["1 kV/cm", "200 V/mm"],
    ],
)
@pytest.mark.parametrize("title", ["field", "F", "field (V/m)"])
def test_a_cells_unit_is_never_lost(fields, title):
    table = PAIR.assign(**{title: fields})
    close(conditions(table)["field"], [1000, 2000], 1e-14)
    close(conditions(StateTable.of(table).frame.iloc[[1, 1]].copy())["field"], [2000] * 2, 1e-14)


def test_a_quantity_of_the_wrong_kind_is_refused():
    with pytest.raises(ValueError, match="must be in K"):
        conditions(PAIR.assign(temperature=[1, 2] * u.s))


def test_atoms_keep_their_names_and_a_core_may_be_described():
    assert conditions(PAIR.assign(atom=["antihydrogen", "H"])) == {"atom": ["anti-H", "H"]}
    cores = PAIR.assign(**{"core charge (e)": [2, 3], "core mass (m_e)": 7294})
    assert conditions(cores) == {"atom": [sd.Atom(2, 7294), sd.Atom(3, 7294)]}


def test_a_magnetic_field_counts_or_is_named():
    table = PAIR.assign(**{"field (mT)": [0, 500]})
    assert conditions(table, magnetic_field=None) == {"magnetic_field": [0, 0.5]}
    assert conditions(table[:1]) == {}
    with pytest.warns(UserWarning, match=r"magnetic field is not used \(the column 'field \(mT"):
        assert conditions(table) == {}


def test_a_scan_of_fields_wins_over_a_column():
    with pytest.warns(UserWarning, match="given wins over the column 'field'"):
        assert conditions(PAIR.assign(field=1), field=np.array([1.0, 2.0])) == {}


def test_remembered_conditions_warn_but_do_not_apply():
    made = remember(PAIR.assign(lifetime_s=1), "lifetimes", atom="Ps", temperature=0, field=200)
    with pytest.warns(UserWarning, match="atom Ps and field 200 V/cm.* atom='Ps', field=200"):
        assert conditions(made) == {}
    assert conditions(made.assign(field=5), atom="H") == {"atom": ["H"] * 2, "field": [5, 5]}
    assert conditions(remember(made, "lifetimes", atom="H_inf")) == {}


def test_our_own_results_with_no_atom_warn():
    with pytest.warns(UserWarning, match="'lifetime_s' looks like a result of starkdecay"):
        conditions(PAIR.assign(lifetime_s=1))
    assert conditions(PAIR.assign(lifetime_s=1), atom="H") == {"atom": ["H"] * 2}
    with pytest.warns(UserWarning, match="names no field"):
        conditions(PAIR.assign(stark_shift_GHz=1), atom="H")


def test_the_conditions_of_a_lines_final_end_are_named():
    with pytest.warns(UserWarning) as caught:
        sd.transitions(sd.State(5, 0, 0), PAIR.assign(atom="Ps"))
    assert any(re.search("atom is not used.*the final end", str(w.message)) for w in caught)
    assert len(sd.transitions(sd.State(5, 0, 0), PAIR.assign(atom="Ps"), atom="Ps")) == 2
