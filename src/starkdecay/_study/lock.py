"""One build at a time in a folder.

Snakemake's own lock outlives a killed run and must be lifted by hand. This one belongs to
the process, so a killed run can simply be started again.
"""

import fcntl
import os
import sys
from pathlib import Path


def lock_folder() -> None:
    """Hold the working folder until this process ends, or exit if another build holds it."""
    Path(".snakemake").mkdir(exist_ok=True)
    descriptor = os.open(".snakemake/starkdecay.lock", os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit("error: another build is running in this folder")
    except OSError:
        print("warning: this file system has no locks; run one build at a time", file=sys.stderr)
