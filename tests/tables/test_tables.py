"""Tables of states in the library: listing them, their headers and their conditions."""

import itertools
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import close, whole_shell

import starkdecay as sd
from starkdecay._tables.inputs import StateTable

pytestmark = pytest.mark.filterwarnings("error")
S = sd.State.from_mu(30, 20, 1)
NUMBERS = {"n": 30, "k": 20, "m": 1}


def row(**more):
    return pd.DataFrame([{**NUMBERS, **more}])


def one_lifetime(table, **options):
    return sd.lifetimes(table, **options)["lifetime_s"].item()


@pytest.mark.parametrize(
    "choice",
    [
        {"n": 7},
        {"n": range(30, 37), "mu": range(18, 29), "m": (0, 2)},
        {"n": [9, 4, 9], "mu": np.array([-3, 0, 50])},
        {"n": range(1, 6), "m": -2},
        {"n": 5, "mu": range(-(10**15), 10**15, 2)},
        {"n": 3, "m": 3},
        {"n": []},
    ],
)
def test_states_lists_exactly_those_that_exist(choice):
    allowed = {key: value if np.iterable(value) else [value] for key, value in choice.items()}
    expected = [
        [s.n, s.n1, s.n2, s.mu, s.m]
        for n in sorted(set(allowed["n"]))
        for s in whole_shell(n)
        if all(getattr(s, key) in values for key, values in allowed.items())
    ]
    table = sd.states(**choice)
    assert list(table.columns) == ["n", "n1", "n2", "mu", "m"]
    assert table.to_numpy().tolist() == expected


def test_states_of_every_shell():
    assert sd.states(mu=0, m=0)["n"].tolist() == list(range(1, 2000, 2))


@pytest.mark.parametrize(
    ("choice", "message"),
    [({}, "past the limit"), ({"n": range(1, 10**12)}, "n=2000"), ({"n": "30"}, "whole number")],
)
def test_states_refuses(choice, message):
    with pytest.raises(ValueError, match=message):
        sd.states(**choice)


@pytest.mark.parametrize(
    "keys",
    [
        keys
        for count in (3, 4, 5)
        for keys in itertools.combinations(["n", "n1", "n2", "mu", "m"], count)
        if keys != ("n1", "n2", "mu")
    ],
)
def test_any_three_numbers_that_fix_a_state(keys):
    shell = sd.states(n=[1, 6])
    n, n1, m = StateTable.of(shell[list(keys)]).stark()
    assert (n.tolist(), n1.tolist()) == (shell["n"].tolist(), shell["n1"].tolist())
    assert m.tolist() == (shell["m"] if "m" in keys else shell["m"].abs()).tolist()


@pytest.mark.parametrize(
    "columns",
    [
        {"n": 30, "k": 20, "|m|": 1},
        {"n": 30, "k (=n1-n2)": 20, "m": 1},
        {"n": 30, "k = n₂ − n₁": -20, "abs(m)": 1},
        {"$n_1$": 24, "$n_2$": 4, r"$m_\ell$": 1},
        {"N": 30.0, r"$\mu$": "20", "|m_l|": 1},
        {"Principal quantum number": 30, "n1 - n2": 20, "Magnetic quantum number (m)": 1},
        {"principal quantum number n": 30, "Stark index": 20, "abs_m": 1},
        {"n": 30, "n1": 24, "m": 1, "k": 0.5, "mu (D)": 2287.6, "m (kg)": 1e-27, "N": 5},
    ],
)
def test_usual_spellings(columns):
    assert [a.item() for a in StateTable.of(pd.DataFrame([columns])).stark()] == [30, 24, 1]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"n": 30, "x": 2, "m": 1}, "found the columns 'n', 'x', 'm'; missing one of n1, n2, mu"),
        ({"n": 30, "k": 20}, "missing m$"),
        ({"k": 20, "m": 1}, "missing n$"),
        ({"n1": 24, "n2": 4, "k": 20}, "missing m$"),
        ({"n1": -1, "n2": 4, "m": 1}, "row 'a': n1 must be 0 or more"),
        ({"n1": 1999, "n2": 4, "m": 1}, "n=2005 is past the limit"),
        ({"n": 30, "n2": 29, "m": 1}, "no state has n=30, m=1, n2=29"),
        ({"n": 30, "n1": 24, "n2": 9}, "no state has"),
        ({"n": 30, "k": 20, "|m|": -1}, "must be 0 or more"),
        ({"n": 30, "k": 20, "m": np.nan}, "m is blank"),
        ({"n": 30, "k": 20.5, "m": 1}, "k must be a whole number"),
        ({"n": 30, "k": 20, "m": True}, "m must be a whole number"),
        ({"n (upper)": 30, "n (lower)": 2, "k": 20, "m": 1}, "2 columns for n"),
        ({**NUMBERS, "species": "Rb"}, "row 'a': unknown atom 'Rb'"),
        ({**NUMBERS, "T (K)": -4}, "row 'a': temperature must be"),
        ({**NUMBERS, "T (K)": "warm"}, "must be a number"),
        ({**NUMBERS, "T (K)": "4 s"}, "must be in K"),
        ({**NUMBERS, "T (K)": "1,000"}, "may be thousands"),
        ({**NUMBERS, "T (K)": 300, "T (°C)": 0}, "give different values"),
    ],
)
def test_a_refusal_names_the_row_or_the_header(columns, message):
    with pytest.raises(ValueError, match=message):
        sd.lifetimes(pd.DataFrame([columns], index=["a"]))


