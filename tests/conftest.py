import gc
import os
import subprocess
import sys

import pytest
from helpers.support import ROOT
from hypothesis import settings

from starkdecay._cli.main import main

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # or the collector keeps walking every module that the tests have loaded


@pytest.fixture
def cli(capsys):
    """Run the command line, and return its status, stdout and stderr."""

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def starkdecay_elsewhere(tmp_path):
    """Run the command with Jupyter's backend, and a home in which not even root can write."""
    (tmp_path / "home").touch()
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "MPL"))}
    environment = kept | {
        "HOME": str(tmp_path / "home"),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONHASHSEED": "2",
        "PYTHONPATH": str(ROOT / "src"),
        "TZ": "Asia/Tokyo",
    }

    def run(line):
        command = [sys.executable, "-m", "starkdecay", *line.split()]
        run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run

    return run
