"""The committed tables and verdicts of the paper, for checking a build on any platform.

Hashes differ between platforms and versions of the packages. The numbers do not, to within the
accuracy that the library states, so that accuracy is the tolerance of each comparison.
"""

import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from starkdecay._core.files import write_text

BASELINE = Path(__file__).with_name("baseline.json")
_DIGITS = 12
# The densely sampled curves are kept at about this many rows, and the other tables whole.
_CURVES, _ROWS_OF_A_CURVE = ("fig2", "fig3", "fig7", "fig8"), 100
# A claim's value is a ratio or a relative difference. Its least accurate ingredients, the rates in
# a field and the numerical derivatives, are good to this share of it, or of 1 (100%) if it is less.
_CLAIM_ACCURACY = 1e-6
# The claims that a build by each earlier version may lack.
_ADDED_AFTER = {"0.1.0": {"mixing_ignored", "ionization_ignored", "same_shell_ignored"}}


def baseline_tables() -> dict[str, Any]:
    return json.loads(BASELINE.read_bytes())["tables"]


def baseline_claims() -> dict[str, Any]:
    return json.loads(BASELINE.read_bytes())["claims"]


def renew_baseline(results: Path) -> None:
    """Take the tables and the audit of this results/ folder. Each entry has a line, for diffs."""
    claims = json.loads((results / "audit.json").read_bytes())["claims"]
    sections = {
        "tables": {path.name: _table_entry(path) for path in sorted(results.glob("tables/*.csv"))},
        "claims": {claim["id"]: _claim_entry(claim) for claim in claims},
    }
    text = '{"format_version":1'
    for section, entries in sections.items():
        lines = (json.dumps(dict([pair]), separators=(",", ":"))[1:-1] for pair in entries.items())
        text += f',"{section}":{{\n' + ",\n".join(lines) + "\n}"
    write_text(BASELINE, text + "}\n")


def tolerances(column: str, expected: "pd.Series[float]") -> tuple[float, float]:
    """The relative and the absolute error allowed in a column of a table."""
    if column.endswith("_bohr") and not column.endswith("_per_bohr"):
        return 1e-8, 1e-7 * expected.abs().max()  # coordinates pass through zero
    return (1e-10 if column.startswith("quantum") else 1e-8), 1e-12 * expected.abs().max()


def difference(path: Path, entry: dict[str, Any]) -> str | None:
    """How a table departs from its baseline entry, at its worst; None if within tolerance."""
    try:
        table = pd.read_csv(path, keep_default_na=False, na_values=[""])  # only a blank is blank
    except ValueError:
        return "cannot be read as a table"
    if len(table) != entry["rows"]:
        return f"has {len(table)} rows where the baseline has {entry['rows']}"
    worst, report = 1.0, None
    for column, values in entry["columns"].items():
        if column not in table:
            return f"lacks the column {column}"
        cells = table[column].iloc[:: entry["step"]]
        if any(isinstance(value, str) for value in values):
            if [None if pd.isna(label) else label for label in cells] != values:
                return f"has other labels in the column {column}"
            continue
        expected = pd.Series(values, index=cells.index, dtype=float)
        numbers = pd.to_numeric(cells, errors="coerce").astype(float)
        unlike = np.where(expected.isna(), cells.notna(), ~np.isfinite(numbers))
        if unlike.any():  # a blank, a word and a number are never close
            row = int(cells.index[unlike][0])
            here, there = ("blank" if pd.isna(x) else x for x in (cells[row], expected[row]))
            return f"differs numerically: {column} on line {row + 2} is {here}, not {there}"
        relative, absolute = tolerances(column, expected)
        gap, allowed = (numbers - expected).abs(), relative * expected.abs() + absolute
        excess = (gap / allowed).fillna(0)  # blanks, and 0 / 0
        if excess.max() > worst:
            worst, row = excess.max(), int(excess.idxmax())
            size = abs(expected[row]) or 1
            report = (
                f"differs numerically: {column} on line {row + 2} is {numbers[row]:.12g}, not "
                f"{expected[row]:.12g} (off by {gap[row] / size:.2g}"
                f"{' relative' if expected[row] else ''}; {allowed[row] / size:.2g} is allowed)"
            )
    return report


def claim_differences(audit: Path, version: str | None) -> tuple[int, list[str]]:
    """How many claims this audit.json has, and a line for each that departs from the baseline.

    `version` is that of the starkdecay which wrote it.
    """
    expected = baseline_claims()
    try:
        claims = json.loads(audit.read_bytes())["claims"]
        lines = [line for claim in claims for line in _compare(claim, expected.get(claim["id"]))]
    except (ValueError, KeyError, TypeError):
        return 0, ["cannot be read as an audit"]
    absent = expected.keys() - {claim["id"] for claim in claims}
    absent -= _ADDED_AFTER.get(str(version), set())
    return len(claims), lines + [f"the claim {name} is missing" for name in sorted(absent)]


def _compare(claim: Mapping[str, Any], entry: Mapping[str, Any] | None) -> Iterator[str]:
    name = f"the claim {claim['id']}"
    if entry is None:
        yield f"{name} is not in the baseline"
        return
    if claim["verdict"] != entry["verdict"]:
        yield f"{name} has the verdict {claim['verdict']}, not {entry['verdict']}"
    value, expected = claim["computed"], entry["computed"]
    if value is None or expected is None:  # as audit.json writes a value that is not finite
        if value != expected:
            yield f"{name} has the value {json.dumps(value)}, not {json.dumps(expected)}"
    elif not (gap := abs(value - expected)) <= entry["accuracy"]:
        yield (
            f"{name} has the value {value:.9g}, not {expected:.9g} "
            f"(off by {gap:.2g}; {entry['accuracy']:g} is allowed)"
        )


def _table_entry(path: Path) -> dict[str, Any]:
    table = pd.read_csv(path)
    step = math.ceil(len(table) / _ROWS_OF_A_CURVE) if path.name.startswith(_CURVES) else 1
    columns = {name: [_rounded(x) for x in table[name].iloc[::step]] for name in table.columns}
    return {"rows": len(table), "step": step, "columns": columns}


def _claim_entry(claim: Mapping[str, Any]) -> dict[str, Any]:
    unity = 100 if claim["quantity"].endswith("(%)") else 1
    accuracy = _CLAIM_ACCURACY * max(abs(claim["computed"] or 0), unity)
    return {
        "verdict": claim["verdict"],
        "computed": _rounded(claim["computed"]),
        "accuracy": _rounded(accuracy, 2),
    }


def _rounded(value: object, digits: int = _DIGITS) -> object:
    if isinstance(value, float):
        return None if math.isnan(value) else float(f"{value:.{digits}g}")
    return value
