"""Locks that belong to a process.

Snakemake's own lock outlives a killed run and must be lifted by hand. These die with their
process, so a killed run can simply be started again.
"""

import fcntl
import os
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

from starkdecay._study.receipts import RECEIPTS


def lock_folder(held: ExitStack) -> None:
    """Hold the working folder until `held` is closed, or exit if another process holds it."""
    try:
        held.callback(os.close, _lock(RECEIPTS / "build.lock", fcntl.LOCK_NB))
    except BlockingIOError:
        sys.exit("error: another build is running in this folder. Wait for it, or stop it")
    except OSError as error:
        advice = "so take care that no other build runs in it"
        print(f"warning: cannot lock this folder ({error.strerror}), {advice}", file=sys.stderr)


def wait_for_lock(path: Path) -> None:
    with suppress(OSError):  # a file system without locks
        _lock(path, 0)


def _lock(path: Path, flags: int) -> int:
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    fcntl.lockf(descriptor, fcntl.LOCK_EX | flags)
    return descriptor
