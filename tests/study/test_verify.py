"""What `starkdecay verify` tells an auditor."""

import json
import shutil

import pytest
import yaml
from helpers.building import edit, manifest
from helpers.support import ROOT

from starkdecay._core.files import sha256, write_text
from starkdecay._study.config_files import style_digest
from starkdecay._study.manifest import MANIFESTS

pytestmark = pytest.mark.xdist_group("workflow")  # so that one worker shares the first build
WHOLE_PAPER = [
    "The paper: passed",
    "  37 files match the manifest, so none has changed since the build.",
    "  10 tables match the paper's baseline.",
    "  51 claims match the baseline, in verdict and in value.",
]
OTHER_FILES = {
    "extensions": ["results/extensions/cascade.h5", "figures/extensions/cascade.png"],
    "survey": ["results/survey/shards/H_0.0K_n10.h5"],
}


def write_manifest(folder, target, **changes):
    """The paper's manifest with these changes, as that of the target."""
    write_text(folder / MANIFESTS[target], json.dumps(manifest(folder) | changes))


def add_target(folder, target):
    for name in OTHER_FILES[target]:
        write_text(folder / name, name)
    files = {name: sha256(folder / name) for name in OTHER_FILES[target]}
    write_manifest(folder, target, files=files)


@pytest.mark.parametrize("n", [20, 8])
def test_another_verdict_fails_though_the_manifest_agrees(n, built, cli):
    audit, record = built / "results/audit.json", manifest(built)
    edit(audit, '"verdict": "misprint"', '"verdict": "reproduced"')
    files = record["files"] | {"results/audit.json": sha256(audit)}
    write_manifest(built, "all", files=files, config=record["config"] | {"principal_n": n})
    status, text, _ = cli("verify", built)
    assert status == 1
    first, *_, last = text.splitlines()
    assert first == (
        "results/audit.json: the claim simple_formula has the verdict reproduced, not misprint"
    )
    assert WHOLE_PAPER[1] in text
    assert "The claims do not match the baseline." in text
    assert last == "Verification failed for the paper."


def test_the_artifact_of_ci_verifies_as_downloaded(built, cli, tmp_path):
    add_target(built, "extensions")  # which .ci/run builds too
    job = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_bytes())["jobs"]["build"]
    (upload,) = (step for step in job["steps"] if "upload-artifact" in step.get("uses", ""))
    for pattern in upload["with"]["path"].split():
        for path in (*built.glob(pattern), *built.glob(f"{pattern.rstrip('/')}/**/*")):
            name = path.relative_to(built)
            hidden = any(part.startswith(".") for part in name.parts)  # the action leaves them out
            if path.is_file() and not hidden:
                (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(path, tmp_path / name)
    status, text, _ = cli("verify", tmp_path)
    assert status == 0, text
    assert text.splitlines()[:5] == [*WHOLE_PAPER, "The extensions: passed"]


def test_verify_says_when_the_checkout_has_moved_on(built, cli):
    edit(built / "config/style.mplstyle", "# Two journal", "# 2 journal")
    assert cli("verify", built)[1].splitlines()[:-1] == WHOLE_PAPER
    edit(built / "scripts/sum_lifetimes.py", "Both kinds", "Two kinds")
    edit(built / "config/config.yaml", "broadening_l: 0.2", "broadening_l: 0.3")
    edit(built / "config/style.mplstyle", "font.size: 10", "font.size: 11")
    status, text, _ = cli("verify", built)
    assert status == 0
    assert text.splitlines()[:-1] == [
        "The code has changed since results/manifest.json was written.",
        "The config has changed since results/manifest.json was written: broadening_l.",
        "The style has changed since results/manifest.json was written: config/style.mplstyle.",
        *WHOLE_PAPER,
    ]


def test_a_folder_with_no_style_of_its_own_is_held_against_the_projects(built, cli):
    (built / "config/style.mplstyle").unlink()
    assert "The style" not in cli("verify", built)[1]
    write_manifest(built, "all", styles={"config/style.mplstyle": "an earlier digest"})
    assert "was written: config/style.mplstyle." in cli("verify", built)[1]


def test_an_edit_to_the_configs_style_file_is_noted_too(built, cli):
    (style := built / "talk.mplstyle").write_text("font.size: 14")
    write_manifest(built, "all", styles={"talk.mplstyle": style_digest(style)})
    assert "The style" not in cli("verify", built)[1]
    style.write_text("font.size: 16")
    assert "was written: talk.mplstyle." in cli("verify", built)[1]


@pytest.mark.parametrize(
    ("path", "target", "fault"),
    [
        ("results/extensions/cascade.csv", "extensions", ": missing, so the build is partial"),
        ("figures/extensions/cascade.png", "extensions", ": missing, so the build is partial"),
        ("results/survey/shards/H_0.0K_n10.h5", "survey", ": missing, so the build is partial"),
        ("results/survey/manifest.json", "survey", " is damaged"),
    ],
)
def test_a_partial_target_fails_beside_the_result_of_a_whole_one(path, target, fault, built, cli):
    write_text(built / path, "")
    status, text, _ = cli("verify", built)
    assert status == 1
    first, *results, _, last = text.splitlines()
    assert f"results/{target}/manifest.json{fault}" in first
    assert results == [*WHOLE_PAPER, f"The {target}: failed"]
    assert last.startswith(f"Verification failed for the {target}. The baseline confirms")


def test_the_last_line_says_which_numbers_were_checked(built, cli):
    def last_line():
        status, text, _ = cli("verify", built)
        assert status == 0
        return text.splitlines()[-1]

    assert last_line() == "The baseline confirms the numbers of the paper's tables and audit."
    add_target(built, "survey")
    assert "and audit. The baseline does not apply to the survey, and nothing" in last_line()
    write_manifest(built, "all", config={"principal_n": 8})
    assert last_line().startswith(
        "The baseline confirms the numbers of the audit. "
        "The baseline does not apply to the tables of this config or the survey,"
    )
    for name in (*manifest(built)["files"], MANIFESTS["all"]):
        (built / name).unlink()
    assert last_line().startswith(
        "The baseline does not apply to the survey, and nothing was rebuilt, "
        "so those numbers are not shown to be right."
    )


def test_verify_follows_a_link_to_the_results(built, cli, tmp_path, monkeypatch):
    shutil.move(built / "results", tmp_path / "scratch")
    (built / "results").symlink_to(tmp_path / "scratch")
    monkeypatch.chdir(built)
    for path in (".", "results", "results/", "results/manifest.json", built / "results"):
        assert "10 tables match" in cli("verify", path)[1]
    monkeypatch.chdir("results")
    monkeypatch.setenv("PWD", str(built / "results"))
    assert "10 tables match" in cli("verify")[1]
