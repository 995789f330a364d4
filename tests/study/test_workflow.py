"""The whole paper, built in a copy of the project under a path with a space."""

import json
import platform
import re
import shutil
import subprocess

import h5py
import pandas as pd
import pytest
from helpers.building import (
    edit,
    jobs_in,
    manifest,
    pending,
    snakemake,
)
from helpers.support import ROOT, close

import starkdecay as sd
from starkdecay._core.files import sha256
from starkdecay._study import software
from starkdecay._study.captions import PAPER_FIGURES
from starkdecay._study.manifest import write_manifest

pytestmark = pytest.mark.xdist_group("workflow")  # so that one worker shares the first build
ALWAYS = {"record_manifest": 1, "render_audit": 1}
STRAYS = [
    "src/starkdecay/_core/state.py.rej",
    "src/starkdecay/_core/state.py.orig",
    "src/starkdecay/_core/state copy.py",
    "src/starkdecay/_core/.ipynb_checkpoints/state.py",
    "src/starkdecay/_study/audit/notes.html",
    "src/starkdecay/notes.ipynb",
    "scripts/sum_lifetimes (1).py",
    "workflow/rules/rates.BACKUP.smk",
]


def test_the_build_is_complete_and_verifies(first_build, cli):
    listed = set(manifest(first_build)["files"])
    on_disk = {
        path.relative_to(first_build).as_posix()
        for pattern in ("figures/*", "results/*.*", "results/tables/*")
        for path in first_build.glob(pattern)
        if path.is_file()
    }
    assert on_disk == listed | {"results/manifest.json"}
    for name in PAPER_FIGURES:
        assert {f"figures/{name}.pdf", f"figures/{name}.png", f"results/tables/{name}.csv"} < listed
    status, text, _ = cli("verify", first_build)
    assert status == 0, text
    assert "10 tables match" in text
    assert not "".join(log.read_text() for log in first_build.glob("logs/*"))  # not even a warning


def test_a_build_ends_by_saying_where_its_results_are(built):
    tally = json.loads((built / "results/audit.json").read_bytes())["tally"]
    first = built.with_name("output").read_text()
    assert len(jobs_in(first)) == 14
    for output in (first, snakemake(built).stdout):  # the second has nothing to do
        figures, audit, verdicts = output.splitlines()[-3:]
        assert figures.endswith(f" {built}/figures")
        assert audit.endswith(f" {built}/results/audit.html")
        assert f"{tally['reproduced']} reproduced, {tally['approximate']} approximate" in verdicts


