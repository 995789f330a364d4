"""Tables of states, watched sets and fields in `cascade` and `evolve`, and their commands."""

import io
import math
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import assert_refused, close

import starkdecay as sd

PAIR = pd.DataFrame({"n": [8, 6], "k": [2, -3], "m": [1, 0]})
EVERY_L = pd.DataFrame([(n, l) for n in range(295, 301) for l in range(n)], columns=["n", "l"])
STATE = "--n 8 --mu 2 --m 1"
TIMES = [0, 1e-7, 1e-6]
pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


def frame(text):
    return pd.read_csv(io.StringIO(text))


def test_times_with_a_unit_are_converted():
    table = sd.evolve(sd.State(30, 4, 1), np.array([10, 100], "timedelta64[us]"))
    close(table["time_s"], [1e-5, 1e-4], 1e-15)
    assert table["initial"].round(3).tolist() == [0.871, 0.252]


@pytest.mark.parametrize("kelvin", [0, 300])
def test_one_row_is_one_state(kelvin):
    options = {"temperature": kelvin, "samples": 500}
    alone = sd.evolve(sd.State.from_mu(8, 2, 1), TIMES, **options)
    assert sd.evolve(PAIR[:1], TIMES, **options).equals(alone)
    assert sd.evolve(PAIR.assign(Weight=[1e308, 0]), TIMES, **options).equals(alone)


@pytest.mark.parametrize(
    ("ask", "column"),
    [(sd.cascade, "field"), (sd.cascade_lines, "B (T)"), (sd.evolve, "magnetic field")],
)
def test_fields_that_differ_between_rows_are_named_and_left_out(ask, column):
    with pytest.warns(UserWarning, match="rows differ in their .*field is not used"):
        computed = ask(PAIR.assign(**{column: [1, 2]}))
    assert computed.equals(ask(PAIR))


def test_the_default_times_span_five_of_the_longest_lifetime():
    longest = sd.lifetimes(PAIR, atom="H")["lifetime_s"].max()
    close(sd.evolve(PAIR, atom="H")["time_s"], np.linspace(0, 5 * longest, 21), 1e-12)


def test_a_table_of_final_states_is_a_start(tmp_path):
    lines = sd.transitions(sd.Spherical(2, 1, 1), 6, atom="H_inf")
    lines = lines.assign(weight=lines["dipole_ea0"] ** 2)
    states = lines.filter(regex="_final$|weight").rename(columns=lambda name: name.split("_")[0])
    lines.to_csv(tmp_path / "lines.csv", index=False)
    expected = sd.evolve(states, TIMES, atom="H_inf")
    for start in (lines, tmp_path / "lines.csv"):
        close(sd.evolve(start, TIMES, atom="H_inf"), expected, 1e-12, floor=1e-13)


def test_repeated_rows_add_their_weights():
    assert sd.cascade(PAIR.iloc[[0, 1, 1, 1]]).equals(sd.cascade(PAIR.assign(weight=["1", "3"])))


def test_a_watched_table_of_abs_m_holds_both_signs():
    sizes = pd.DataFrame({"n": [2], "n1": [0], "|m|": [1]})
    watch = {"both": sizes, "plus": sd.State(2, 0, 1), "minus": sd.State(2, 0, -1)}
    table = sd.evolve(PAIR, TIMES[1:], watch=watch | {"none": PAIR[:0], "far": sd.states(n=400)})
    assert list(table.columns[-6:]) == ["standard_error", *watch, "none", "far"]
    close(table["both"], table["plus"] + table["minus"], 1e-8)
    assert (table["plus"] > table["minus"]).all()
    assert not table[["none", "far"]].any(axis=None)


def test_a_tables_conditions_count_or_warn():
    own = PAIR.assign(**{"species": "Ps", "T (K)": 900})
    expected = sd.evolve(PAIR, TIMES, atom="Ps", temperature=900, samples=500)
    assert sd.evolve(own, TIMES, samples=500, watch={"all": own}).iloc[:, :-1].equals(expected)
    with pytest.warns(UserWarning, match="temperature that was given wins"):
        assert sd.evolve(own, TIMES, temperature=0).equals(sd.evolve(PAIR, TIMES, atom="Ps"))
    with pytest.warns(UserWarning, match="wins over the column 'species'"):
        sd.evolve(PAIR, TIMES, watch={"all": PAIR.assign(species="Ps")})
    with pytest.warns(UserWarning, match="temperature is not used"):
        assert sd.cascade(own).equals(sd.cascade(PAIR, atom="Ps"))
    with pytest.warns(UserWarning, match="rename it 'weight'"):
        sd.cascade(PAIR.assign(Population=[1, 2]))


