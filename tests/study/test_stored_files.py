"""Files stored by earlier releases still open, and a write is whole or absent."""

import errno

import h5py
import pytest
from helpers.support import ROOT, close

import starkdecay as sd
from starkdecay._core.files import replacing, write_text
from starkdecay._study import plan
from starkdecay._study.config_files import load_config
from starkdecay._study.manifest import read_manifest
from starkdecay._study.store import read_hdf5

VERSION_1 = ROOT / "tests/stored/version1"  # never regenerate these


def test_version_1_opens():
    config = load_config([VERSION_1 / "config.yaml"])
    assert plan.gives_the_papers_numbers(config)
    manifest = read_manifest(VERSION_1 / "manifest.json")
    assert load_config([], manifest["config"]) == config
    assert "results/lifetimes.h5" in manifest["files"]
    table = read_hdf5(VERSION_1 / "lifetimes.h5")["lifetimes"]
    close(table["quantum_s"], sd.manifold(20).query("m <= 3")["lifetime_s"], 1e-10)


def test_a_later_format_is_refused(tmp_path):
    with h5py.File(tmp_path / "later.h5", "w") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(ValueError, match="format version 2"):
        read_hdf5(tmp_path / "later.h5")
    (tmp_path / "later.json").write_text('{"format_version": 2, "files": {}, "config": {}}')
    with pytest.raises(ValueError, match="format version 2"):
        read_manifest(tmp_path / "later.json")


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


@pytest.mark.parametrize("name", ["file/plot.png", "file/more/plot.png", "folder", "x" * 300])
def test_a_failed_write_names_the_users_file(name, tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "folder").mkdir()
    with pytest.raises(OSError) as caught:
        write_text(tmp_path / name, "text")
    assert caught.value.filename == str(tmp_path / name)
    assert "partial" not in str(caught.value)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "folder"]


def test_a_full_disk_names_the_users_file(tmp_path):
    with pytest.raises(OSError, match=r"No space.*table\.csv'"), replacing(tmp_path / "table.csv"):
        raise OSError(errno.ENOSPC, "as a write reports it, with no name")
