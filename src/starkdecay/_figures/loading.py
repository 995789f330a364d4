"""Importing Matplotlib in a process that only writes files: a command, or a job of the workflow."""

import logging
import os
from importlib import import_module


def load_matplotlib() -> None:
    """Call this before anything else imports Matplotlib, and never from the library.

    The backend that Jupyter names may not be installed here, and would stop the import. Under a
    read-only home, Matplotlib finds itself a temporary folder, and need not report it.
    """
    backend = os.environ.pop("MPLBACKEND", None)
    log = logging.getLogger("matplotlib")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        import_module("matplotlib.figure")
    finally:
        log.setLevel(level)
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
