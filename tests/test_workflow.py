"""The real workflow, in copies of the project under a path with a space."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import h5py
import pandas as pd
import pytest
from support import ROOT, close

import starkdecay as sd
from starkdecay._figures.captions import EXTENSION_FIGURES, PAPER_FIGURES
from starkdecay._study import baseline

pytestmark = pytest.mark.xdist_group("workflow")  # so that one worker shares the first build
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
ALWAYS = {"record_manifest": 1, "render_audit": 1}


def copy_project(folder):
    folder.mkdir()
    for name in ("src", "workflow", "scripts", "config", "profiles"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, folder)
    return folder


def snakemake(folder, *arguments, cores=2, check=True, **environment):
    run = subprocess.run(
        [*SNAKEMAKE, *arguments, "--cores", str(cores)],
        cwd=folder,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert run.returncode == 0 or not check, run.stdout
    return run


def pending(folder, *arguments):
    """How many jobs of each rule a run would start."""
    rules = re.findall(r"^(?:local)?rule (\w+):", snakemake(folder, *arguments, "-n").stdout, re.M)
    return {rule: rules.count(rule) for rule in rules if rule not in ("paper", "all", "survey")}


def edit(path, old, new):
    """An edit that leaves the file's time as it was."""
    before, text = path.stat(), path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def manifest(folder):
    return json.loads((folder / "results/manifest.json").read_bytes())


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    folder = copy_project(tmp_path_factory.mktemp("first") / "My Papers")
    snakemake(folder, PYTHONHASHSEED="1", TZ="UTC", PYTHONDONTWRITEBYTECODE="")
    shutil.copytree(folder, folder.with_name("kept"))
    return folder


@pytest.fixture
def built(first_build):
    """The first build, put back as it was after each test."""
    yield first_build
    shutil.rmtree(first_build)
    shutil.copytree(first_build.with_name("kept"), first_build)


def test_the_build_is_complete_and_verifies(built, cli):
    listed = set(manifest(built)["files"])
    on_disk = {
        path.relative_to(built).as_posix()
        for pattern in ("figures/*", "results/*.*", "results/tables/*")
        for path in built.glob(pattern)
        if path.is_file()
    }
    assert on_disk == listed | {"results/manifest.json"}
    for name in PAPER_FIGURES:
        assert {f"figures/{name}.pdf", f"figures/{name}.png", f"results/tables/{name}.csv"} < listed
    status, text, _ = cli("verify", built)
    assert status == 0, text
    assert "10 tables match" in text
    assert pending(built) == {}


