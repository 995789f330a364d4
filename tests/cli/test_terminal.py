"""The command line at a terminal: its width, its start, and its pictures."""

import os
import re
import signal
import subprocess
import sys

import pandas as pd
import pytest
from helpers.support import assert_refused

import starkdecay as sd
from starkdecay._cli.arguments import shared
from starkdecay._cli.main import main
from starkdecay._cli.readable import print_readable
from starkdecay._core.atom import ATOMS
from starkdecay._physics.methods import offering

STATE = "--n 30 --k 20 --m 1"
S = sd.State.from_mu(30, 20, 1)


@pytest.fixture(autouse=True)
def eighty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("line", "blocks"),
    [
        (f"branching {STATE} --temperature 300", 1),
        ("branching --n 12 --k 0 --m 1 --temperature 300 --field 1000 --top 0", 2),
        ("evolve --n 9 --k 1 --m 1 --temperature 3000 --samples 200", 1),
        ("transitions --n 2 --l 1 --m 1 --to-n 30", 1),
    ],
)
def test_a_table_fits_80_columns(line, blocks, cli):
    status, text, _ = cli(line)
    assert status == 0
    assert max(map(len, text.splitlines())) <= 80
    assert text.count("\n\n") <= blocks + 1


def test_blocks_lose_no_cell_and_repeat_the_row_names(capsys):
    numbers = {f"x{i}_s": [i + 1.23456e-7, -1.23456e-7 * (i + 1)] for i in range(20)}
    print_readable(pd.DataFrame({"name": ["漢字\x1b", "y" * 99], "n": [1, 2], **numbers}), "Title")
    _, *blocks = capsys.readouterr().out.strip().split("\n\n")
    cells = []
    for block in blocks:
        header, first, second = block.split("\n")
        assert len(header) == len(first) + 2 == len(second) <= 80
        assert first.split()[0] == "漢字"
        cells += re.findall(r"-\S+", second)
    assert cells == [f"{pair[1]:.6g}" for pair in numbers.values()]


def test_levels_print_their_mean_m_beside_the_label(cli):
    header, *rows = cli("levels --n 2 --atom H --magnetic-field 1")[1].splitlines()[2:]
    assert header.split()[-3:] == ["label", "weight", "mean_m"]
    printed = [row.split()[-1] for row in rows]
    exact = sd.levels(2, atom="H", magnetic_field=1)["mean_m"]
    assert list(map(float, printed)) == pytest.approx(exact.tolist(), abs=5e-4)
    assert "-0" not in printed and max(map(len, printed)) <= 6
    assert "mean_m" not in cli("levels --n 1 --atom Ps")[1]


def test_a_long_table_is_whole_and_aligned(cli):
    lines = cli("manifold --n 210 --method simple")[1].splitlines()[2:]
    assert len(lines) == 1 + 210 * 211 // 2
    assert len(set(map(len, lines))) == 1


@pytest.mark.parametrize(
    ("line", "table"),
    [
        (
            "transitions --n 2 --l 1 --m 1 --to-n 9 --atom D",
            lambda: sd.transitions(sd.Spherical(2, 1, 1), 9, atom="D"),
        ),
        (
            "transitions --n 3 --l 2 --to-n 2 --to-l 1 --atom H",
            lambda: sd.transitions(sd.Spherical(3, 2), sd.Spherical(2, 1), atom="H"),
        ),
        (
            f"transitions {STATE} --to-n 29 --to-k 19 --to-m 1 --atom H_inf",
            lambda: sd.transitions(S, sd.State.from_mu(29, 19, 1), atom="H_inf"),
        ),
        (
            "spherical-lifetimes --n 2 --temperature 77",
            lambda: sd.spherical_lifetimes(2, temperature=77),
        ),
        (f"l_weights {STATE} --method wkb", lambda: sd.l_weights(S, "wkb")),
    ],
)
def test_commands_for_lines_and_for_l(line, table, cli):
    assert cli(f"{line} --format csv")[:2] == (0, table().to_csv(index=False))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("transitions --l 1 --to-n 3", "needs --n"),
        (f"transitions {STATE} --to-n 3 --to-m 1", "the final state needs"),
        (f"transitions {STATE} --to-n 9 --to-l 5 --to-m 5 --plot x.png", "no line is allowed"),
        (f"branching {STATE} --top 1e999", "whole number"),
    ],
)
def test_refusals(line, message, cli):
    assert_refused(cli(line), message)


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("transitions --n 2 --k 1 --m 0 --to-n 30 --field 10 --atom H", "n=2, m=0 needs"),
        ("spherical-lifetimes --n 2 --atom H", "two-photon"),
    ],
)
def test_what_spin_changes_is_said(line, warning, cli):
    status, _, errors = cli(line)
    assert (status, errors.count("\n")) == (0, 1)
    assert warning in errors


def test_whole_numbers_in_any_notation():
    assert [shared.whole(text) for text in ("1e5", "−20.0", "1_000")] == [100_000, -20, 1000]
    assert shared.whole(str(2**64 + 1)) == 2**64 + 1


def test_an_unwritable_plot_is_named(cli, tmp_path, monkeypatch):
    def refuse(_, path, **__):
        raise OSError(28, "No space left on device", str(path))

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", refuse)
    (tmp_path / "folder.png").mkdir()
    for name in ("folder.png", "full.png"):
        status, _, errors = cli(f"rates {STATE} --plot", tmp_path / name)
        assert status == 2
        assert str(tmp_path / name) in errors
        assert "partial" not in errors


def test_help_loads_no_numpy():
    run = python(
        "import sys; from starkdecay._cli.main import main\n"
        "try: main(['--help'])\n"
        "finally: print('numpy' in sys.modules)"
    )
    assert run.stdout.endswith("\nFalse\n")


def test_help_lists_what_the_library_has(capsys):
    with pytest.raises(SystemExit):
        main(["lifetime", "--help"])
    assert ", ".join(ATOMS) in capsys.readouterr().out
    assert {feature: offering(feature) for feature in shared.METHODS} == shared.METHODS


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
@pytest.mark.parametrize("module", ["argparse", "numpy"])
def test_ctrl_c_at_start_up_is_quiet(module):
    run = python(
        "import signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"sys.addaudithook(lambda event, args: event == 'import' and args[0] == {module!r}"
        f" and signal.raise_signal({signal.SIGINT:d}))\n"
        "from starkdecay._cli.main import main\n"
        f"sys.exit(main('rates {STATE}'.split()))"
    )
    assert (run.returncode, run.stdout, run.stderr) == (130, "", "")
