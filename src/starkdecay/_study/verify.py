"""Checking a finished build against its manifests and against the baseline.

The hashes of a manifest show that no file has changed since the build. Only the baseline shows
that the numbers are right.
"""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from starkdecay._core.files import sha256
from starkdecay._study import PROJECT, baseline
from starkdecay._study.config_files import STYLE, ConfigError, load_config, style_digest
from starkdecay._study.manifest import MANIFESTS, read_manifest
from starkdecay._study.plan import gives_the_papers_numbers
from starkdecay._study.receipts import RECEIPTS, read_receipt
from starkdecay._study.software import source_digest

_PAPER, _AUDIT = MANIFESTS["all"], "results/audit.json"
_FILES = {  # by which a target shows that it has been built, in whole or in part
    "all": ("results/*.h5", "results/audit.*", "results/tables/*", "figures/fig[1-8]_*"),
    "extensions": ("results/extensions/*", "figures/extensions/*"),
    "survey": ("results/survey/*", "results/survey/shards/*"),
}


class Comparison(NamedTuple):
    compared: int  # how many files, tables or claims
    faults: list[str]


class Findings(NamedTuple):
    # For each target that the folder holds, the comparisons that apply to it: its "files" with
    # the manifest, and its "tables" and "claims" with the baseline.
    targets: dict[str, dict[str, Comparison]]
    notes: list[str]  # what has changed in the code, config or style; no fault of the build


def build_folder(path: Path) -> Path:
    """The folder that holds results/, given it, or results/, or a manifest or its folder.

    results/ may be a link to another disk, so the path is tried as written before it is
    resolved. The shell's PWD is the working folder as written.
    """
    here = Path(os.getenv("PWD", ""))
    here = here if here.is_absolute() and here.is_dir() and here.samefile(".") else Path.cwd()
    if (path / "results").is_dir() or not path.exists():
        return path
    for spelling in (Path(os.path.normpath(here / path)), path.resolve()):
        for folder in spelling.parents[:3]:
            for manifest in (folder / name for name in MANIFESTS.values()):
                if manifest.is_file() and any(map(path.samefile, (manifest, manifest.parent))):
                    return folder
    return path


def verify(folder: Path, *, against_baseline: bool = True) -> Findings:
    """Check the build in `folder`, which holds results/ and figures/."""
    manifests, unfinished = _read_manifests(folder)
    if not manifests:
        reason = ". ".join(unfinished.values()) or f"{_PAPER} is missing"
        raise ValueError(f"no finished build in {folder}: {reason}")
    receipts = filter(None, map(read_receipt, (folder / RECEIPTS).glob("*.json")))
    by_jobs = {pair for receipt in receipts for pair in dict(receipt.files).items()}
    targets = {}
    for target in MANIFESTS:
        if target in unfinished:
            targets[target] = {"files": Comparison(0, [unfinished[target]])}
        elif manifest := manifests.get(target):
            files, rebuilt = _compare_files(folder, target, manifest["files"], by_jobs)
            targets[target] = {"files": files}
            if target == "all" and against_baseline:
                if is_the_papers(folder):
                    targets[target]["tables"] = _compare_tables(folder, rebuilt)
                targets[target]["claims"] = _compare_claims(folder, manifest)
    return Findings(targets, list(_changes(folder, manifests)))


def is_the_papers(folder: Path) -> bool:
    """Whether the build's config gives the paper's numbers, whatever its style."""
    if not (folder / _PAPER).is_file():
        return False
    return gives_the_papers_numbers(load_config([], read_manifest(folder / _PAPER)["config"]))


def _read_manifests(folder: Path) -> tuple[dict[str, dict[str, Any]], dict[str, str]]:
    """The manifest of each finished target, and the fault of each other one that was begun."""
    manifests, unfinished = {}, {}
    for target, name in MANIFESTS.items():
        paths = (path for pattern in _FILES[target] for path in folder.glob(pattern))
        if (folder / name).is_file():
            try:
                manifests[target] = read_manifest(folder / name)
            except ValueError as error:
                unfinished[target] = str(error)
        elif any(not path.is_dir() and not path.name.startswith(".") for path in paths):
            unfinished[target] = f"{name}: missing, so the build is partial. {_to_finish(target)}"
    return manifests, unfinished


