"""--field and stark-map on the command line."""

import io

import numpy as np
import pandas as pd
import pytest
from helpers.support import close

import starkdecay as sd

RED, BLUE = "--n 20 --n1 0 --m 0", "--n 20 --n1 19 --m 0"
SHIFTS = ["stark_shift_eV", "stark_shift_GHz"]


@pytest.fixture
def table(cli):
    def run(line):
        status, out, err = cli(f"{line} --format csv")
        assert status == 0
        return pd.read_csv(io.StringIO(out)), err

    return run


def test_warnings_rest_on_the_real_ionization_rate(table):
    red, err = table(f"lifetime {RED} --field 3400")
    close(red["lifetime_s"], 0.193e-6, 2e-3)
    close(red["stark_shift_GHz"], sd.stark_map(sd.State(20, 0, 0), 3400)["stark_shift_GHz"], 1e-12)
    assert "ionizes at 5.06e+06/s; the numbers include that" in err
    assert table(f"lifetime {BLUE} --field 5000")[1] == ""


@pytest.mark.parametrize("command", ["rates", "branching"])
@pytest.mark.parametrize("temperature", [0, 300])
@pytest.mark.parametrize("field", [1.6e6, 1e8])
def test_a_field_adds_its_columns_at_the_end(command, temperature, field, table):
    line = f"{command} --n 4 --n1 0 --m 0 --temperature {temperature}"
    free, (in_field, _) = table(line)[0], table(f"{line} --field {field}")
    assert list(in_field) == [*free, *SHIFTS] + ["process"] * (not temperature)
    assert in_field["process"].iloc[-1] == "field ionization"


def test_the_photons_shift_is_its_energy_less_the_field_free_one(table):
    rows = table(f"branching {BLUE} --field 2000")[0]
    gap = (1 / rows["n_final"] ** 2 - 1 / 400) * 13.605693122990
    close(rows["stark_shift_eV"], rows["photon_energy_eV"] - gap, 1e-8)


@pytest.mark.parametrize(
    ("line", "field", "reasons"),
    [
        (f"rates {RED} --method classical", 3400, ["does not take", "Inglis", "leave that out"]),
        ("lifetime --n 2000 --n1 0 --m 1999", 1, ["stops at n=200", "has dissolved"]),
        ("manifold --n 101", 0.1, ["stops at n=100"]),
    ],
)
def test_out_of_reach_the_numbers_are_those_of_zero_field(line, field, reasons, table):
    free, (in_field, err) = table(line)[0], table(f"{line} --field {field}")
    assert in_field.drop(columns=SHIFTS).equals(free)
    assert all(reason in err for reason in ["those of zero field", *reasons])


@pytest.mark.parametrize("line", [f"rates {RED}", f"branching {RED}", "manifold --n 3"])
def test_a_dissolved_state_still_gets_its_picture(line, cli, tmp_path):
    status, _, err = cli(f"{line} --field 1e9 --plot", tmp_path / "a.png")
    assert (status, (tmp_path / "a.png").exists()) == (0, True)
    assert "dissolved" in err


@pytest.mark.parametrize(
    ("line", "warns"),
    [
        ("lifetime --n 2 --n1 0 --m 0 --atom Ps --field 500", True),
        ("manifold --n 2 --atom Ps", True),
        ("rates --n 2 --n1 0 --m 0 --field 10", True),
        ("stark-map --n 2 --field 0 10", True),
        ("rates --n 20 --n1 0 --m 0 --field 10", False),
        ("manifold --n 2", False),
    ],
)
def test_a_spinless_answer_that_is_off_names_levels(line, warns, table):
    assert ("`levels`" in table(line)[1]) == warns


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
def test_a_map_is_the_librarys(table):
    printed, _ = table("stark-map --n 6 --m 1 --atom Ps --field 0 4e4 --steps 4 --lifetimes")
    expected = sd.stark_map(6, np.linspace(0, 4e4, 5), m=1, atom="Ps")
    pd.testing.assert_frame_equal(printed.drop(columns="lifetime_s"), expected)
    lifetimes = [sd.lifetime(sd.State(6, 4, 1), atom="Ps", field=f) for f in (0, 4e4)]
    close(printed["lifetime_s"].iloc[[-5, -1]], lifetimes, 1e-9)


@pytest.mark.parametrize(
    "options",
    ["--m 0 --steps 3 --lifetimes", "--k 1 --m 0 --method classical", "--field 1e9"],
)
def test_a_map_is_drawn(options, cli, tmp_path):
    assert cli(f"stark-map --n 4 {options} --plot", tmp_path / "a.png")[0] == 0
    picture = (tmp_path / "a.png").read_bytes()
    assert picture.startswith(b"\x89PNG") and len(picture) > 10_000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "needs --n"),
        ("--n 4 --k 1", "needs --m"),
        ("--n 4 --field -1", "--field must be"),
        ("--n 4 --steps 0", "--steps must be"),
        ("--n 4 --field 5 --steps 3", "two ends"),
        ("--n 20 --temperature 300", "needs --lifetimes"),
        ("--n 101 --lifetimes", "n=100"),
    ],
)
def test_a_bad_map_is_refused(options, message, cli):
    status, _, err = cli(f"stark-map {options}")
    assert status == 2
    assert message in err


def test_a_negligible_temperature_needs_no_lifetimes(cli):
    line = "stark-map --n 20 --m 18 --field 500 --format csv"
    assert cli(f"{line} --temperature 1mK") == cli(line)