@pytest.mark.parametrize(
    ("start", "options", "message"),
    [
        (PAIR[:0], {}, "no states"),
        (PAIR.assign(weight=0), {}, "every weight is 0"),
        (PAIR.assign(weight=[1, -1]), {}, "row 1: weight must be 0 or more"),
        (PAIR.assign(weight=[1, math.nan]), {}, "row 1: weight is blank"),
        (PAIR.assign(n=[8, 102]), {}, "row 1: n=102 is past the limit of evolve"),
        (PAIR.assign(temperature=[4, 300]), {}, "rows differ in their temperature"),
        (PAIR, {"watch": {"shell_3": PAIR}}, "already a column 'shell_3'"),
        (PAIR, {"watch": {"a": PAIR[["n", "m"]]}}, "watch 'a': the table names no states"),
        (PAIR, {"field": np.array([1.0, 2.0])}, "field must be"),
        (PAIR, {"watch": {"a": EVERY_L}, "temperature": 300}, "watch 'a'.*past the limit"),
        (PAIR, {"field": -1}, "field must be 0 or more"),
        (PAIR, {"times_s": [1e308]}, "at most 1e\\+300 s"),
    ],
)
def test_refusals(start, options, message):
    with pytest.raises(ValueError, match=message):
        sd.evolve(start, **{"times_s": TIMES} | options)


@pytest.mark.parametrize("kelvin", [0, 300])
def test_a_dissolved_state_ionizes_at_once(kelvin):
    start = pd.DataFrame({"n": [9, 3], "n1": 0, "m": 0, "weight": [1, 3]})
    with pytest.warns(sd.RangeWarning, match="n=9, n1=0, m=0 has dissolved"):
        table = sd.evolve(start, [0, 1e-20, 1e300 * (not kelvin)], field=3e5, temperature=kelvin)
    close(table["ionized"], [0, 0.25, 0.25 * (not kelvin)], 0, floor=1e-4)
    close(table.loc[:, "shell_1":"ionized"].sum(axis=1), 1, 1e-10)


@pytest.mark.parametrize(("field", "accuracy"), [(300, 0.03), (3000, 2e-3)])
def test_sampling_takes_the_exact_rates_if_those_of_zero_field_are_far_off(field, accuracy):
    state = sd.State(14, 13, 0)
    free, exact = (sd.lifetime(state, field=f, temperature=300) for f in (0, field))
    assert (abs(free / exact - 1) > 0.03) == (accuracy < 0.03)
    with warnings.catch_warnings(action="error"):
        table = sd.evolve(state, exact / 1e4, field=field, temperature=300, samples=100)
    close(1 - table["initial"], 1e-4, accuracy)


@pytest.mark.parametrize("atom", ["Ps", sd.Atom(1000), sd.Atom(1e-3, 1e-3)])
@pytest.mark.parametrize("n", [5, 61])
def test_extreme_times(atom, n):
    table = sd.evolve(sd.State(n, 1, 1), [0, 5e-324, 1e-200, 1e300], atom=atom, samples=50)
    close(table["initial"], [1, 1, 1, 0], 0, floor=1e-12)
    close(table["shell_1"], [0, 0, 0, 1], 0, floor=1e-10)


@pytest.mark.parametrize("kelvin", [0, 300])
def test_the_progress_bar_runs_from_nothing_to_everything(kelvin, monkeypatch):
    import tqdm

    shares = []

    class Bar(tqdm.tqdm):
        def __init__(self, **options):
            super().__init__(**options | {"disable": False, "file": io.StringIO()})

        def update(self, step):
            super().update(step)
            shares.append(self.n / self.total)

    monkeypatch.setattr(tqdm, "tqdm", Bar)
    monkeypatch.setattr("starkdecay._physics.quantum.weights.track", lambda items, _: items)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    sd.evolve(sd.State(12, 0, 8), [1e-5], temperature=kelvin, samples=500)
    assert len(shares) > 5
    assert shares == sorted(shares)
    assert shares[0] < 0.5
    close(shares[-1], 1, 1e-9)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pair.csv").write_text("n;k;m;weight;atom\n8;2;1;0,25;Ps\n6;-3;0;0,75;Ps\n")
    (tmp_path / "low.csv").write_text(sd.states(n=[2, 3]).to_csv(index=False))