def _compare_files(
    folder: Path, target: str, files: Mapping[str, str], by_jobs: set[tuple[str, str]]
) -> tuple[Comparison, list[str]]:
    """The comparison with the manifest's hashes, and the files that a later job has rebuilt.

    `by_jobs` holds the name and the hash of each file in the jobs' receipts.
    """
    faults, rebuilt = [], []
    for name, recorded in files.items():
        if not (folder / name).is_file():
            faults.append(f"{name}: missing")
        elif (current := sha256(folder / name)) == recorded:
            continue
        elif (name, current) in by_jobs:
            rebuilt.append(name)
        else:
            faults.append(f"{name}: edited since the build (its SHA-256 has changed)")
    if rebuilt:
        faults.append(
            f"{MANIFESTS[target]}: the build is partial. Since this was written, other "
            f"settings or code have rebuilt {', '.join(rebuilt)}. {_to_finish(target)}"
        )
    return Comparison(len(files), faults), rebuilt


def _compare_tables(folder: Path, rebuilt: list[str]) -> Comparison:
    """Tables that were rebuilt with other settings are left out: their fault is already named."""
    entries = {f"results/tables/{name}": x for name, x in baseline.baseline_tables().items()}
    reports = {
        name: baseline.difference(folder / name, entry) if (folder / name).is_file() else "missing"
        for name, entry in entries.items()
        if name not in rebuilt
    }
    return Comparison(len(reports), [f"{name}: {text}" for name, text in reports.items() if text])


def _compare_claims(folder: Path, manifest: Mapping[str, Any]) -> Comparison:
    if not (folder / _AUDIT).is_file():
        return Comparison(0, [f"{_AUDIT}: missing"])
    version = manifest.get("code", {}).get("version")
    count, lines = baseline.claim_differences(folder / _AUDIT, version)
    return Comparison(count, [f"{_AUDIT}: {line}" for line in lines])


def _changes(folder: Path, manifests: Mapping[str, Mapping[str, Any]]) -> Iterator[str]:
    """A line for each manifest whose code, config or style is not what would build it today."""
    package = folder / "src" / "starkdecay"
    source = source_digest(package, folder) if package.is_dir() else source_digest()
    for target, manifest in manifests.items():
        since = f"has changed since {MANIFESTS[target]} was written"
        if manifest.get("code", {}).get("source_sha256") != source:
            yield f"The code {since}."
        if keys := _changed_keys(folder / "config" / "config.yaml", manifest["config"]):
            yield f"The config {since}: {keys}."
        if files := _changed_styles(folder, manifest.get("styles", {})):
            yield f"The style {since}: {files}."


def _changed_keys(own_config: Path, recorded: Mapping[str, Any]) -> str:
    if not own_config.is_file():
        return ""
    try:
        now = dict(load_config([PROJECT / "config" / "config.yaml", own_config]))
        then = dict(load_config([], recorded))
    except ConfigError as error:
        return str(error)
    return ", ".join(key for key in now if now[key] != then[key])


def _changed_styles(folder: Path, recorded: Mapping[str, str]) -> str:
    """A folder with no style of its own is drawn in the project's."""
    paths = {name: folder / name for name in recorded if (folder / name).is_file()}
    paths = {STYLE: PROJECT / STYLE} | paths
    try:
        now = {name: style_digest(path) for name, path in paths.items() if name in recorded}
    except ConfigError as error:
        return str(error)
    return ", ".join(name for name in now if now[name] != recorded[name])


def _to_finish(target: str) -> str:
    return (
        f"To finish it, run `snakemake {target} --cores all` or "
        f"`starkdecay paper {target} --out DIR` with the config that you want"
    )