def test_the_tables_are_the_librarys_numbers(first_build):
    lifetimes = pd.read_csv(first_build / "results/tables/lifetimes.csv")
    assert " ".join(lifetimes) == "n m n1 n2 mu quantum_s classical_s fitted_s simple_s"
    for method in ("quantum", "classical", "fitted", "simple"):
        expected = sd.manifold(20, method).query("m <= 3")["lifetime_s"]
        close(lifetimes[f"{method}_s"].fillna(-1), expected.fillna(-1), 1e-8)
    rates = pd.read_csv(first_build / "results/tables/shell_rates.csv")
    assert " ".join(rates) == "n m n1 n2 mu delta_n photon_energy_eV quantum_per_s classical_per_s"
    expected = sd.shell_rates(sd.State(20, 12, 2))["rate_per_s"]
    close(rates.query("m == 2 and n1 == 12")["quantum_per_s"], expected, 1e-13)
    with h5py.File(first_build / "results/quantum_rates.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file["shell_rates/quantum_per_s"].attrs["units"] == "1/s"


def test_an_edit_to_the_style_reruns_only_the_figures(built):
    edit(built / "config/style.mplstyle", "font.size: 10", "font.size: 11")
    assert pending(built) == {"render_figure": 8, **ALWAYS}


def test_an_edit_to_the_config_or_a_deleted_file_reruns_only_what_depends_on_it(built):
    edit(built / "config/config.yaml", "broadening_l: 0.2", "broadening_l: 0.3")
    (built / "figures/fig5_lifetimes.pdf").unlink()
    assert pending(built) == {"resolve_eccentricities": 1, "render_figure": 2, **ALWAYS}


def test_another_shell_reruns_all_but_the_audit(built):
    everything = jobs_in(built.with_name("output").read_text())
    del everything["record_software"], everything["audit_claims"]
    assert pending(built, "--config", "principal_n=8") == everything


def test_a_copy_a_touch_a_comment_or_a_stray_file_reruns_nothing(first_build, tmp_path):
    copy = shutil.copytree(first_build, tmp_path / "copy")
    for pattern in ("src/**/*.py", "config/*.*", "results/**/*"):  # as `cp -r` may leave them
        for path in copy.glob(pattern):
            path.touch()
    edit(copy / "config/config.yaml", "# The paper", "# A paper")
    edit(copy / "config/style.mplstyle", "# Two journal", "# 2 journal")
    for name in STRAYS:
        (copy / name).parent.mkdir(exist_ok=True)
        (copy / name).write_text("stray")
    assert pending(copy) == {}


def test_the_digest_covers_every_file_of_the_project_that_a_job_can_use():
    command = ["git", "ls-files", "src", "scripts", "workflow/Snakefile", "workflow/rules"]
    tracked = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.split()
    if not tracked:
        pytest.skip("this is not a checkout")
    left_out = {ROOT / name for name in tracked} - set(software.source_files().values())
    names = {path.name for path in left_out if path.exists() and "_cli" not in path.parts}
    assert names == {"baseline.json", "py.typed", "ruff.toml"}


def test_the_audit_page_says_what_made_it(first_build):
    html = (first_build / "results/audit.html").read_text(encoding="utf-8")
    origin, record = html.partition('<h2 id="origin">')[2], manifest(first_build)
    packages = record["packages"]
    for text in (
        f"starkdecay {sd.__version__}",
        record["code"]["source_sha256"],
        f"<td>{packages.pop('python')}</td>",
        *(f"{name} {version}" for name, version in packages.items()),
        f"{platform.system()} {platform.machine()}",
        "starkdecay paper --out rebuilt\nstarkdecay verify rebuilt",
    ):
        assert text in origin
    assert "mine.yaml" not in origin
    assert first_build.name not in html
    assert not re.search(r"\d{4}-\d\d-\d\d|\d\d:\d\d:\d\d", html)


def test_two_changes_that_snakemake_overlooks_are_noticed(built):
    """Two settings swap their values, and a figure's table goes with a failed job."""
    clouds, densities = (f"results/tables/{PAPER_FIGURES[index]}.csv" for index in (1, 7))
    other = "--config", "panels={oscillators: [{m: 1, n1: 0}]}"
    snakemake(built, clouds, densities, *other, "orbits={cloud_points: 50, cloud_orbits: 20}")
    for path in (densities, "results/oscillators.h5", "results/.receipts/sample_oscillators.json"):
        (built / path).unlink()
    due = pending(built, clouds, "fig8", *other, "orbits={cloud_points: 20, cloud_orbits: 50}")
    assert due == {"sample_orbit_clouds": 1, "sample_oscillators": 1, "render_figure": 1}


def test_the_command_builds_a_figure_and_files_with_the_same_bytes_anywhere(
    first_build, starkdecay_elsewhere, tmp_path
):
    """Every stage's numbers, and one figure. .ci/run compares two whole builds."""
    tables = " ".join(f"out/results/tables/{name}.csv" for name in PAPER_FIGURES)
    starkdecay_elsewhere(f"paper fig2 {tables} results/audit.json --out out --cores 3")
    out, recorded = tmp_path / "out", manifest(first_build)["files"]
    hashes = {name: sha256(out / name) for name in recorded if (out / name).exists()}
    assert hashes.items() < recorded.items()
    left_out = {name for name in recorded if name.startswith("figures/") and "fig2" not in name}
    assert recorded.keys() - hashes == left_out | {"results/audit.html"}
    assert not "".join(log.read_text() for log in out.glob("logs/*"))


def test_one_figure_with_another_config_makes_the_build_partial(built, cli):
    whole = manifest(built)
    run = snakemake(built, "fig8", "--config", "principal_n=8")
    assert jobs_in(run.stdout) == {"sample_oscillators": 1, "render_figure": 1}
    assert set(pd.read_csv(built / "results/tables/fig8_oscillators.csv")["n"]) == {8}
    status, text, _ = cli("verify", built)
    assert status == 1
    line, result, *_ = text.splitlines()
    assert result == "The paper: failed"
    assert re.search(r"partial.*fig8_oscillators.png.*To finish it, run `snakemake all", line)

    refused = snakemake(built, "fig8", "--report", "report.html", check=False)
    assert refused.returncode
    assert (  # the figure's job is first in the alphabet, but its table's is first in the DAG
        "error: sample_oscillators ran with other settings. Give --report the build's config, "
        "or build again first. 1 more job is out of date."
    ) in refused.stdout
    assert not (built / "report.html").exists()

    snakemake(built, PYTHONHASHSEED="3")
    assert manifest(built) == whole  # the incremental build equals the clean one
    assert cli("verify", built)[0] == 0


def test_a_manifest_names_the_earliest_stale_job_and_counts_the_rest(first_build, tmp_path):
    receipts = first_build / "results/.receipts"
    planned = json.loads((receipts / "record_manifest.json").read_bytes())["params"]["planned"]
    paths = [receipts / f"{job}.json" for job in planned]
    with pytest.raises(SystemExit, match=r"sample_orbit_clouds ran with other code.* 19 more jobs"):
        write_manifest(tmp_path / "manifest.json", paths, {"code": "other"}, {}, planned)


def test_what_is_made_from_an_edited_file_gets_no_manifest(built):
    audit = built / "results/audit.json"
    audit.write_text(audit.read_text().replace('"verdict": "misprint"', '"verdict": "reproduced"'))
    run = snakemake(built, check=False)
    assert run.returncode
    assert "read a results/audit.json that was edited" in run.stdout
    assert not (built / "results/manifest.json").exists()


def test_verify_names_each_changed_file_even_after_a_rerun(built, cli):
    table = built / "results/tables/lifetimes.csv"
    table.write_text(table.read_text().replace("5.4473", "5.5473", 1))
    (built / "results/manifest.json").unlink()
    snakemake(built)
    (built / "figures/fig2_orbit_clouds.png").unlink()
    status, text, _ = cli("verify", built)
    assert status == 1
    assert [line.split(" (")[0].split(" on ")[0] for line in text.splitlines()[:4]] == [
        "figures/fig2_orbit_clouds.png: missing",
        "results/tables/lifetimes.csv: differs numerically: quantum_s",
        "results/tables/lifetimes.csv: edited since the build",
        "The paper: failed",
    ]


def test_the_latex_table_enters_the_list_of_tables_once(first_build):
    text = (first_build / "results/tables/lifetimes.tex").read_text()
    first_page, later_pages = text.split(r"\endhead")[0].split(r"\endfirsthead")
    assert (first_page.count(r"\caption{"), later_pages.count(r"\caption{")) == (1, 0)
    assert "Quantum" in later_pages


def test_a_bad_config_stops_before_any_job(built):
    (built / "twice.yaml").write_text("principal_n: 30\nprincipal_n: 31\n")
    run = snakemake(built, "--configfile", "twice.yaml", check=False)
    assert run.returncode == 2
    assert "principal_n: duplicate key" in run.stdout
    assert "Traceback" not in run.stdout
    assert not jobs_in(run.stdout)


def test_the_report(built):
    snakemake(built, "--report", "report.html")
    text = (built / "report.html").read_text(encoding="utf-8")
    assert all(f"{name}.png" in text and f"{name}.csv" in text for name in PAPER_FIGURES)
    assert "Quantum lifetimes beside the summed classical rates" in text
    assert "for n=20" in text


def test_the_documented_rule_graph_is_the_workflows(first_build):
    everywhere = {"all", "record_software", "record_manifest"}

    def edges(text):
        names = dict(re.findall(r"(id\d+)\[(\w+)\]", text))
        pairs = re.findall(r"(\w+) --> (\w+)", text)
        named = {(names.get(a, a), names.get(b, b)) for a, b in pairs}
        return {pair for pair in named if everywhere.isdisjoint(pair)}

    documented = edges((ROOT / "docs/workflow.md").read_text(encoding="utf-8"))
    assert len(documented) > 10
    assert documented == edges(snakemake(first_build, "all", "--rulegraph", "mermaid-js").stdout)