def test_the_tables_are_the_librarys_numbers(built):
    lifetimes = pd.read_csv(built / "results/tables/lifetimes.csv")
    assert " ".join(lifetimes) == "n m n1 n2 mu quantum_s classical_s fitted_s simple_s"
    for method in ("quantum", "classical", "fitted", "simple"):
        expected = sd.manifold(20, method).query("m <= 3")["lifetime_s"]
        close(lifetimes[f"{method}_s"].fillna(-1), expected.fillna(-1), 1e-8)
    rates = pd.read_csv(built / "results/tables/shell_rates.csv")
    assert " ".join(rates) == "n m n1 n2 mu delta_n photon_energy_eV quantum_per_s classical_per_s"
    expected = sd.shell_rates(sd.State(20, 12, 2))["rate_per_s"]
    close(rates.query("m == 2 and n1 == 12")["quantum_per_s"], expected, 1e-13)
    with h5py.File(built / "results/quantum_rates.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file["shell_rates/quantum_per_s"].attrs["units"] == "1/s"


@pytest.mark.parametrize(
    ("path", "old", "new", "jobs"),
    [
        ("config/config.yaml", "# The paper", "# A paper", {}),
        ("config/style.mplstyle", "font.size: 10", "font.size: 11", {"render_figure": 8, **ALWAYS}),
        (
            "config/config.yaml",
            "broadening_l: 0.2",
            "broadening_l: 0.3",
            {"resolve_eccentricities": 1, "render_figure": 1, **ALWAYS},
        ),
        (
            "config/config.yaml",
            "teller: 0.45",
            "teller: 1e-1",
            {"sample_orbit_clouds": 1, "sample_early_orbits": 1, "render_figure": 2, **ALWAYS},
        ),
    ],
)
def test_an_edit_reruns_only_what_depends_on_it(built, path, old, new, jobs):
    edit(built / path, old, new)
    assert pending(built) == jobs


def test_a_touch_reruns_nothing_and_a_deleted_file_is_rebuilt(built):
    for path in [*built.glob("scripts/*"), *built.glob("config/*.*")]:
        path.touch()
    (built / "figures/fig5_lifetimes.pdf").unlink()
    assert pending(built) == {"render_figure": 1, **ALWAYS}


def test_an_incremental_build_equals_a_clean_one_anywhere(built, tmp_path, cli):
    """After edits to code and config that hide their dates, and with .snakemake/ gone."""
    clean = copy_project(tmp_path / "elsewhere")
    for folder in (built, clean):
        edit(folder / "src/starkdecay/_constants.py", "7.2973525643e-3", "7.2973625643e-3")
        edit(folder / "config/config.yaml", "dpi: 200", "dpi: 100")
    shutil.rmtree(built / ".snakemake")
    snakemake(built, PYTHONHASHSEED="2", TZ="UTC")
    snakemake(clean, cores=3, PYTHONHASHSEED="3", TZ="Asia/Tokyo")
    assert manifest(built) == manifest(clean)

    status, text, _ = cli("verify", built)
    assert status == 1
    assert re.search(
        r"tables/lifetimes.csv: differs numerically.* off by 4.1e-06", text.replace("(", "")
    )


def test_verify_names_each_changed_file_even_after_a_rerun(built, cli):
    table = built / "results/tables/lifetimes.csv"
    table.write_text(table.read_text().replace("5.4473", "5.5473", 1))
    (built / "results/manifest.json").unlink()
    snakemake(built)
    (built / "figures/fig2_orbit_clouds.png").unlink()
    status, text, _ = cli("verify", built)
    assert status == 1
    assert [line.split(" (")[0].split(" on ")[0] for line in text.splitlines()] == [
        "figures/fig2_orbit_clouds.png: missing",
        "results/tables/lifetimes.csv: differs numerically: quantum_s",
        "results/tables/lifetimes.csv: edited since the build",
    ]


def test_renewing_the_baseline(built, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(baseline, "BASELINE", tmp_path / "baseline.json")
    assert cli("verify --renew-baseline", built)[0] == 0
    assert "10 tables match" in cli("verify", built)[1]


def test_a_bad_config_stops_before_any_job(built):
    (built / "twice.yaml").write_text("principal_n: 30\nprincipal_n: 31\n")
    for arguments, message in [
        (["--config", "orbits={cloud_point: 5}"], "orbits.cloud_point: unknown key"),
        (["--configfile", "twice.yaml"], "principal_n: duplicate key"),
    ]:
        run = snakemake(built, *arguments, check=False)
        assert run.returncode == 2
        assert message in run.stdout
        assert "Traceback" not in run.stdout
    assert pending(built) == {}


def test_the_report(built):
    snakemake(built, "--report", "report.html")
    text = (built / "report.html").read_text(encoding="utf-8")
    assert all(f"{name}.png" in text and f"{name}.csv" in text for name in PAPER_FIGURES)
    assert "Quantum lifetimes beside the summed classical rates" in text


def test_another_shell_with_its_extensions(tmp_path, cli):
    folder = copy_project(tmp_path / "small")
    arguments = ["all", "extensions", "--config", "principal_n=7", "figures={dpi: 40}"]
    snakemake(folder, *arguments)
    for table in folder.glob("results/tables/*.csv"):
        assert set(pd.read_csv(table)["n"]) == {7}
    assert len(list(folder.glob("figures/extensions/*"))) == 2 * len(EXTENSION_FIGURES)
    assert json.loads((folder / "results/audit.json").read_bytes())["principal_n"] == 20
    assert not "".join(log.read_text() for log in folder.glob("logs/*"))  # not even a warning
    assert cli("verify", folder)[0] == 0
    (folder / "results/extensions/cascade.csv").write_text("edited")
    assert cli("verify", folder)[1].startswith("results/extensions/cascade.csv: edited")


def test_a_killed_survey_resumes(tmp_path, cli):
    folder = copy_project(tmp_path / "survey")
    arguments = ["survey", "--config", "survey={shells: [3, 9], atoms: [he+]}"]
    command = [*SNAKEMAKE, *arguments, "--cores", "1"]
    with subprocess.Popen(command, cwd=folder, start_new_session=True) as run:
        while len(shards := list(folder.glob("results/survey/shards/*.h5"))) < 2:
            assert run.poll() is None
            time.sleep(0.01)
        os.killpg(run.pid, signal.SIGKILL)
    first = min(shards, key=lambda path: path.stat().st_mtime_ns)
    written = first.stat().st_mtime_ns
    assert not (folder / "results/survey/lifetimes.csv").exists()

    snakemake(folder, *arguments)
    assert first.stat().st_mtime_ns == written
    table = pd.read_csv(folder / "results/survey/lifetimes.csv")
    expected = [sd.manifold(n, atom="He+", temperature=t) for t in (0, 300) for n in (3, 9)]
    close(table["lifetime_s"], pd.concat(expected)["lifetime_s"], 1e-13)
    assert cli("verify", folder)[0] == 0


def test_the_documented_rule_graph_is_the_workflows(built):
    def edges(text):
        names = dict(re.findall(r"(id\d+)\[(\w+)\]", text))
        pairs = re.findall(r"(\w+) --> (\w+)", text)
        return {(names.get(a, a), names.get(b, b)) for a, b in pairs if names.get(b, b) != "all"}

    documented = edges((ROOT / "docs/workflow.md").read_text(encoding="utf-8"))
    assert len(documented) > 10
    assert documented == edges(snakemake(built, "all", "--rulegraph", "mermaid-js").stdout)
