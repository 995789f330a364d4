"""Users' files of states: text as people save it, workbooks, and conditions of their own."""

import io
import zipfile

import pandas as pd
import pytest
from helpers.support import ROOT, assert_refused, close

import starkdecay as sd

SAMPLES = ROOT / "tests" / "samples"
CLEAN = "label,n,mu,m\nbleu é,20,-10,1\n007,30,20,-1\n"
SHEET = "label,species,T (K),n,k,m\nbleu é,Ps,300,30,20,1\n007,H,4.2,12,-4,-1\n"
S = sd.State.from_mu(30, 20, 1)


@pytest.fixture
def run(cli, tmp_path):
    def run(content, options="--format csv"):
        path = tmp_path / "states.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli(f"lifetime {options} --states", path)

    return run


def lifetimes(text):
    return pd.read_csv(io.StringIO(text))["lifetime_s"]


def test_a_table_keeps_its_columns(run):
    lifetimes = [sd.lifetime(sd.State.from_mu(*state)) for state in ((20, -10, 1), (30, 20, -1))]
    assert run(CLEAN)[1].splitlines() == [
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
def test_a_table_as_people_save_it(content, run):
    assert run(content)[:2] == run(CLEAN)[:2]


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
        ("n,x,m\n20,4,1\n", "no header line"),
        ("n,n1,m\n", "no states"),
        (b"PK\x03\x04\0\0", "workbook"),
    ],
)
def test_a_bad_table_is_named_by_its_line(content, message, run):
    assert_refused(run(content), message)


def test_users_text_stays_text_and_nothing_is_lost(run):
    text = run("n,n1,m,=x,lifetime_s,offset\n20,4,1,=1+2,15e-6,-3.5\n")[1]
    assert text.startswith(
        "n,n1,m,'=x,lifetime_s_input,offset,lifetime_s\n20,4,1,'=1+2,15e-6,-3.5,"
    )


@pytest.mark.parametrize("n", [3, 12])
def test_undefined_is_blank_whether_by_state_or_by_shell(n, run):
    expected = sd.manifold(n, "fitted")
    text = run(expected[["n", "n1", "m"]].to_csv(index=False), "--method fitted --format csv")[1]
    assert lifetimes(text).tolist() == pytest.approx(expected["lifetime_s"], nan_ok=True)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_reads_as_its_text_does(kind, run):
    """Each has a sheet of notes first, and a title and blank rows around its table."""
    assert run((SAMPLES / f"states.{kind}").read_bytes()) == run(SHEET)


def test_the_library_reads_a_file_too():
    table = sd.lifetimes(SAMPLES / "states.xlsx")
    assert table[["label", "T (K)"]].to_dict("index") == {
        0: {"label": "bleu é", "T (K)": 300},
        1: {"label": "007", "T (K)": 4.2},
    }
    assert table["lifetime_s"][0] == sd.lifetime(S, atom="Ps", temperature=300)


def test_a_stray_cell_cannot_exhaust_the_memory(run):
    source, changed = zipfile.ZipFile(SAMPLES / "states.xlsx"), io.BytesIO()
    with zipfile.ZipFile(changed, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b'r="F6"', b'r="XFD1000000"'))
    assert "1,000,000 rows and 16,384 columns" in run(changed.getvalue())[2]


@pytest.mark.parametrize(
    "content", ["n,k,|m|\n30,20,1\n", "n,k (=n1-n2),m\n30,20,1\n", "n1,n2,m\n24,4,1\n"]
)
def test_other_headers_come_back_as_typed(content, run):
    header, row = content.splitlines()
    assert run(content) == (0, f"{header},lifetime_s\n{row},{sd.lifetime(S)!r}\n", "")


def test_each_row_has_its_own_conditions(run):
    content = "species,T (K),F (V/cm),n,k,m\nPs,300,10,30,20,1\nH_inf,0,5,30,20,1\n"
    status, text, errors = run(content)
    assert (status, errors) == (0, "")
    expected = [sd.lifetime(S, atom="Ps", temperature=300, field=10), sd.lifetime(S, field=5)]
    close(lifetimes(text), expected, 1e-6)
    close(pd.read_csv(io.StringIO(text))["stark_shift_GHz"], [23.03, 23.03 / 4], 0.01)
    assert run(content, "")[1].startswith("Each row's atom, temperature and field, quantum: 2 st")


def test_an_option_wins_even_if_it_is_the_default(run):
    status, text, errors = run(SHEET, "--atom H_inf --temperature 0 --format csv")
    assert (status, errors.count("wins over the column")) == (0, 2)
    close(lifetimes(text)[0], sd.lifetime(S), 1e-15)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SHEET.replace("4.2", "cold"), "states.csv: line 3: temperature must be a number"),
        (SHEET.replace(",", ";").replace("4.2", "1.200"), "write 1200 or 1.2000"),
        ("Run 4\nn;x;m\n30;2;1\n", "found the columns 'n', 'x', 'm'; missing one of n1, n2, mu"),
        ("", "it is empty"),
    ],
)
def test_refusals(content, message, run):
    assert_refused(run(content), message)


def test_rows_that_a_field_cannot_reach_keep_their_zero_field_numbers(run):
    status, text, errors = run("n,n1,m,field\n20,0,0,3400\n201,0,1,0.001\n201,0,1,0\n")
    assert (status, errors.count("zero field")) == (0, 1)
    close(lifetimes(text)[0], 0.19e-6, 0.03)
    close(lifetimes(text)[1:], sd.lifetime(sd.State(201, 0, 1)), 1e-12)


def test_a_scan_of_fields_gives_few_warnings(run):
    content = "n,n1,m,F (kV/cm)\n" + "".join(f"5,0,0,{600 + 120 * i}\n" for i in range(10))
    status, text, errors = run(content)
    assert (status, len(lifetimes(text))) == (0, 10)
    assert 1 <= errors.count("\n") <= 8
