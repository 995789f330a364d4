"""One spelling everywhere: lists of fields, several shells, tables and spherical states."""

import pickle
import pydoc

import numpy as np
import pandas as pd
import pytest
from helpers.support import ROOT, close

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings(
    "error", "ignore::starkdecay.RangeWarning", "ignore:no atom"
)
S = sd.State.from_mu(6, 2, 1)
NAMED = pd.DataFrame({"name": ["red", "blue"], "N": [5, 6], "k": [-3, 2], "m": [-1, 1]})
STATES = [sd.State.from_mu(5, -3, -1), S]
FIELDS = [3e4, 0.0, 1e3]


def test_every_spelling_gives_the_same():
    assert sd.State.from_mu(n=6, k=2, m=1) == S
    assert S.k == 2
    assert sd.states(range(3, 9), k=0).equals(sd.states(range(3, 9), mu=0))
    expected = sd.stark_map(6, [0, 630], 1)
    assert sd.stark_map(n=6, field=["0 V/m", "0.63 kV/cm"], m=1).equals(expected)
    assert sd.stark_map(states=6, fields=[0, 630], m=1).equals(expected)


@pytest.mark.parametrize(
    "call",
    [
        lambda: sd.State.from_mu(6, 2, 1, k=2),
        lambda: sd.states(6, mu=0, k=0),
        lambda: sd.stark_map(6, [1], n=6),
        lambda: sd.stark_map(6, [1], field=[1]),
    ],
)
def test_two_spellings_at_once_are_refused(call):
    with pytest.raises(TypeError, match="either"):
        call()


def test_help_starts_with_a_call_that_can_be_read():
    call = "lifetime(state, method='quantum', *, atom='H_inf', temperature=0, field=None)"
    assert call in pydoc.render_doc(sd.lifetime, renderer=pydoc.plaintext)


def test_a_list_of_fields_is_each_field():
    warm = {"atom": "Ps", "temperature": 3000}
    each = [[sd.lifetime(state, **warm, field=f) for f in FIELDS] for state in STATES]
    close(sd.lifetime(S, **warm, field=FIELDS), each[1], 1e-9)
    table = sd.lifetimes(NAMED, **warm, field=FIELDS)
    close(table["lifetime_s"], np.ravel(each), 1e-9)
    assert table["name"].tolist() == ["red"] * 3 + ["blue"] * 3
    assert table["field_V_per_cm"].tolist() == FIELDS * 2
    shifts = sd.stark_map(NAMED, FIELDS, atom="Ps")["stark_shift_GHz"]
    close(table["stark_shift_GHz"], shifts, 1e-9)
    shell = sd.manifold(6, m=1, **warm, field=FIELDS)
    close(shell.query("mu == 2")["lifetime_s"], each[1], 1e-9)


def test_a_long_list_of_fields_is_as_exact_as_single_calls():
    fields = np.random.default_rng(0).uniform(0, 4.2e5, 2000)
    state, sample = sd.State(6, 0, 0), [0, 1, 2, fields.argmin(), fields.argmax()]
    each = [sd.lifetime(state, field=field) for field in fields[sample]]
    assert max(each) > 100 * min(each)
    close(sd.lifetime(state, field=fields)[sample], each, 1e-6)


def test_several_shells_are_each_shell():
    for function, more in [
        (sd.manifold, {}),
        (sd.manifold, {"m": -2}),
        (sd.stark_map, {"field": 9}),
    ]:
        parts = pd.concat([function(n, **more) for n in (3, 4)], ignore_index=True)
        pd.testing.assert_frame_equal(function(range(3, 5), **more), parts, rtol=1e-12)
    both = sd.spherical_lifetimes([3, 4])
    close(both.query("n == 4")["lifetime_s"], sd.spherical_lifetimes(4)["lifetime_s"], 0)
    close(sd.lifetimes(both[["n", "l"]])["lifetime_s"], both["lifetime_s"], 0)


