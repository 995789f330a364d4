"""The comparison of tables and claims with the baseline, at the edges of its tolerances."""

import json

import pandas as pd
import pytest

from starkdecay._study import baseline

pytestmark = pytest.mark.xdist_group("workflow")  # so that one worker shares the first build


@pytest.mark.parametrize(
    ("column", "row", "cell", "report"),
    [
        ("fitted_s", 0, "1e-5", "fitted_s on line 2 is 1e-05, not blank"),
        ("fitted_s", 0, "0", "is 0.0, not blank"),
        ("fitted_s", 0, "NA", "is NA, not blank"),
        ("quantum_s", 1, "", "quantum_s on line 3 is blank, not"),
        ("quantum_s", 1, "inf", "is inf, not"),
        ("quantum_s", 1, "long", "is long, not"),
        ("m", 0, "1", "m on line 2 is 1, not 0"),
    ],
)
def test_the_baseline_tells_blanks_from_numbers(first_build, tmp_path, column, row, cell, report):
    table = pd.read_csv(first_build / "results/tables/lifetimes.csv", dtype=str)
    table.loc[row, column] = cell
    table.to_csv(tmp_path / "table.csv", index=False)
    entry = baseline.baseline_tables()["lifetimes.csv"]
    assert report in baseline.difference(tmp_path / "table.csv", entry)


@pytest.mark.parametrize(
    ("name", "column", "relative", "share_of_largest"),
    [
        ("lifetimes.csv", "quantum_s", 1e-10, 0),
        ("lifetimes.csv", "classical_s", 1e-8, 0),
        ("fig2_orbit_clouds.csv", "x_bohr", 0, 1e-7),
        ("fig3_early_orbits.csv", "exact_z_bohr", 0, 1e-7),
        ("fig8_oscillators.csv", "density_per_bohr", 0, 1e-12),
    ],
)
def test_a_table_has_the_documented_tolerance(
    name, column, relative, share_of_largest, first_build, tmp_path
):
    table = pd.read_csv(first_build / "results/tables" / name)
    entry = baseline.baseline_tables()[name]
    largest = max(map(abs, entry["columns"][column]))
    allowed = relative * table[column].abs() + share_of_largest * largest
    reports = []
    for times in (0.5, 2):
        table.assign(**{column: table[column] + times * allowed}).to_csv(tmp_path / name)
        reports.append(baseline.difference(tmp_path / name, entry))
    assert reports[0] is None
    assert reports[1].startswith(f"differs numerically: {column} on line")


def test_a_difference_is_reported_with_what_is_allowed(first_build, tmp_path):
    table = pd.read_csv(first_build / "results/tables/lifetimes.csv")
    table.assign(classical_s=table["classical_s"] * 1.000001).to_csv(tmp_path / "table.csv")
    entry = baseline.baseline_tables()["lifetimes.csv"]
    report = baseline.difference(tmp_path / "table.csv", entry)
    assert report.endswith("(off by 1e-06 relative; 1e-08 is allowed)")


@pytest.fixture
def claims(first_build):
    audit = json.loads((first_build / "results/audit.json").read_bytes())
    return {claim["id"]: claim for claim in audit["claims"]}


@pytest.fixture
def differences(claims, tmp_path):
    """Of the fixture `claims`, as a test has left them."""

    def compare(version="0.4.0"):
        (tmp_path / "audit.json").write_text(json.dumps({"claims": list(claims.values())}))
        return baseline.claim_differences(tmp_path / "audit.json", version)[1]

    return compare


@pytest.mark.parametrize(
    ("name", "accuracy"),
    [
        ("energy_conserved", 1e-6),  # rounding noise, which no other platform repeats
        ("central_m0_ground_rate", 1e-6 * 197),
        ("mixing_ignored", 1e-4),  # in percent
    ],
)
def test_a_claim_has_the_documented_accuracy(name, accuracy, claims, differences):
    claims[name]["computed"] -= 0.8 * accuracy
    assert differences() == []
    claims[name]["computed"] -= 0.4 * accuracy
    (line,) = differences()
    assert line.startswith(f"the claim {name} has the value")


@pytest.mark.parametrize("value", [None, float("nan"), float("inf")])
def test_an_undefined_value_matches_no_number(value, claims, differences):
    claims["parity_zeros"]["computed"] = value
    (line,) = differences()
    assert line.startswith("the claim parity_zeros has the value")


def test_only_a_build_from_before_a_claim_may_lack_it(claims, differences):
    del claims["mixing_ignored"]
    assert differences() == ["the claim mixing_ignored is missing"]
    assert differences("0.1.0") == []
    claims["paraboloid"]["id"] = "hyperboloid"
    assert differences("0.1.0") == [
        "the claim hyperboloid is not in the baseline",
        "the claim paraboloid is missing",
    ]


@pytest.mark.parametrize("text", ["", "[]", "{}", '{"claims": [{"id": "paraboloid"}]}'])
def test_a_damaged_audit_is_a_fault(text, tmp_path):
    (tmp_path / "audit.json").write_text(text)
    _, lines = baseline.claim_differences(tmp_path / "audit.json", None)
    assert lines == ["cannot be read as an audit"]


def test_renewing_keeps_the_form_of_the_baseline(first_build, cli, tmp_path, monkeypatch):
    def form():  # all but the values, whose last digits depend on the platform
        tables = {name: (x["rows"], x["step"]) for name, x in baseline.baseline_tables().items()}
        claims = baseline.baseline_claims()
        return tables, {name: (x["verdict"], x["accuracy"]) for name, x in claims.items()}

    committed = form()
    monkeypatch.setattr(baseline, "BASELINE", tmp_path / "baseline.json")
    assert cli("verify --renew-baseline", first_build)[0] == 0
    assert form() == committed
    assert cli("verify", first_build)[0] == 0
