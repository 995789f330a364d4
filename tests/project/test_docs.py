"""The docs' examples run and print what they show, and copies of facts agree."""

import re
import runpy
import shlex
import tomllib

import pytest
import yaml
from helpers.support import ROOT

import starkdecay as sd
from starkdecay._cli.arguments import parser
from starkdecay._cli.main import main

EXAMPLES = runpy.run_path(str(ROOT / "docs/examples.py"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def pages_with(language):
    pages = [page for page in PAGES if EXAMPLES["blocks"](page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")


@pages_with("pycon")
def test_python_examples(page, tmp_path):
    result = EXAMPLES["run"](page)
    assert result.attempted
    assert not result.failed
    assert [png for png in tmp_path.glob("*.png") if f"images/{png.name}" not in text(page)] == []


@pages_with("console")
def test_command_line_examples(page, capsys):
    shell = "".join(EXAMPLES["blocks"](page, "console"))
    examples = re.findall(r"\$ starkdecay (.*)\n([^$]*)", shell)
    assert examples
    for line, shown in examples:
        with EXAMPLES["as_a_reader"](page):
            assert main(shlex.split(line)) == 0
        pattern = ".*".join(
            re.escape("".join(part.split())) for part in (shown or "...").split("...")
        )
        assert re.fullmatch(pattern, "".join(capsys.readouterr().out.split()))


def test_the_config_reference_is_current():
    table = runpy.run_path(str(ROOT / "docs/generate.py"))["config_table"]()
    assert table in text("config/README.md")


def test_the_references_name_the_whole_interface():
    left_out = {
        name for name in sd.__all__ if name.islower() and f"{name}`" not in text("README.md")
    }
    assert left_out == {"states"}
    commands = parser()._subparsers._group_actions[0].choices
    flags = {
        flag for sub in commands.values() for flag in re.findall(r"--[\w-]+", sub.format_help())
    }
    page = text("docs/command-line.md")
    assert [word for word in [*commands, *flags] if f"`{word}" not in page] == []


def test_the_environments_and_versions_are_in_step():
    project = tomllib.loads(text("pyproject.toml"))["project"]
    wanted = {*project["dependencies"], *project["optional-dependencies"]["test"]}
    conda = yaml.safe_load(text("environment.yml"))["dependencies"]
    assert set(conda) == wanted | {"pip", f"python{project['requires-python']}"}
    pinned = set(re.findall(r"^([\w-]+)==", text("requirements/pinned.txt"), re.M))
    assert {requirement.split(">")[0] for requirement in wanted} <= pinned
    citation = yaml.safe_load(text("CITATION.cff"))
    assert citation["version"] == sd.__version__
    assert f"title = {{{citation['title']}}}" in sd.__citation__