def test_the_commands_take_tables(cli, files):
    start, low = PAIR.assign(weight=[1, 3]), sd.states(n=[2, 3])
    line = "evolve --states pair.csv --watch low.csv --watch $x$=pair.csv --times 0 1e-7 1e-6"
    expected = sd.evolve(start, TIMES, atom="Ps", watch={"low": low, "$x$": start})
    pd.testing.assert_frame_equal(frame(cli(f"{line} --format csv")[1]), expected, atol=1e-13)
    close(expected["low"], expected["shell_2"] + expected["shell_3"], 1e-12)
    status, text, errors = cli(f"{line} --plot out.png")
    assert status == 0
    assert [line.split()[2] for line in errors.splitlines()] == ["annihilation"]
    assert text.startswith("Ps at 0 K, quantum: 2 states")
    computed = frame(cli("cascade --states pair.csv --format csv")[1])
    pd.testing.assert_frame_equal(computed, sd.cascade(start, atom="Ps"), rtol=1e-13, atol=0)


def test_a_whole_shell_prints_its_mean_time(cli):
    time = sd.cascade(sd.states(n=9), atom="anti-H")["mean_time_s"].sum()
    for more in ("", "--lines"):
        assert f"ground state {time:.6g} s" in cli(f"cascade --n 9 --atom anti-H {more}")[1]


def test_new_columns_follow_the_stark_shift(cli, files):
    shift = ["stark_shift_eV", "stark_shift_GHz"]
    cascade = frame(cli(f"cascade {STATE} --field 500 --format csv")[1])
    assert list(cascade.columns[5:]) == ["probability", *shift, "mean_time_s", "ionized"]
    unmixed = frame(cli("cascade --n 3 --l 1 --field 1e-9 --format csv")[1])
    assert list(unmixed.columns) == [*cascade.columns, "l"]
    library = sd.cascade(PAIR.assign(field=500))
    assert list(library.columns[5:]) == ["probability", "mean_time_s", *shift, "ionized"]
    evolve = frame(cli(f"evolve {STATE} --field 500 --watch low.csv --format csv")[1])
    assert list(evolve.columns[-4:]) == ["standard_error", *shift, "low"]


def test_the_commands_field_ionizes(cli):
    status, text, _ = cli("evolve --n 8 --n1 0 --m 0 --field 120kV/cm --until 1ms --format csv")
    assert status == 0
    direct = sd.branching(sd.State(8, 0, 0), field=1.2e5).set_index("process")["fraction"]
    assert direct["field ionization"] > 0.1
    close(frame(text)["ionized"].iloc[-1], direct["field ionization"], 1e-6)


@pytest.mark.parametrize(
    ("options", "times"),
    [
        ("--until 1e-3 --steps 4 --log", [1e-7, 1e-6, 1e-5, 1e-4, 1e-3]),
        ("--from 1e-9 --until 1e-5 --steps 2e0 --log", [1e-9, 1e-7, 1e-5]),
        ("--from 1 --until 2 --steps 2 --samples 1e5", [1, 1.5, 2]),
    ],
)
def test_the_commands_times(options, times, cli):
    close(frame(cli(f"evolve {STATE} {options} --format csv")[1])["time_s"], times, 1e-12)


def test_the_readable_table_fits_80_columns(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    text = cli("evolve --n 30 --mu 20 --m 1 --temperature 300 --samples 5e2 --log")[1]
    assert max(map(len, text.splitlines())) <= 80
    assert text.count("time (s)") == 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"evolve {STATE} --until 1e308", "--until must be from 0 to 1e+300"),
        (f"evolve {STATE} --until 0 --log", "above 0"),
        (f"evolve {STATE} --from 2 --until 1", "--from"),
        (f"evolve {STATE} --steps 0", "steps must be from 1"),
        (f"evolve {STATE} --times 1 --log", "--times"),
        (f"evolve {STATE} --watch ground=low.csv", "already a column"),
        (f"evolve {STATE} --watch low.csv --watch low=pair.csv", "two sets"),
        (f"evolve {STATE} --watch nowhere.csv", "nowhere.csv"),
        ("evolve --n 1", "nothing decays"),
        ("evolve --n 2000", "n=100"),
        ("cascade --n 8 --m 1", "--mu"),
        ("cascade --n 8 --states pair.csv", "either"),
    ],
)
def test_bad_input_gets_one_line(line, message, cli, files):
    assert_refused(cli(line), message)
