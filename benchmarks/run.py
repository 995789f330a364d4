"""Every speed and memory target, as ratios within one run. Prints two Markdown tables."""

import json
import math
import os
import platform
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tqdm import tqdm

HERE = Path(__file__).resolve().parent
# The arguments of measure.py, what they time, and how many fresh processes give the median.
WORK = [
    ("spherical 100", "`spherical_lifetimes(100)`", 5),
    ("rydstate 100", "rydstate, the same 100 states", 1),
    ("spherical 50", "`spherical_lifetimes(50)`", 5),
    ("arc 50", "ARC, the same 50 states", 1),
    ("manifold 100 quantum", "`manifold(100)`", 5),
    ("manifold 100 classical", '`manifold(100, "classical")`', 5),
    ("quad 100", "`quad` on each of its rates (estimated from a sample)", 1),
    ("manifold 1000 quantum", "`manifold(1000)`", 3),
    ("manifold 1000 classical", '`manifold(1000, "classical")`', 3),
    ("one_state 1000 quantum", "`lifetime` at n=1000", 5),
    ("one_state 1000 classical", "`lifetime` at n=1000, classical", 5),
    ("branching 100", "`branching` at n=100", 5),
    ("cascade 50", "`cascade` from n=50", 1),
    ("evolve 30", "`evolve`, n=30, m=10, 300 K, 1 ms", 1),
]
MISSING = {"seconds": math.nan, "error": math.nan}


def measure(arguments):
    with TemporaryDirectory() as home:  # ARC caches its integrals in the home folder
        output = subprocess.check_output(
            [sys.executable, HERE / "measure.py", *arguments.split()],
            env=os.environ | {"HOME": home},
        )
    return json.loads(output.splitlines()[-1]) or MISSING


def medians():
    """The repeats take turns, so that a drift in the machine's speed slows them all alike."""
    runs = {arguments: [] for arguments, _, _ in WORK}
    turns = [name for turn in range(5) for name, _, repeats in WORK if turn < repeats]
    for arguments in tqdm(turns, leave=False, disable=None):
        runs[arguments].append(measure(arguments))
    return {
        arguments: sorted(own, key=lambda run: run["seconds"])[len(own) // 2]
        for arguments, own in runs.items()
    }


def workflow_seconds():
    """A build from nothing on 2 cores, and the median of three runs with nothing to do."""
    root, times = HERE.parent, []
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "snakemake", "--cores", "2", "--directory", folder]
        for _ in range(4):
            start = time.perf_counter()
            subprocess.run(command, cwd=root, check=True, capture_output=True)
            times.append(time.perf_counter() - start)
    return times[0], sorted(times[1:])[1]


def heavy_imports():
    code = "import sys, starkdecay; print(len({'matplotlib','h5py','snakemake'} & {*sys.modules}))"
    return int(subprocess.check_output([sys.executable, "-c", code]))


def targets(results, build, no_op):
    """Each target: its name, the measured value, and whether that is a floor or a ceiling."""

    def ratio(slow, fast):
        return results[slow]["seconds"] / results[fast]["seconds"]

    quantum, classical = "manifold 100 quantum", "manifold 100 classical"
    yield (
        "rydstate over `spherical_lifetimes(100)`",
        ratio("rydstate 100", "spherical 100"),
        "≥",
        5000,
    )
    yield "rydstate over `manifold(100)`", ratio("rydstate 100", quantum), "≥", 1000
    yield "`quad` over the classical manifold", ratio("quad 100", classical), "≥", 1000
    yield "Classical over quantum manifold", ratio(classical, quantum), "≤", 10
    for method in ("quantum", "classical"):
        large = f"manifold 1000 {method}"
        yield f"n=1000 over n=100, {method}", ratio(large, f"manifold 100 {method}"), "≤", 1000
        yield f"n=1000, {method}, in MB", results[large]["mb"], "≤", 1000
        yield (
            f"Manifold over one state, {method}",
            ratio(large, f"one_state 1000 {method}"),
            "≥",
            20,
        )
    yield "`branching` over `manifold(100)`", ratio("branching 100", quantum), "≤", 2
    yield "`cascade` from n=50, in MB", results["cascade 50"]["mb"], "≤", 1000
    yield "`evolve`, in seconds", results["evolve 30"]["seconds"], "≤", 60
    yield f"The paper ({build:.1f} s) over a no-op ({no_op:.1f} s)", build / no_op, "≤", 12
    yield "Heavy packages loaded by the import", heavy_imports(), "≤", 0


def main():
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    results = medians()
    print("| Work | Time | Error |\n|---|--:|--:|")
    for arguments, label, _ in WORK:
        result = results[arguments]
        seconds = result["seconds"]
        taken = f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"
        cells = "not installed | " if result is MISSING else f"{taken} | {result['error']:.0e}"
        print(f"| {label} | {cells} |")

    print("\n| Target | Measured | Needed | Met |\n|---|--:|--:|---|")
    for name, value, sense, bound in targets(results, *workflow_seconds()):
        met = value >= bound if sense == "≥" else value <= bound
        verdict = "not measured" if math.isnan(value) else "yes" if met else "**no**"
        shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
        print(f"| {name} | {shown} | {sense} {bound:,} | {verdict} |")


if __name__ == "__main__":
    main()
