"""Whatever happens between and during builds, the outcome is that of a clean build."""

import os
import random
import shutil
import subprocess
import time

import pandas as pd
import pytest
from helpers.building import (
    CODE_EDIT,
    RATE_FACTOR,
    SHARD,
    SURVEY,
    copy_project,
    date_ahead,
    edit,
    gated_project,
    jobs_in,
    pending,
    snakemake,
    started,
    wait_until,
)
from helpers.support import ROOT, close

import starkdecay as sd
from starkdecay._study import plan
from starkdecay._study.baseline import claim_differences
from starkdecay._study.config import Config
from starkdecay._study.manifest import read_manifest
from starkdecay._study.receipts import CURE
from starkdecay._study.stages import rates

pytestmark = pytest.mark.slow

# Asked for by its path, a file brings no manifest with it, which is the harder case.
TABLE = "results/tables/fig4_rates_m0.csv"
EDITS = {"code": CODE_EDIT, "config": ("config/config.yaml", "principal_n: 20", "principal_n: 12")}
WHOLE_SURVEY = dict.fromkeys(
    ("record_software", "survey_shard", "merge_survey", "record_survey"), 1
)


def toggle(folder, name):
    path, old, new = EDITS[name]
    edit(folder / path, *((old, new) if old in (folder / path).read_text() else (new, old)))


def files_in(folder):
    return {
        path: path.stat().st_mtime_ns
        for path in folder.rglob("*")
        if path.is_file() and {".snakemake", "__pycache__"}.isdisjoint(path.parts)
    }


def clean_table(edited):
    """What a clean build gives after these edits, computed without the workflow."""
    n = 12 if "config" in edited else 20
    states = plan.resolve(Config(principal_n=n)).paper.rate_panels["fig4_rates_m0"]
    table = rates.panels(rates.quantum_rates(n, [0]), rates.classical_rates(n, [0]), states)
    table[["quantum_per_s", "classical_per_s"]] *= RATE_FACTOR if "code" in edited else 1
    return table


def test_random_histories_end_as_a_clean_build_does(tmp_path):
    """Or, only if Snakemake has been misled, with a cure that then gets there."""

    def kill():
        logs = set(folder.glob(".snakemake/log/*"))
        with started(folder, TABLE) as run:
            while run.poll() is None and set(folder.glob(".snakemake/log/*")) == logs:
                time.sleep(0.01)
            time.sleep(chance.uniform(0.1, 1.0))

    happenings = {
        "kill": kill,
        "dry run": lambda: snakemake(folder, TABLE, "-n", "--config", "principal_n=8"),
        "other config": lambda: snakemake(
            folder, "results/quantum_rates.h5", "--config", "principal_n=8"
        ),
    }
    misleading = {
        "forget": lambda: shutil.rmtree(folder / ".snakemake", ignore_errors=True),
        "date ahead": lambda: date_ahead(folder),
        "touch": lambda: snakemake(folder, TABLE, "--touch", check=False),
    }
    chance = random.Random(int(os.getenv("SEED", "1")))
    folder, edited, history = copy_project(tmp_path / "My Papers"), frozenset(), []
    steps = chance.sample([*EDITS, *EDITS, *happenings], 7)
    tricks = chance.sample(list(misleading), 3)
    for turn in (steps[:1], steps[1:3], steps[3:5] + tricks[:1], steps[5:] + tricks[1:]):
        for step in turn:
            history.append(step)
            if step in EDITS:
                toggle(folder, step)
                edited ^= {step}
            else:
                (happenings | misleading)[step]()
        run = snakemake(folder, TABLE, check=False)
        history.append("build")
        if CURE in run.stdout:
            assert misleading.keys() & history, history
            run = snakemake(folder, TABLE, "--forceall")
        assert run.returncode == 0, run.stdout
        print(history)  # which pytest shows on a failure
        close(pd.read_csv(folder / TABLE), clean_table(edited), 1e-12)


def test_snakemake_gives_the_true_reasons_and_is_not_believed_when_misled(tmp_path, cli):
    folder = copy_project(tmp_path)
    snakemake(folder, *SURVEY)
    (folder / "scripts/merge_survey.py").touch()
    assert "survey/lifetimes.csv" in snakemake(folder, *SURVEY, "--list-changes", "code").stdout

    toggle(folder, "code")  # of the same size and date, so Python would trust its bytecode
    refused = snakemake(folder, *SURVEY, "--touch", check=False)
    assert refused.returncode
    earliest = (
        "survey_shard.H_inf_0.0K_n3 ran with other code or packages, "
        f"though Snakemake takes it for current. {CURE}."
    )
    assert f"error: {earliest} 2 more jobs are out of date." in refused.stdout
    (folder / "results/survey/manifest.json").unlink()
    assert snakemake(folder, *SURVEY, check=False).returncode
    assert CURE in (folder / "logs/record_survey.log").read_text()
    assert cli("verify", folder)[0] == 2

    shutil.rmtree(folder / ".snakemake")
    by_path = snakemake(folder, "results/survey/lifetimes.csv", *SURVEY[1:])
    assert f"warning: {earliest} 1 more job is" in by_path.stdout
    date_ahead(folder)
    assert jobs_in(snakemake(folder, *SURVEY).stdout) == WHOLE_SURVEY
    lifetimes = pd.read_csv(folder / "results/survey/lifetimes.csv")["lifetime_s"]
    close(lifetimes, sd.manifold(3)["lifetime_s"] / RATE_FACTOR, 1e-12)

    toggle(folder, "code")
    before = files_in(folder)
    run = snakemake(folder, "all", "extensions", *SURVEY, "-n")
    assert jobs_in(run.stdout).items() > WHOLE_SURVEY.items()
    assert "reason: Params have changed" in run.stdout
    assert files_in(folder) == before  # reading the Snakefile writes nothing


