"""Each command prints the table of its function."""

import io
from argparse import ArgumentTypeError

import pandas as pd
import pytest
from helpers.support import assert_refused

import starkdecay as sd
from starkdecay._cli.arguments import parser
from starkdecay._cli.arguments.values import wholes

STATE, S = "--n 6 --k 2 --m 1", sd.State.from_mu(6, 2, 1)
PS = {"atom": "Ps", "field": 2000}
TRITIUM = sd.Atom(1, 5497, spin=0.5, moment=2.979)
PAIRS = {
    f"lifetime {STATE} --atom Ps --field 2kV/cm": lambda: sd.lifetimes(S, **PS),
    "lifetime --n 4-6 --k 0 --field 1 3kV/cm --steps 2": lambda: sd.lifetimes(
        sd.states(range(4, 7), k=0), field=[1, 1500.5, 3000]
    ),
    "lifetime --n 2..4 --l 2": lambda: sd.lifetimes(pd.DataFrame({"n": [3, 4], "l": 2})),
    f"rates {STATE} --atom Ps --field 2e5V/m": lambda: sd.shell_rates(S, **PS),
    "rates --n 7 --l 3 --temperature -20C": lambda: sd.shell_rates(
        sd.Spherical(7, 3), temperature=253.15
    ),
    f"branching {STATE} --atom Ps --field 2000": lambda: sd.branching(S, **PS),
    "branching --n 4 --l 1 --m -1": lambda: sd.branching(sd.Spherical(4, 1, -1)),
    "manifold --n 3,5 --m -1..0 --atom Ps --field 2000": lambda: sd.manifold(
        [3, 5], m=[-1, 0], **PS
    ),
    "stark-map --n 2-3 --m 1 --steps 2 --lifetimes": lambda: sd.stark_map(
        n=[2, 3], m=1, steps=2, lifetimes=True
    ),
    f"ionization-field {STATE} --rate 1/ns": lambda: sd.ionization_field(
        sd.states(6, k=2, m=1), 1 / 1e-9
    ),
    "transitions --n 3 4 --k 0 --to-n 1-2": lambda: sd.transitions(sd.states([3, 4], k=0), [1, 2]),
    "spherical-lifetimes --n 3:7:2": lambda: sd.spherical_lifetimes([3, 5, 7]),
    f"l-weights {STATE}": lambda: sd.l_weights(S),
    "levels --n 2 --charge 1 --mass 5497 --spin 0.5 --moment 2.979 --hyperfine": lambda: sd.levels(
        2, atom=TRITIUM, hyperfine=True
    ),
    "spectrum --n 2 --to-n 1 --atom anti-H --magnetic-field 5kG --view 90 0 --level 5-7": lambda: (
        sd.spectrum(2, 1, atom="anti-H", magnetic_field=0.5, view=(90, 0), level=[5, 6, 7])
    ),
    f"cascade {STATE} --atom Ps --field 2kV/cm": lambda: sd.cascade(S, **PS),
    "evolve --n 3-4 --times 0 10ns": lambda: sd.evolve(sd.states([3, 4]), [0, 1e-8]),
    f"survival {STATE} --times 0 1us --field 0.1MV/cm 1MV/cm": lambda: sd.survival(
        S, [0, 1e-6], [1e5, 1e6]
    ),
}


def test_no_command_is_left_out():
    (commands,) = parser()._subparsers._group_actions
    assert {line.split()[0] for line in PAIRS} == set(commands.choices) - {"paper", "verify"}


@pytest.mark.parametrize("line", PAIRS)
def test_a_command_prints_its_functions_table_and_warnings(line, cli, recwarn):
    expected = PAIRS[line]()
    warned = [text for warning in recwarn for text in str(warning.message).splitlines()]
    status, text, errors = cli(f"{line} --format csv")
    assert (status, errors) == (0, "".join(f"starkdecay: warning: {text}\n" for text in warned))
    printed, expected = (pd.read_csv(io.StringIO(t)) for t in (text, expected.to_csv(index=False)))
    pd.testing.assert_frame_equal(printed, expected, check_like=True, rtol=1e-12, atol=0)


@pytest.mark.parametrize(
    ("flags", "start", "conditions"),
    [
        (
            "--n 9 --atom anti-H --magnetic-field 1",
            sd.states(9),
            {"atom": "anti-H", "magnetic_field": 1},
        ),
        ("--n 9 --l 4 --atom H", sd.Spherical(9, 4), {"atom": "H"}),
    ],
)
@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
def test_evolve_is_warm_in_a_trap_and_from_a_spherical_state(
    flags, start, conditions, cli, tmp_path
):
    path = tmp_path / "raised.csv"
    path.write_text("n,l\n10,5\n" if "--l" in flags else sd.states(10).to_csv(index=False))
    line = f"evolve {flags} --temperature 3000 --times 0 1us --samples 500"
    status, text, _ = cli(f"{line} --format csv --watch", path)
    expected = sd.evolve(
        start, [0, 1e-6], **conditions, temperature=3000, samples=500, watch={"raised": path}
    )
    assert (status, text) == (0, expected.to_csv(index=False))
    assert expected["raised"][0] == 0 < expected["raised"][1]  # only the blackbody lifts atoms
    assert "raised" in cli(f"{line} --watch", path)[1]


@pytest.mark.parametrize("line", ["spectrum --n 3 --to-n 2", "transitions --n 3 --l 2 --to-n 2"])
def test_lines_warn_only_if_no_atom_is_named(line, cli):
    _, text, errors = cli(line)
    assert "no atom was named" in errors
    assert cli(f"{line} --atom H_inf") == (0, text, "")


def test_ecsv_carries_the_conditions_to_the_next_command(cli, tmp_path):
    path = tmp_path / "map.ecsv"
    path.write_text(cli(f"stark-map {STATE} --atom Ps --field 2000 --format ecsv")[1])
    text = cli("lifetime --format csv --states", path)[1]
    assert pd.read_csv(io.StringIO(text))["lifetime_s"][0] == pytest.approx(sd.lifetime(S, **PS))


def test_a_heading_names_the_anti_atom(cli):
    heading = cli(f"lifetime {STATE} --atom anti-h --temperature 4 --field 1kV/cm")[1]
    assert heading.startswith("anti-H at 4 K in 1000 V/cm, quantum: n=6, n1=3, n2=1, mu=2, m=1\n")


def test_a_field_of_zero_still_prints_its_shifts(cli):
    text = cli("branching --n 2 --k 0 --m 1 --temperature 9e3 --field 0 --format csv")[1]
    table = pd.read_csv(io.StringIO(text))
    assert table["stark_shift_GHz"].equals(0 * table["n1_final"])


@pytest.mark.parametrize("text", ["9-3", "1:5:0", "1-99999999", "3,", "a-b"])
def test_a_bad_range_is_refused(text):
    with pytest.raises(ArgumentTypeError):
        wholes(text)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"lifetime {STATE} --field 2T", "in V/cm"),
        ("rates --n 5-7 --k 0 --m 0", "one state or shell"),
        ("lifetime --n 2-3 --k 7", "no state"),
        ("transitions --n 3 --l 1 --to-n 1-2 --to-l 0", "whole shells"),
        ("spectrum --n 2 --to-n 1 --width 3", "needs --plot"),
        (f"survival {STATE} --times 0 1 --field 5 6 7", "field"),
    ],
)
def test_refusals(line, message, cli):
    assert_refused(cli(line), message)
