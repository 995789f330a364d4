"""The workflow as other Snakemake users meet it: as a module, and in the catalog."""

import runpy
import subprocess

import jsonschema
import pandas as pd
import pytest
import yaml
from helpers.building import copy_project, jobs_in, snakemake
from helpers.support import ROOT

PARENT = """
configfile: "config/config.yaml"

rule mine:
    input: "eight/results/tables/fig8_oscillators.csv", "nine/results/survey/manifest.json"

module eight:
    snakefile: {snakefile}
    config: {{"principal_n": 8}}
    prefix: "eight"

module nine:
    snakefile: {snakefile}
    config: config["stark"]
    prefix: "nine"

use rule * from eight as eight_*
use rule * from nine as nine_*
use rule survey_shard from nine as nine_survey_shard with:
    threads: 2
"""
PARENTS_CONFIG = """
principal_n: many
samples: [a, b]
stark: {survey: {shells: [9], atoms: [H], temperatures_k: [0]}}
"""


def parent_of(snakefile, folder):
    (folder / "config").mkdir(parents=True)
    (folder / "config/config.yaml").write_text(PARENTS_CONFIG)
    (folder / "config/style.mplstyle").write_text("not.a.setting: 1")
    (folder / "Snakefile").write_text(PARENT.format(snakefile=snakefile))
    return folder


def without(*modules, folder):
    """An environment in which these modules cannot be found."""
    folder.mkdir()
    lines = ["import sys", f"sys.modules.update(dict.fromkeys({modules!r}))"]
    (folder / "sitecustomize.py").write_text("\n".join(lines))
    return {"PYTHONPATH": str(folder)}


@pytest.fixture(scope="module")
def from_git(tmp_path_factory):
    repository = copy_project(tmp_path_factory.mktemp("repository"))
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in ("init -q", "add workflow environment.yml", "commit -qm rules", "tag v1"):
        subprocess.run([*git, *arguments.split()], cwd=repository, check=True)
    return f"gitfile({str(repository)!r}, path='workflow/Snakefile', tag='v1')"


@pytest.mark.parametrize("source", ["path", "git"])
def test_twice_in_one_parent(source, from_git, tmp_path, cli):
    snakefile = from_git if source == "git" else repr(str(ROOT / "workflow/Snakefile"))
    parent = parent_of(snakefile, tmp_path / "parent")
    installed = {"PYTHONPATH": str(ROOT / "src")}
    snakemake(parent, "--config", "colour=red", **installed)
    assert set(pd.read_csv(parent / "eight/results/tables/fig8_oscillators.csv")["n"]) == {8}
    assert set(pd.read_csv(parent / "nine/results/survey/lifetimes.csv")["n"]) == {9}
    assert cli("verify", parent / "nine")[0] == 0
    on_disk = {path.name for path in parent.iterdir()}
    assert on_disk == {".snakemake", "Snakefile", "config", "eight", "nine"}

    other = "--config", "stark={survey: {shells: [7]}}"
    run = snakemake(parent, "mine", "eight_fig8", "-n", *other, **installed)
    due = ("nine_survey_shard", "nine_merge_survey", "nine_record_survey", "mine")
    assert jobs_in(run.stdout) == dict.fromkeys((*due, "eight_render_figure", "eight_fig8"), 1)


def test_a_missing_library_takes_one_line(from_git, tmp_path):
    parent = parent_of(from_git, tmp_path / "parent")
    run = snakemake(parent, check=False, **without("starkdecay", folder=tmp_path / "site"))
    assert run.returncode
    (line,) = run.stdout.splitlines()
    assert "install starkdecay" in line


def test_the_catalog_can_lint_and_draw_it_with_snakemake_alone(tmp_path):
    folder = copy_project(tmp_path / "clone")
    absent = "numpy", "scipy", "pandas", "h5py", "matplotlib", "tqdm"
    bare = without(*absent, folder=tmp_path / "site")
    assert "Congratulations" in snakemake(folder, "--lint", **bare).stdout
    arguments = "-s", "workflow/Snakefile", "-d", ".test", "--forceall", "--rulegraph"
    assert "sum_lifetimes" in snakemake(folder, *arguments, **bare).stdout


def test_the_schema_is_current_and_strict():
    text = (ROOT / "workflow/schemas/config.schema.yaml").read_text(encoding="utf-8")
    assert text == runpy.run_path(str(ROOT / "docs/generate.py"))["config_schema"]()
    validator = jsonschema.Draft202012Validator(yaml.safe_load(text))
    for path in [*ROOT.glob("config/**/*.yaml"), ROOT / ".test/config/config.yaml"]:
        validator.validate(yaml.safe_load(path.read_bytes()))
    for wrong in (
        {"principle_n": 8},
        {"principal_n": 5},
        {"m_values": [1, 1]},
        {"m_values": [-1]},
        {"orbits": {"field_v_per_cm": -1}},
        {"orbits": {"states": [{"m": 1, "n1": "middle"}]}},
        {"survey": {"atoms": ["Rb"]}},
    ):
        assert not validator.is_valid(wrong), wrong
