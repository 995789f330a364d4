"""The ways in which a build is started, shared and stopped."""

import os
import shutil
import signal
import subprocess
import sys
import time
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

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

SMALL = "survey: {shells: [3], atoms: [H_inf], temperatures_k: [0]}"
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


def test_the_command_prints_a_line_a_job_from_an_interpreter_under_a_space(tmp_path):
    venv.create(tmp_path / "My Python", symlinks=True)
    (tmp_path / "small.yaml").write_text(SMALL)
    command = [tmp_path / "My Python/bin/python", *STARKDECAY[1:], "paper", "survey"]
    run = subprocess.run(
        [*command, "--out", "out", "--config", "small.yaml"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        text=True,
    )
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