def test_the_users_table_comes_back_whole():
    table = pd.DataFrame({"note": ["a", None], "n": [30, 2], "k": [20, 0], "m": -1}, index=[7, 7])
    before = table.copy()
    result = sd.lifetimes(table)
    assert table.equals(before)
    assert result.iloc[:, :-1].equals(before)
    assert result["lifetime_s"].tolist() == [sd.lifetime(S), sd.lifetime(sd.State(2, 0, 1))]
    assert sd.lifetimes(table.set_index(["n", "k"]))["lifetime_s"].iloc[0] == sd.lifetime(S)
    assert list(sd.lifetimes(table[:0]).columns) == list(result.columns)
    with pytest.warns(UserWarning, match="kept as 'lifetime_s_input'"):
        assert list(sd.lifetimes(result).columns)[-2:] == [
            "lifetime_s_input",
            "lifetime_s",
        ]


@pytest.mark.parametrize("temperature", [0, 300])
def test_by_shell_and_by_state_agree_with_lifetime(temperature):
    table = pd.concat([sd.states(7), sd.states(12, m=-9)]).sample(frac=1, random_state=0)
    expected = [
        sd.lifetime(sd.State(r.n, r.n1, r.m), atom="He+", temperature=temperature)
        for r in table.itertuples()
    ]
    close(sd.lifetimes(table, atom="He+", temperature=temperature)["lifetime_s"], expected, 1e-12)


def test_conditions_apply_row_by_row():
    atoms, kelvin = ["Ps", "hydrogen", sd.Atom(2), "ps"], [300, 4, 300, 0]
    table = pd.DataFrame({"Species": atoms, "T (K)": kelvin, **NUMBERS})
    expected = [sd.lifetime(S, atom=a, temperature=t) for a, t in zip(atoms, kelvin, strict=True)]
    close(sd.lifetimes(table)["lifetime_s"], expected, 1e-14)
    close(expected[0], 36.0e-6, 2e-3)
    table.loc[2, "T (K)"] = None
    with pytest.raises(ValueError, match="row 2: temperature is blank"):
        sd.lifetimes(table)


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        *((title, 300) for title in ["temperature", "Temp.", "T_K", "T/K", "T [K]", "T in K"]),
        *((title, 300) for title in ["temperatureK", "T_bb", "BBR temperature (kelvin)"]),
        ("T (mK)", np.float32(3e5)),
        ("Temperature (°C)", "26,85"),
        ("temp_degF", 80.33),
        ("T (mK)", "300 K"),
    ],
)
def test_a_temperature_as_people_write_it(title, cell):
    close(
        one_lifetime(row().assign(**{title: pd.Series([cell], dtype=object)})),
        sd.lifetime(S, temperature=300),
        1e-13,
    )


@pytest.mark.parametrize(
    "title",
    [
        "T",
        "F",
        "E",
        "F (a.u.)",
        "oven temperature",
        "F_ion (V/cm)",
        "T_wall_K",
        "T (room)",
    ],
)
def test_a_doubtful_title_is_kept_with_a_warning(title):
    with pytest.warns(UserWarning, match=r"kept but not used: .* rename it '(temp|field)"):
        assert one_lifetime(row(**{title: 300})) == sd.lifetime(S)


def test_what_is_plainly_something_else_is_left_in_peace():
    table = row(
        **{"t (ms)": 3, "E (eV)": 1.5, "f (GHz)": 9, "atom": 17, "z (mm)": 1, "temperature": None}
    )
    assert one_lifetime(table) == sd.lifetime(S)


def test_an_argument_wins_over_a_column():
    table = row(**{"atom": "Ps", "T (K)": 300})
    assert one_lifetime(table, atom="ps", temperature=300) == one_lifetime(table)
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert one_lifetime(table, atom="H_inf", temperature=0) == sd.lifetime(S)
    assert [str(w.message).split("'")[1] for w in caught] == ["atom", "T (K)"]


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        *((title, 3400) for title in ["field", "F (V/cm)", "E [V cm⁻¹]", "field_V_per_cm"]),
        ("Electric field (kV/cm)", 3.4),
        ("E-field / V/m", 3.4e5),
        ("F in V/mm", "3.4 kV/cm"),
    ],
)
def test_a_field_as_people_write_it(title, cell):
    table = pd.DataFrame([{"n": 20, "n1": 0, "m": 0, title: cell}])
    with pytest.warns(sd.RangeWarning, match="in 3400 V/cm"):
        close(one_lifetime(table), 0.19e-6, 0.03)  # 5.4 µs with no field


def test_fields_apply_row_by_row():
    warnings.simplefilter("ignore", sd.RangeWarning)
    table = pd.concat([sd.states(4, m=[-1, 2]), sd.states(9, mu=-6)]).assign(**{"T (K)": 3000})
    table["field"] = np.resize([6e4, 6e4, 6e4, 0], len(table))
    expected = [
        sd.lifetime(sd.State(r.n, r.n1, r.m), atom="D", temperature=3000, field=r.field)
        for r in table.itertuples()
    ]
    close(sd.lifetimes(table, atom="D")["lifetime_s"], expected, 1e-9)


def test_many_dissolved_states_give_one_warning():
    with pytest.warns(sd.RangeWarning, match="dissolved") as caught:
        table = sd.lifetimes(sd.states(range(20, 40)), field=1e5)
    assert table["lifetime_s"].isna().all()
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("n", "method", "field", "message"),
    [(201, "quantum", 1e-3, "n=200"), (5, "wkb", 1e5, "does not take a field")],
)
def test_a_field_out_of_reach_is_named(n, method, field, message):
    states = sd.states(n, m=n - 1)
    with pytest.warns(sd.RangeWarning, match=message):
        assert one_lifetime(states, method=method, field=field) == one_lifetime(
            states, method=method
        )
