"""Checking a finished build against its manifests and against the baseline."""

from pathlib import Path
from typing import NamedTuple

from starkdecay._files import sha256
from starkdecay._study import baseline
from starkdecay._study.config import Config
from starkdecay._study.config_files import load_config
from starkdecay._study.manifest import read_manifest
from starkdecay._study.plan import paper_settings

_PAPER = "results/manifest.json"
_MANIFESTS = (_PAPER, "results/extensions/manifest.json", "results/survey/manifest.json")


class Findings(NamedTuple):
    files_hashed: int
    tables_compared: int  # 0 unless the config is the paper's
    problems: list[str]


def verify(folder: Path, *, against_baseline: bool = True) -> Findings:
    """Check the build in `folder`, which holds results/ and figures/."""
    manifests = [name for name in _MANIFESTS if (folder / name).is_file()]
    if not manifests:
        raise ValueError(f"no finished build in {folder}: {_PAPER} is missing")
    problems, hashed = [], 0
    if _PAPER not in manifests and (folder / "results/tables").is_dir():
        problems.append(f"{_PAPER}: missing")
    for manifest in manifests:
        for name, recorded in read_manifest(folder / manifest)["files"].items():
            hashed += 1
            if not (folder / name).is_file():
                problems.append(f"{name}: missing")
            elif sha256(folder / name) != recorded:
                problems.append(f"{name}: edited since the build (its SHA-256 has changed)")

    tables = baseline.baseline_tables() if against_baseline and is_the_papers(folder) else {}
    for stem, entry in tables.items():
        name = f"results/tables/{stem}"
        exists = (folder / name).is_file()
        if report := baseline.difference(folder / name, entry) if exists else "missing":
            problems.append(f"{name}: {report}")
    return Findings(hashed, len(tables), sorted(set(problems)))


def is_the_papers(folder: Path) -> bool:
    """Whether the build's config gives the paper's numbers, whatever its style."""
    if not (folder / _PAPER).is_file():
        return False
    config = load_config([], read_manifest(folder / _PAPER)["config"])
    return paper_settings(config) == paper_settings(Config())
