"""The record of a build: what went in, and the hash of everything that came out."""

import json
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from starkdecay._core.files import write_text
from starkdecay._study.receipts import fault, read_receipt, stale_message
from starkdecay._study.software import this_platform

FORMAT_VERSION = 1
MANIFESTS = {  # by target
    "all": "results/manifest.json",
    "extensions": "results/extensions/manifest.json",
    "survey": "results/survey/manifest.json",
}


def write_manifest(
    path: Path,
    receipts: Sequence[Path],
    software: Mapping[str, Any],
    config: Mapping[str, Any],
    planned: Mapping[str, str],
    styles: Mapping[str, str] | None = None,
) -> None:
    """The hashes are those that the jobs wrote down, so the manifest never records a later edit.

    Exits unless each job ran this software, with the params whose digest is `planned` for it,
    on the very files that the others wrote. `receipts` are in the order of the DAG. `styles` has
    the digest of each style file, for a target with figures.
    """
    faults = (fault(own, software, planned[own.stem]) for own in receipts)
    if stale := list(filter(None, faults)):
        sys.exit(f"error: {stale_message(stale)}")
    jobs = {own.stem: receipt for own in receipts if (receipt := read_receipt(own))}
    files = {name: sha for receipt in jobs.values() for name, sha in receipt.files.items()}
    for job, receipt in jobs.items():
        for name, sha in receipt.inputs.items():
            if files.get(name) != sha:
                sys.exit(
                    f"error: {job} read a {name} that was edited or replaced. "
                    "Delete that file and build again"
                )
    manifest = {
        "format_version": FORMAT_VERSION,
        "config": config,
        **software,
        "platform": this_platform(),
        "files": dict(sorted(files.items())),
        "styles": styles or {},
    }
    write_text(path, json.dumps(manifest, indent=2) + "\n")


def read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_bytes())
        version, files, _ = manifest["format_version"], manifest["files"], manifest["config"]
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is damaged, or is not a starkdecay manifest") from None
    if version != FORMAT_VERSION:
        raise ValueError(
            f"{path} has format version {version}; this release reads version 1. "
            "Open it with the release that wrote it"
        )
    if not isinstance(files, dict) or not files:
        raise ValueError(f"{path} lists no files")
    return manifest
