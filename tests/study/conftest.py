"""One build of the whole paper, which the tests of the xdist group "workflow" share."""

import shutil

import pytest
from helpers.building import copy_project, snakemake


@pytest.fixture(scope="session")
def first_build(tmp_path_factory):
    folder = copy_project(tmp_path_factory.mktemp("first") / "My Papers")
    run = snakemake(folder, PYTHONHASHSEED="1", TZ="UTC")
    folder.with_name("output").write_text(run.stdout)
    shutil.copytree(
        folder, folder.with_name("kept"), symlinks=True, ignore=shutil.ignore_patterns("src")
    )
    return folder


@pytest.fixture
def built(first_build, tmp_path_factory):
    """The first build, for a test that changes it. It is put back as it was."""
    yield first_build
    for path in set(first_build.iterdir()) - {first_build / "src"}:  # which keeps its bytecode
        shutil.move(path, tmp_path_factory.mktemp("used"))
    shutil.copytree(first_build.with_name("kept"), first_build, symlinks=True, dirs_exist_ok=True)
