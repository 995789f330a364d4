"""The ways in which a build is started, shared and stopped."""

import logging
import os
import shutil
import signal
import subprocess
import sys
import time
import venv
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import pytest
from helpers.building import (
    SHARD,
    SNAKEMAKE,
    STARKDECAY,
    SURVEY,
    copy_project,
    gated_project,
    snakemake,
    started,
    wait_until,
)
from helpers.support import ROOT

from starkdecay._study.watch import Watch

SMALL = "survey: {shells: [3], atoms: [H_inf], temperatures_k: [0]}"
PARENT = """
import subprocess, sys

module stark:
    snakefile: {!r}
    config: dict()

use rule * from stark as stark_*

subprocess.run([sys.executable, "-c", "pass"], check=True)

rule mine:
    input: rules.stark_record_software.output
    output: "mine"
    run:
        subprocess.run([sys.executable, "-c", "pass"], check=True)
        Path("mine").write_text(sys.executable)
"""
THROUGH_THE_API = """
import subprocess, sys
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, DAGSettings, ResourceSettings

for n in (3, 4):
    with SnakemakeApi() as api:
        config = {"survey": {"shells": [n], "atoms": ["H_inf"], "temperatures_k": [0]}}
        settings = ResourceSettings(cores=1), ConfigSettings(config=config)
        workflow = api.workflow(*settings, snakefile=Path(sys.argv[1]))
        workflow.dag(DAGSettings(targets={f"results/survey/shards/H_inf_0.0K_n{n}.h5"})).execute_workflow()
# While this process lives on, another may build.
another = "-m", "snakemake", "record_software", "--cores", "1", "--snakefile", sys.argv[1]
subprocess.run([sys.executable, *another], check=True)
"""


@pytest.fixture
def python_under_a_space(tmp_path):
    venv.create(tmp_path / "My Python", symlinks=True)

    def run(line):
        command = [tmp_path / "My Python/bin/python", *line.split()]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run


def test_a_parent_can_run_its_own_interpreter_under_a_space(python_under_a_space, tmp_path):
    (tmp_path / "Snakefile").write_text(PARENT.format(str(ROOT / "workflow/Snakefile")))
    run = python_under_a_space("-m snakemake mine --cores 1")
    assert run.returncode == 0, run.stderr
    assert (tmp_path / "mine").read_text() == f"{tmp_path}/My Python/bin/python"


def test_the_command_prints_a_line_a_job_under_a_space(python_under_a_space, tmp_path):
    (tmp_path / "small.yaml").write_text(SMALL)
    run = python_under_a_space("-m starkdecay paper survey --out out --config small.yaml")
    assert run.stderr.splitlines()[1:] == [
        "record_software",
        "survey_shard H_inf_0.0K_n3",
        "merge_survey",
        "record_survey",
        f"Survey:   {tmp_path}/out/results/survey/lifetimes.csv",
    ]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_to_the_command_reaches_snakemake(number, tmp_path):
    folder, gate = gated_project(tmp_path)
    (folder / "config/config.yaml").write_text(SMALL)
    environment = {"GATE": str(gate), "PYTHONPATH": str(folder / "src")}
    with started(folder, "paper", "survey", "--out", ".", program=STARKDECAY, **environment) as run:
        wait_until(gate.exists, run)
        (log,) = folder.glob(".snakemake/log/*")
        run.send_signal(number)
        words = "Will exit after" if number == signal.SIGTERM else "Terminating processes"
        wait_until(lambda: words in log.read_text(), run)
        gate.unlink()
        assert run.wait() == 1
    assert not (folder / "logs/merge_survey.log").exists()


def test_a_second_build_is_refused_and_a_killed_job_fails(tmp_path):
    folder, gate = gated_project(tmp_path)
    with started(folder, *SURVEY, "--no-hooks", GATE=str(gate)) as run:
        wait_until(gate.exists, run)
        second = snakemake(folder, "fig8", "--no-hooks", check=False)
        assert second.returncode
        assert "another build is running" in second.stdout
        assert "another build" not in snakemake(folder, "fig8", "--dry-run").stdout

        os.kill(int(gate.read_text()), signal.SIGKILL)
        assert run.wait() == 1
        time.sleep(0.1)
        with pytest.raises(ProcessLookupError):  # nothing of the build computes on
            os.killpg(run.pid, 0)
    assert not list(folder.glob("results/survey/**/*.*"))


def test_a_renamed_internal_of_snakemake_fails_the_build(tmp_path):
    renamed = "onsuccess:\n    del type(workflow.dag).toposorted"  # once Snakemake is done with it
    (tmp_path / "Snakefile").write_text(f"include: '{ROOT}/workflow/Snakefile'\n{renamed}\n")
    run = snakemake(tmp_path, "record_software", check=False)
    assert run.returncode == 1
    assert run.stdout.splitlines()[-1].startswith("error: the check for stale results failed")


@pytest.mark.parametrize("missing", ["scheduler", "dag", "jobs", "needrun_jobs"])
def test_so_does_any_other_that_the_check_reads(missing):
    def without(**attributes):
        return SimpleNamespace(**{k: v for k, v in attributes.items() if k != missing})

    dag = without(jobs=[], needrun_jobs=list, toposorted=list)
    workflow = without(executor_plugin=True, dryrun=False, scheduler=True, dag=dag)
    watch = Watch(workflow, {}, "software.json", is_main=False)
    watch.emit(logging.makeLogRecord({}))
    with pytest.raises(SystemExit, match=f"no attribute '{missing}'"):
        watch.close()


def test_two_builds_through_the_api_in_one_process(tmp_path):
    command = [sys.executable, "-c", THROUGH_THE_API, ROOT / "workflow/Snakefile"]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert len(list(tmp_path.glob("results/survey/shards/*.h5"))) == 2


def test_a_cached_result_serves_another_folder(tmp_path, cli):
    (cache := tmp_path / "cache").mkdir()
    arguments = "-s", ROOT / "workflow/Snakefile", *SURVEY, "--cache", "survey_shard"
    for name, computed in (("first", True), ("second", False)):
        run = snakemake(tmp_path, *arguments, "-d", name, SNAKEMAKE_OUTPUT_CACHE=str(cache))
        assert ("Moving output file" in run.stdout) == computed
        assert (tmp_path / name / SHARD).is_symlink()
        assert cli("verify", tmp_path / name)[0] == 0


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as two users")
def test_a_second_user_builds_in_a_group_writable_folder(cli):
    with TemporaryDirectory() as name:  # pytest's own folders are closed to other users
        folder = copy_project(Path(name))
        os.chown(folder, -1, 60000)
        folder.chmod(0o2775)

        def run(user, *command):
            options = {"user": user, "group": 60000, "extra_groups": [], "umask": 0o002}
            environment = os.environ | {"HOME": "/nonexistent", "USER": str(user)}
            return subprocess.run(command, cwd=folder, env=environment, **options).returncode

        if run(60001, shutil.which("test"), "-x", sys.executable):
            pytest.skip("other users cannot run this interpreter")
        assert run(60001, *SNAKEMAKE, *SURVEY, "--cores", "1") == 0
        assert run(60002, *SNAKEMAKE, *SURVEY, "--cores", "1", "--forceall") == 0
        assert (folder / "results/survey/manifest.json").stat().st_uid == 60002
        assert cli("verify", folder)[0] == 0
