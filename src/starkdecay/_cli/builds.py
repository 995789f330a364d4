"""The commands that run the workflow and check its results."""

import json
import os
import re
import subprocess
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from starkdecay._cli.main import main
from starkdecay._core.files import write_text
from starkdecay._study import PROJECT, plan
from starkdecay._study.captions import FIGURE_TARGETS
from starkdecay._study.config_files import load_config, read_style
from starkdecay._study.receipts import digest
from starkdecay._study.watch import BRIEF

_TARGETS = ("all", "extensions", "survey", *FIGURE_TARGETS)


def paper(options: Namespace) -> int:
    """Rebuild the paper's figures, tables and audit in a folder."""
    if options.cores != "all" and not (options.cores.isdecimal() and int(options.cores) > 0):
        raise ValueError(f"--cores must be 'all' or a number from 1 up, not {options.cores!r}")
    folder = options.out.resolve()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"--out: {options.out} is not a folder")
    targets = [_target(text, options.out) for text in options.targets]
    command = [sys.executable, "-m", "snakemake", *targets, "--cores", options.cores]
    command += ["--snakefile", PROJECT / "workflow" / "Snakefile", "--directory", folder]
    command += ["--workflow-profile", PROJECT / "workflow" / "profiles" / "default"]
    if options.profile:
        profile = (
            PROJECT / "profiles" / "slurm" if options.profile == "slurm" else Path(options.profile)
        )
        if not profile.is_dir():
            raise ValueError(f"--profile: there is no folder {profile}")
        command += ["--profile", profile.resolve()]

    if options.config:
        config = load_config([PROJECT / "config" / "config.yaml", options.config])
        plan.resolve(config)
        # Snakemake gets a clean copy, since it cannot read every file that we can.
        content = config.model_dump()
        if config.figures.style_file:
            read_style(Path(config.figures.style_file))
            content["figures"]["style_file"] = str(Path(config.figures.style_file).resolve())
        copy = folder / ".snakemake" / f"config.{digest(content)[:12]}.json"  # one for each build
        write_text(copy, json.dumps(content, indent=1, ensure_ascii=False))
        command += ["--configfile", copy]
    folder.mkdir(parents=True, exist_ok=True)
    if set(targets) - set(_TARGETS):  # only the rules know which files there are
        trial = subprocess.run([*command, "--dry-run"], cwd=folder, capture_output=True, text=True)
        if unknown := re.search(r"No rule to produce (.+?) \(if", trial.stdout + trial.stderr):
            raise ValueError(f"unknown target {unknown[1]!r}: the build has no such file")
    return _hand_over(command, folder)


def verify(options: Namespace) -> int:
    """Check a finished build against its manifests and the paper's baseline."""
    from starkdecay._study import verify as checks  # `paper` need not wait for pandas
    from starkdecay._study.baseline import BASELINE, renew_baseline
    from starkdecay._study.verify_text import conclusion, results

    folder = checks.build_folder(options.folder)
    targets, notes = checks.verify(folder, against_baseline=not options.renew_baseline)
    faults = {fault for own in targets.values() for each in own.values() for fault in each.faults}
    print(*sorted(faults), *notes, *results(targets), sep="\n")
    if faults or not options.renew_baseline:
        print(conclusion(targets))
        return 1 if faults else 0
    if not checks.is_the_papers(folder):
        raise ValueError("the baseline can be renewed only from a build of the paper's config")
    renew_baseline(folder / "results")
    print(f"Renewed {BASELINE}.")
    return 0


def _hand_over(command: list[Any], folder: Path) -> int:
    """Become Snakemake, so that every signal is its own. A calling program gets a child instead."""
    environment = os.environ | {BRIEF: "1"}
    if getattr(sys.modules["__main__"], "main", None) is main:
        os.chdir(folder)
        os.execve(sys.executable, command, environment)
    return subprocess.run(command, cwd=folder, env=environment, check=False).returncode


def _target(text: str, out: Path) -> str:
    """A rule's name, or the path of an output within the folder of the build."""
    by_full_name = {name: target for target, name in FIGURE_TARGETS.items()}
    if (name := by_full_name.get(text.lower(), text.lower())) in _TARGETS:
        return name
    for path in (os.path.relpath(text or ".", out), os.path.normpath(text)):
        if path.startswith(("figures/", "results/")) and Path(path).suffix:
            return path
    raise ValueError(
        f"unknown target {text!r}: give a file in figures/ or results/, or {', '.join(_TARGETS)}"
    )
