"""What a script of scripts/ runs inside: its log, the check of its software, and its receipt."""

import gc
import json
import os
import sys
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from starkdecay._core.files import sha256, write_text
from starkdecay._study import PROJECT, software
from starkdecay._study.lock import wait_for_lock
from starkdecay._study.receipts import CURE, Receipt, digest, root_of

Snakemake = Any  # the object that Snakemake gives to a script

# A job is mostly imports, and a fifth of its time would go into searching them for garbage.
gc.set_threshold(200_000)


@contextmanager
def recorded(snakemake: Snakemake) -> Iterator[None]:
    """Run the block as a job, and leave a receipt only if the planned software ran all of it."""
    _log_to(snakemake.log[0])
    path = Path(snakemake.output.receipt)
    planned = json.loads(Path(snakemake.input.software).read_bytes())
    read = [name for name in snakemake.input if name != snakemake.input.software]
    written = [name for name in snakemake.output if name != snakemake.output.receipt]

    wait_for_lock(path.with_suffix(".lock"))  # this job of a killed build may still be running
    inputs = _hashes(read, root_of(path))
    try:
        yield
    finally:
        _check_software(planned)  # an upgrade is the true cause of any crash that it brings
    if _hashes(read, root_of(path)) != inputs:
        _refuse("an input changed while this job ran")

    files = _hashes(written, root_of(path))
    receipt = Receipt(digest(planned), software.loaded(), dict(snakemake.params), inputs, files)
    write_text(path, json.dumps(receipt._asdict(), indent=1) + "\n")
    gc.freeze()  # spares the last search, as Python exits


def _check_software(planned: dict[str, Any]) -> None:
    now = software.installed()
    for name, version in (*software.loaded().items(), *now["packages"].items()):
        if version != (wanted := planned["packages"].get(name)):
            _refuse(f"this job has {name} {version}, but the build was planned with {wanted}")
    # Snakemake runs a copy of the script, which it has just written under a name that ends alike.
    copy = Path(sys.argv[0])
    script = PROJECT / "scripts" / copy.name.partition(".")[2]
    # An edit that was undone again leaves no trace but the time of the file's last change.
    changes = [path.stat().st_ctime for path in software.source_files().values()]
    if now != planned or any(copy.stat().st_ctime < when <= time.time() for when in changes):
        _refuse("the code has changed since this build was planned")
    if not (script.is_file() and copy.read_bytes().endswith(script.read_bytes())):
        sys.exit(
            f"error: the workflow's {script.name} differs from the library's, {script}. "
            "Take the workflow and the library from one commit"
        )


def _refuse(reason: str) -> None:
    sys.exit(f"error: {reason}; run the build again.\nIf this comes back: {CURE}")


def _log_to(path: str) -> None:
    with Path(path).open("a") as log:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log.fileno(), stream.fileno())
    warnings.showwarning = lambda message, *_: print(f"warning: {message}", file=sys.stderr)


def _hashes(paths: Iterable[str], root: Path) -> dict[str, str]:
    return {os.path.relpath(path, root): sha256(Path(path)) for path in paths}
