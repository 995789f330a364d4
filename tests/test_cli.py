"""The command line, and users' tables of states."""

import io
import json

import pandas as pd
import pytest
from support import close

import starkdecay as sd

STATE = "--n 8 --mu 2 --m 1"
CLEAN = "label,n,mu,m\nbleu é,20,-10,1\n007,30,20,-1\n"


def frame(text):
    return pd.read_csv(io.StringIO(text))


@pytest.fixture
def states_file(cli, tmp_path):
    def run(content, options="--format csv"):
        path = tmp_path / "my states.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli(f"lifetime {options} --states", path)

    return run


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
        (f"branching {STATE} --temperature 900", lambda s: sd.branching(s, temperature=900)),
        ("manifold --n 8 --method simple", lambda s: sd.manifold(8, "simple")),
        (f"cascade {STATE}", sd.cascade),
        (f"cascade {STATE} --lines --charge 3", lambda s: sd.cascade_lines(s, atom=sd.Atom(3))),
        (
            f"evolve {STATE} --times 0 1e-6 --samples 99",
            lambda s: sd.evolve(s, [0, 1e-6], samples=99),
        ),
    ],
)
def test_each_command_prints_its_table_and_draws_it(line, table, cli, tmp_path):
    expected = table(sd.State.from_mu(8, 2, 1))
    assert cli(f"{line} --format csv")[1] == expected.to_csv(index=False)
    assert len(json.loads(cli(f"{line} --format json")[1])) == len(expected)
    status, text, _ = cli(f"{line} --field 500 --plot", tmp_path / "plot.png")
    assert status == 0
    assert "stark_shift (GHz)" in text
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_json_is_strict_about_infinity(cli):
    text = cli("lifetime --n 1 --n1 0 --m 0 --format json")[1]
    assert json.loads(text)[0]["lifetime_s"] == "Infinity"


def test_the_stark_shift(cli):
    def shift(command, atom):
        line = f"{command} --n 30 --mu 20 --m 1 --field 10 --atom {atom} --format csv"
        return frame(cli(line)[1])

    per_n_mu = 1.5 * 5.29177210544e-9 * 10  # (3/2) e a0 F, in eV
    close(shift("lifetime", "H_inf")["stark_shift_eV"], 600 * per_n_mu, 1e-9)
    close(shift("lifetime", "Ps")["stark_shift_eV"], 1200 * per_n_mu, 1e-9)
    lines = shift("branching", "H_inf")
    close(lines["stark_shift_eV"], (600 - lines["n_final"] * lines["mu_final"]) * per_n_mu, 1e-9)


@pytest.mark.parametrize(
    ("field", "warning"), [(0.01, "fine structure"), (10, ""), (80, "shells mix"), (900, "ionize")]
)
def test_a_field_out_of_range_warns(field, warning, cli):
    status, _, errors = cli(f"lifetime --n 30 --mu 20 --m 1 --field {field}")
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
        (f"lifetime {STATE} --method wkb --temperature 4", "temperature"),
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
    status, text, errors = cli(line)
    assert (status, text, errors.count("\n")) == (2, "", 1)
    assert message in errors


def test_a_table_keeps_its_columns(states_file):
    lifetimes = [sd.lifetime(sd.State.from_mu(*state)) for state in ((20, -10, 1), (30, 20, -1))]
    assert states_file(CLEAN)[1].splitlines() == [
        "label,n,mu,m,lifetime_s",
        f"bleu é,20,-10,1,{lifetimes[0]!r}",
        f"007,30,20,-1,{lifetimes[1]!r}",
    ]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", ",,\r\r"),
        CLEAN.replace("n,mu,m", " N , µ ,M"),
        "States by n mu m, run 4\n,,,\n" + CLEAN + "\n,,,\n# the end\n",
        CLEAN.replace("20,-10", "20.0,−10"),
        "sep=;\n" + CLEAN.replace(",", ";").replace("20;", "20,00;"),
        'label  n   mu  m\n"bleu é"  20  -10  1\n007  30  20  -1 \n',
    ],
)
def test_a_table_as_people_save_it(content, states_file):
    assert states_file(content)[:2] == states_file(CLEAN)[:2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\nn,k,m\n20,0,1\n\n20,1,1\n", "line 6: mu must be"),
        ('n,n1,m,note\n20,0,1,"two\nlines"\n20,x,1,\n', "line 4: n1 must be a whole number"),
        ("n,n1,m\n20,,1\n", "line 2: n1 is blank"),
        ("n,n1,mu,m\n20,4,-8,1\n", "line 2: mu is -8"),
        ("n,n1,m\n20,4,1,5\n", "line 2: 4 cells"),
        ("n,n1,m\n2001,4,1\n", "line 2: n=2001"),
        ("n;n1;m\n1.000;0;0\n", "line 2: n is '1.000', which may be thousands"),
        ('n,n1,m,note\n20,0,1,"open\n20,1,1,x\n', "line 2: a quotation mark"),
        ("n,n1,m,m\n20,4,1,2\n", "2 columns for m"),
        ("n,l,m\n20,4,1\n", "no header line"),
        ("n,n1,m\n", "no states"),
        (b"PK\x03\x04\0\0", "workbook"),
    ],
)
def test_a_bad_table_is_named_by_its_line(content, message, states_file):
    status, text, errors = states_file(content)
    assert (status, text, errors.count("\n")) == (2, "", 1)
    assert message in errors


def test_users_text_stays_text_and_nothing_is_lost(states_file):
    text = states_file("n,n1,m,=x,lifetime_s,offset\n20,4,1,=1+2,15e-6,-3.5\n")[1]
    assert text.startswith(
        "n,n1,m,'=x,lifetime_s_input,offset,lifetime_s\n20,4,1,'=1+2,15e-6,-3.5,"
    )


@pytest.mark.parametrize("n", [3, 12])
def test_undefined_is_blank_whether_by_state_or_by_shell(n, states_file):
    expected = sd.manifold(n, "fitted")
    text = states_file(
        expected[["n", "n1", "m"]].to_csv(index=False), "--method fitted --format csv"
    )[1]
    assert frame(text)["lifetime_s"].tolist() == pytest.approx(expected["lifetime_s"], nan_ok=True)