@pytest.mark.parametrize("undone", [False, True])
def test_an_edit_while_a_job_runs_is_never_recorded_as_its_code(undone, tmp_path):
    folder, gate = gated_project(tmp_path)
    with started(folder, *SURVEY, GATE=str(gate)) as run:
        wait_until(gate.exists, run)
        for _ in range(1 + undone):
            toggle(folder, "code")
        gate.unlink()
        assert run.wait()
    assert "the code has changed" in (folder / "logs/shard_H_inf_0.0K_n3.log").read_text()
    assert not list(folder.glob("results/**/*.json"))


@pytest.mark.parametrize("then", ["pass", "open('a font that the upgrade removed')"])
def test_a_job_fails_if_it_loaded_a_package_from_before_an_upgrade(then, tmp_path):
    folder = copy_project(tmp_path)
    older = f"    import matplotlib\n    matplotlib.__version__ = '3.0.0'\n    {then}\n"
    with (folder / "scripts/survey_shard.py").open("a") as script:
        script.write(older)
    run = snakemake(folder, *SURVEY, check=False)
    assert run.returncode
    assert "this job has matplotlib 3.0.0, but the build was planned with" in run.stdout
    assert "Traceback" not in run.stdout
    assert not (folder / SHARD).exists()


def test_a_job_that_outlives_its_build_cannot_spoil_the_next(tmp_path, cli):
    folder, gate = gated_project(tmp_path)
    log = folder / "logs/shard_H_inf_0.0K_n3.log"
    with started(folder, *SURVEY, GATE=str(gate)) as first:
        wait_until(gate.exists, first)
        first.kill()  # Snakemake alone
        first.wait()
        toggle(folder, "code")
        log.unlink()
        with started(folder, *SURVEY) as second:
            wait_until(log.exists, second)
            time.sleep(1)  # time enough for its job to finish first, were it allowed to
            assert not list(folder.glob("results/.receipts/*.json"))
            gate.unlink()
            assert second.wait() == 0
    assert cli("verify", folder)[0] == 0


def test_a_killed_survey_resumes_from_another_folder(tmp_path, cli):
    arguments = ["survey", "-s", ROOT / "workflow/Snakefile"]
    arguments += ["--config", "survey={shells: [9], atoms: [he+], fields_v_per_cm: [0, 6e5]}"]

    def shards():
        return list(tmp_path.glob("results/survey/shards/*.h5"))

    with started(tmp_path, *arguments) as run:
        wait_until(lambda: len(shards()) >= 2, run)
    first = min(shards(), key=lambda path: path.stat().st_mtime_ns)
    written = first.stat().st_mtime_ns
    assert not (tmp_path / "results/survey/lifetimes.csv").exists()

    snakemake(tmp_path, *arguments)
    assert first.stat().st_mtime_ns == written
    table = pd.read_csv(tmp_path / "results/survey/lifetimes.csv")
    with pytest.warns(sd.RangeWarning):
        expected = [
            sd.manifold(9, atom="He+", temperature=t, field=f) for t in (0, 300) for f in (0, 6e5)
        ]
    assert "fine structure" in (tmp_path / "logs/shard_He+_0.0K_n9.log").read_text()
    assert " ".join(table) == "atom temperature_K n n1 n2 mu m lifetime_s field_V_per_cm"
    close(table["lifetime_s"], pd.concat(expected)["lifetime_s"], 1e-13)
    assert table.iloc[::45, -1].tolist() == [0, 6e5, 0, 6e5]
    assert cli("verify", tmp_path)[0] == 0
    wider = (arguments[-1].replace("6e5", "6e5, 1"),)
    assert pending(tmp_path, *arguments[:-1], *wider)["survey_shard"] == 2


@pytest.mark.parametrize("release", ["d9fff30", "2b531c7", "4e1df9b"])
def test_a_folder_of_an_earlier_release_verifies_and_builds_again(release, tmp_path, cli):
    """Of the paper only the audit is built, since the figures are slow."""
    archive = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("the history of the repository is not here")
    subprocess.run(["tar", "-x", "-C", tmp_path], input=archive.stdout, check=True)
    snakemake(tmp_path, "results/audit.json", *SURVEY)
    version = read_manifest(tmp_path / "results/survey/manifest.json")["code"]["version"]
    assert claim_differences(tmp_path / "results/audit.json", version)[1] == []
    (tmp_path / "results/audit.json").unlink()
    assert cli("verify", tmp_path)[0] == 0

    for name in ("src", "workflow", "scripts", "config", "profiles", ".test"):
        shutil.rmtree(tmp_path / name, ignore_errors=True)
    assert jobs_in(snakemake(copy_project(tmp_path), *SURVEY).stdout) == WHOLE_SURVEY
    assert cli("verify", tmp_path)[0] == 0
