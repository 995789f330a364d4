"""The command line, and users' tables of states."""

import io
import json

import pandas as pd
import pytest
from helpers.support import assert_refused, close

import starkdecay as sd

STATE = "--n 4 --mu 2 --m 1"


def frame(text):
    return pd.read_csv(io.StringIO(text))


def test_the_three_formats_agree_with_the_library(cli):
    line = "lifetime --n 30 --mu 20 --m 1 --atom ps --temperature 300"
    expected = sd.lifetime(sd.State.from_mu(30, 20, 1), atom="Ps", temperature=300)
    assert cli(f"{line} --format csv")[1].endswith(f",{expected!r}\n")
    assert json.loads(cli(f"{line} --format json")[1])[0]["lifetime_s"] == expected
    status, text, errors = cli(line.replace("--mu 20", "--n1 24"))
    assert (status, errors) == (0, "")
    assert all(part in text for part in ("Ps at 300 K", "lifetime (s)", f"{expected:.6g}"))


@pytest.mark.parametrize(
    ("line", "table"),
    [
        (f"rates {STATE} --temperature 900", lambda s: sd.shell_rates(s, temperature=900)),
        (f"branching {STATE} --method midpoint", lambda s: sd.branching(s, "midpoint")),
        ("manifold --n 4 --method simple", lambda s: sd.manifold(4, "simple")),
        (f"cascade {STATE}", sd.cascade),
        (f"cascade {STATE} --lines --charge 3", lambda s: sd.cascade_lines(s, atom=sd.Atom(3))),
        (
            f"evolve {STATE} --times 0 1e-6 --samples 99",
            lambda s: sd.evolve(s, [0, 1e-6], samples=99),
        ),
    ],
)
def test_each_command_prints_its_table(line, table, cli):
    expected = table(sd.State.from_mu(4, 2, 1))
    assert cli(f"{line} --format csv")[1] == expected.to_csv(index=False)
    assert len(json.loads(cli(f"{line} --format json")[1])) == len(expected)
    status, text, _ = cli(f"{line} --field 500")
    assert status == 0
    assert "stark_shift (GHz)" in text


@pytest.mark.parametrize(("command", "label"), [("cascade", "Probability"), ("evolve", "Time")])
def test_a_command_draws_its_table(command, label, cli, tmp_path):
    assert cli(f"{command} {STATE} --field 500 --plot", tmp_path / "plot.svg")[0] == 0
    assert label in (tmp_path / "plot.svg").read_text()


def test_rows_with_no_final_state_are_printed_as_blanks(cli):
    line = f"branching {STATE} --temperature 900 --format"
    expected = sd.branching(sd.State.from_mu(4, 2, 1), temperature=900)
    assert cli(f"{line} csv")[1] == expected.to_csv(index=False)
    assert json.loads(cli(f"{line} json")[1])[-1]["n_final"] is None


def test_json_is_strict_about_infinity(cli):
    text = cli("lifetime --n 1 --n1 0 --m 0 --format json")[1]
    assert json.loads(text)[0]["lifetime_s"] == "Infinity"


def test_the_stark_shift(cli):
    """Linear in a weak field, and in any field for a method that cannot take one."""

    def shift(command, field):
        table = frame(cli(f"{command} --n 30 --mu 20 --m 1 --field {field} --format csv")[1])
        return table.assign(n_mu=table["stark_shift_eV"] / (1.5 * 5.29177210544e-9 * field))

    close(shift("lifetime", 1e-6)["n_mu"], 600, 1e-9)
    close(shift("lifetime --atom Ps", 1e-6)["n_mu"], 1200, 1e-9)
    close(shift("lifetime --method wkb", 10)["n_mu"], 600, 1e-9)
    second_order = 30**4 * (17 * 30**2 - 3 * 20**2 - 9 + 19) / 24 * 10 / 5.14220675112e9
    close(600 - shift("lifetime", 10)["n_mu"], second_order, 0.01)
    lines = shift("branching", 1e-6)
    close(lines["n_mu"], 600 - lines["n_final"] * lines["mu_final"], 1e-9, 1e-6)


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ("--mu 20 --field 0.01", "fine structure"),
        ("--mu 20 --field 80", ""),
        ("--mu 20 --field 80 --method wkb", "shells mix"),
        ("--mu -28 --field 750", "ionizes at"),
        ("--mu -28 --field 2000", "dissolved"),
    ],
)
def test_a_field_out_of_range_warns(options, warning, cli):
    status, _, errors = cli(f"lifetime --n 30 --m 1 {options}")
    assert status == 0
    assert warning in errors
    assert bool(errors) == bool(warning)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "COMMAND"),
        ("lifetime --n 30 --m 1", "--mu"),
        ("lifetime --n 30 --mu 21 --m 1", "steps of 2"),
        ("lifetime --n 2.5 --mu 0 --m 1", "whole number"),
        ("lifetime --n 30 --mu 20 --n1 24 --m 1", "not allowed with"),
        (f"lifetime {STATE} --atom Rb", "unknown atom"),
        (f"lifetime {STATE} --atom H --charge 2", "either"),
        (f"lifetime {STATE} --field nan", "--field"),
        ("lifetime --n 30 --k 0 --m 1 --method wkb --temperature 300", "temperature"),
        (f"lifetime {STATE} --states x.csv", "either"),
        ("lifetime --states nowhere.csv", "nowhere.csv"),
        (f"rates {STATE} --plot nowhere/x.png", "no folder"),
        (f"rates {STATE} --plot x.doc", ".png"),
        (f"evolve {STATE} --until -1", "--until"),
        ("manifold --n 2001", "n=2000"),
        ("cascade --n 101 --n1 0 --m 0", "n=100"),
        ("verify nowhere", "no finished build"),
        ("paper --out nowhere --config nowhere.yaml", "nowhere.yaml"),
        ("paper --out nowhere --cores 0", "--cores"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(line, message, cli):
    assert_refused(cli(line), message)
