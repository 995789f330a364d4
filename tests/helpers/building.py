"""Running the real workflow, in copies of the project."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

from helpers.support import ROOT

# Most of a small build is starting up, which is quicker with bytecode and no garbage collection.
SNAKEMAKE = [sys.executable, "-c", "import gc; gc.disable(); import snakemake.__main__"]
_ENVIRONMENT = {"PYTHONDONTWRITEBYTECODE": ""}
STARKDECAY = [sys.executable, "-m", "starkdecay"]
SURVEY = "survey", "--config", "survey={shells: [3], atoms: [H_inf], temperatures_k: [0]}"
SHARD = "results/survey/shards/H_inf_0.0K_n3.h5"
CODE_EDIT = "src/starkdecay/_core/constants.py", "7.2973525643e-3", "7.2973625643e-3"
RATE_FACTOR = (7.2973625643 / 7.2973525643) ** 3  # by which that edit of alpha changes every rate
_TARGETS = ("paper", "all", "survey", "extensions", "fig5", "fig8")
# Holds a job, once it has done its work, for as long as the file with its process's id exists.
_GATE = """
    import os, pathlib, time
    if gate := os.getenv("GATE"):
        pathlib.Path(f"{gate}~").write_text(str(os.getpid()))
        os.rename(f"{gate}~", gate)
        while os.path.exists(gate):
            time.sleep(0.01)
"""


def copy_project(folder):
    for name in ("src", "workflow", "scripts", "config", "profiles", ".test/config"):
        shutil.copytree(ROOT / name, folder / name, symlinks=True)
    for bytecode in folder.rglob("*.pyc"):  # the workflow distrusts any that is older than the copy
        bytecode.touch()
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, folder)
    return folder


def gated_project(folder):
    """A copy whose shards stop at a gate, if the variable GATE names one; and that gate."""
    project = copy_project(folder / "project")
    with (project / "scripts/survey_shard.py").open("a") as script:
        script.write(_GATE)
    return project, folder / "gate"


def snakemake(folder, *arguments, cores=2, check=True, **environment):
    run = subprocess.run(
        [*SNAKEMAKE, *arguments, "--cores", str(cores)],
        cwd=folder,
        env=os.environ | _ENVIRONMENT | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert run.returncode == 0 or not check, run.stdout
    return run


@contextmanager
def started(folder, *arguments, program=SNAKEMAKE, **environment):
    """A build in the background. What is left of it at the end of the block is killed."""
    command = [*program, *arguments, "--cores", "1"]
    options = {"env": os.environ | _ENVIRONMENT | environment, "start_new_session": True}
    # A shell that runs the tests in the background has them ignore Ctrl-C.
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, cwd=folder, **options) as run:
        try:
            yield run
        finally:
            with suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)


def wait_until(condition, run):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, "the build hangs"
        assert run.poll() is None, "the build ended first"
        time.sleep(0.01)


def jobs_in(output):
    """How many jobs of each rule a run lists."""
    rules = re.findall(r"^(?:local)?rule (\w+):", output, re.M)
    return {rule: rules.count(rule) for rule in rules if rule not in _TARGETS}


def pending(folder, *arguments):
    return jobs_in(snakemake(folder, *arguments, "-n").stdout)


def edit(path, old, new):
    """An edit that leaves the file's time as it was."""
    before, text = path.stat(), path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def date_ahead(folder):
    later = time.time() + 600
    for path in [*folder.glob("results/**/*"), *folder.glob("figures/*")]:
        os.utime(path, (later, later))


def manifest(folder):
    return json.loads((folder / "results/manifest.json").read_bytes())
