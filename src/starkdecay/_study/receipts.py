"""What each job leaves behind: the record of what it really ran, read and wrote.

A receipt never decides what reruns. It lets the manifest refuse a stale result that Snakemake
took for current.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

RECEIPTS = Path("results/.receipts")
CURE = "Run Snakemake with --forceall, or delete results/ and figures/ and build again"


class Receipt(NamedTuple):
    software: str  # the digest of the code and the installed packages
    packages: dict[str, str]  # the versions that the job loaded
    params: dict[str, Any]
    inputs: dict[str, str]  # the SHA-256 of each file, by its path within the build
    files: dict[str, str]


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def root_of(receipt: str | Path) -> Path:
    """The folder of the build that a receipt belongs to. A module's prefix moves it."""
    return Path(receipt).parents[len(RECEIPTS.parts)]


def read_receipt(path: Path) -> Receipt | None:
    """None for one that is absent or damaged, or that another release wrote."""
    try:
        return Receipt(**json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def fault(path: Path, software: Mapping[str, Any], params_digest: str) -> str | None:
    """Why this receipt is not that of a job with this software and these params, if it is not."""
    if (receipt := read_receipt(path)) is None:
        return f"{path.stem} has left no receipt"
    if receipt.software != digest(software):
        return f"{path.stem} ran with other code or packages"
    if digest(receipt.params) != params_digest:
        return f"{path.stem} ran with other settings"
    return None


def stale_message(
    faults: Sequence[str], advice: str = f", though Snakemake takes it for current. {CURE}."
) -> str:
    """Name the first of these faults, which are in the order of the DAG, and count the rest."""
    more = len(faults) - 1
    others = f" {more} more {'job is' if more == 1 else 'jobs are'} out of date." if more else ""
    return f"{faults[0]}{advice}{others}"