@pytest.mark.parametrize("as_path", [False, True])
def test_a_table_is_each_of_its_states(as_path, tmp_path):
    table, atoms = NAMED.assign(atom=["He+", "Ps"]), ["He+", "Ps"]
    if as_path:
        table.to_csv(table := str(tmp_path / "states.csv"), index=False)
    for function, argument in [(sd.stark_map, FIELDS), (sd.transitions, [2, 3])]:
        rows = function(table, argument)
        assert "atom" not in rows.attrs
        for name, state, atom in zip(NAMED["name"], STATES, atoms, strict=True):
            own, expected = rows[rows["name"] == name], function(state, argument, atom=atom)
            assert own[expected.columns].reset_index(drop=True).equals(expected)
            assert set(own["n1"]) == {state.n1}
    expected = [sd.ionization_field(s, atom=atom) for s, atom in zip(STATES, atoms, strict=True)]
    close(sd.ionization_field(table)["ionization_field_V_per_cm"], expected, 1e-9)


def test_lines_to_a_table_and_in_several_fields():
    rows = sd.transitions(sd.State(2, 1, 0), NAMED, field=[1e3, 3e4])
    pairs = [(field, state) for field in (1e3, 3e4) for state in STATES]
    each = [sd.transitions(sd.State(2, 1, 0), state, field=field) for field, state in pairs]
    assert rows.drop(columns="field_V_per_cm").equals(pd.concat(each, ignore_index=True))
    assert "unshifted_GHz" not in rows.attrs
    line = sd.transitions(sd.Spherical(2, 1), sd.Spherical(1, 0), atom="H")
    close(line.attrs["unshifted_GHz"] * line["wavelength_nm"], 299792458, 1e-12)


def test_a_map_takes_a_tables_own_fields_or_finds_its_range():
    own = sd.stark_map(NAMED.assign(**{"F (kV/cm)": [1, 30]}), lifetimes=True)
    assert own["field_V_per_cm"].tolist() == [1e3, 3e4]
    close(own["lifetime_s"][1], sd.lifetime(S, field=3e4), 1e-9)
    fields = sd.stark_map(S, steps=4)["field_V_per_cm"]
    close(
        fields, np.linspace(0, sd.ionization_field(sd.State(6, 0, 0), method="classical"), 5), 0.05
    )


def test_a_map_keeps_its_columns_through_lifetimes():
    mapped = sd.stark_map(S, FIELDS)
    assert sd.lifetimes(mapped).iloc[:, : mapped.shape[1]].equals(mapped)


@pytest.mark.parametrize("kelvin", [0, 5000])
@pytest.mark.parametrize("state", [(7, 3), (7, 3, -2), (4, 0, 0), (5, 4, 4)])
def test_a_spherical_state_decays_by_its_lines(state, kelvin):
    state, warm = sd.Spherical(*state), {"atom": "He+", "temperature": kelvin}
    lifetime = sd.spherical_lifetimes(state.n, **warm)["lifetime_s"][state.l]
    close(sd.lifetime(state, **warm), lifetime, 1e-13)
    shells, channels = sd.shell_rates(state, **warm), sd.branching(state, **warm)
    close([shells["rate_per_s"].sum(), channels["rate_per_s"].sum()], 1 / lifetime, 1e-12)
    by_shell = channels.groupby("n_final")["rate_per_s"].sum()
    close(by_shell, shells.set_index("n_final")["rate_per_s"][by_shell.index], 1e-11)

    ends = [name for name in ("n_final", "l_final", "m_final") if name in channels]
    for _, row in channels.dropna(subset=ends).query("n_final < 10").iterrows():
        (line,) = sd.transitions(state, sd.Spherical(*row[ends]), atom="He+").itertuples()
        photons = 1 / np.expm1(line.photon_energy_eV / (8.617333262e-5 * kelvin)) if kelvin else 0
        upward = row["n_final"] > state.n
        weight = (2 * row["l_final"] + 1) / (2 * state.l + 1) if upward and state.m is None else 1
        close(row["rate_per_s"], line.rate_per_s * weight * (photons + (not upward)), 1e-7)
        assert state.m is None or row["polarization"] == line.polarization


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (sd.Spherical(4, 1, 0), sd.Spherical(4, 2, 1)),
        (sd.Spherical(4, 1, 1), sd.Spherical(4, 0, 0)),
        (sd.Spherical(4, 1), sd.Spherical(4, 2)),
        (sd.Spherical(4, 1), sd.Spherical(4, 2, 2)),
        (sd.Spherical(4, 2, 1), sd.State(4, 0, 2)),
        (sd.State(4, 1, 1), sd.State(4, 0, 2)),
    ],
)
def test_a_line_within_a_shell_is_the_same_from_either_end(one, other):
    there, back = sd.transitions(one, other), sd.transitions(other, one)
    assert len(there) == 1
    assert there["polarization"].equals(back["polarization"])
    close(there["dipole_ea0"], back["dipole_ea0"], 1e-14)


