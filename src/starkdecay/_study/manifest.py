"""The record of a build: what went in, and the hash of everything that came out."""

import json
import platform
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from starkdecay import __version__
from starkdecay._files import write_text
from starkdecay._study.stamps import source_hash, versions

FORMAT_VERSION = 1


def write_manifest(path: Path, receipts: Iterable[Path], config: dict[str, Any]) -> None:
    files: dict[str, str] = {}
    for receipt in receipts:
        files |= json.loads(receipt.read_text(encoding="utf-8"))
    manifest = {
        "format_version": FORMAT_VERSION,
        "config": config,
        "code": {"version": __version__, "source_sha256": source_hash()},
        "packages": versions(),
        "platform": {"system": platform.system(), "machine": platform.machine()},
        "files": dict(sorted(files.items())),
    }
    write_text(path, json.dumps(manifest, indent=2) + "\n")


def read_manifest(path: Path) -> dict[str, Any]:
    try:
        manifest = json.loads(path.read_bytes())
        found, files, _ = manifest["format_version"], manifest["files"], manifest["config"]
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is damaged, or is not a starkdecay manifest") from None
    if found != FORMAT_VERSION:
        raise ValueError(f"{path} has format version {found}; this release reads version 1")
    if not isinstance(files, dict) or not files:
        raise ValueError(f"{path} lists no files")
    return manifest