def test_the_larger_l_is_the_upper_state():
    (line,) = sd.transitions(sd.Spherical(2, 1, 1), sd.Spherical(2, 0, 0)).itertuples()
    assert (line.polarization, line.dipole_ea0) == ("sigma+", pytest.approx(3))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sd.lifetime(sd.Spherical(3, 1), field=[0, 5]), "mixes spherical"),
        (lambda: sd.branching(sd.Spherical(3, 1), "midpoint"), "needs the method 'quantum'"),
        (lambda: sd.lifetime(sd.State(3, 0, 0), "simple", field=[1]), "m other than 0"),
        (lambda: sd.lifetimes(sd.State(3, 0, 0), "simple"), "m other than 0"),
        (lambda: sd.lifetime(S, field=[1, -1]), "0 or more"),
        (lambda: sd.lifetime(S, field="2 T"), "in V/cm"),
        (lambda: sd.manifold(3, m=3), "m must be from -2 to 2"),
        (lambda: sd.manifold([]), "at least one shell"),
        (lambda: sd.manifold(range(1990, 2000)), "past the limit"),
        (lambda: sd.lifetimes(sd.states(50), field=range(5000)), "past the limit"),
        (lambda: sd.transitions(sd.states(50), range(1, 50)), "past the limit"),
        (lambda: sd.stark_map(3, 1, temperature=3000), "needs lifetimes"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("function", "subject", "given"),
    [
        ("shell_rates", (S,), {"temperature": "0.3e3 K", "field": "2 kV/cm"}),
        ("branching", (S,), {"temperature": 300, "field": 2000}),
        ("manifold", (3,), {"temperature": 300, "field": 2000}),
        ("lifetimes", (NAMED,), {"temperature": 300, "field": 2000}),
        ("spherical_lifetimes", (3,), {"temperature": 300}),
        ("transitions", (S, 2), {"field": 2000}),
        ("orbit", (S, [0]), {"field": 2000}),
        ("stark_map", (S, 5), {}),
        ("ionization_field", (NAMED, 1, "classical"), {}),
    ],
)
def test_a_table_remembers_its_conditions(function, subject, given):
    attrs = getattr(sd, function)(*subject, atom="antihydrogen", **given).attrs
    assert (attrs["function"], attrs["atom"]) == (function, "anti-H")
    assert attrs["starkdecay_version"] == sd.__version__
    assert attrs.get("temperature_K") == (300 if "temperature" in given else None)
    assert attrs.get("field_V_per_cm") == (2000 if "field" in given else None)


@pytest.mark.parametrize(("release", "count"), [("d9fff30", 3), ("2b531c7", 5)])
def test_a_releases_pickles_load(release, count):
    loaded = pickle.loads((ROOT / f"tests/samples/pickles/{release}.pickle").read_bytes())
    spherical = [sd.Spherical(7, 3), sd.Spherical(2, 1, -1)]
    expected = [sd.State(20, 4, -1), sd.Atom(2, 7294.3), sd.Atom(), *spherical][:count]
    assert loaded == expected
    assert list(map(hash, loaded)) == list(map(hash, expected))
    assert sd.lifetime(loaded[0], atom=loaded[1]) == sd.lifetime(expected[0], atom=expected[1])


@pytest.mark.parametrize("value", [S, sd.Spherical(7, 3), sd.Atom(2)])
def test_a_new_pickle_names_no_private_module(value):
    assert b"starkdecay." not in pickle.dumps(value)
    assert pickle.loads(pickle.dumps(value)) == value
