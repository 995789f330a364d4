"""Every speed and memory target, as ratios within one run. Prints two Markdown tables.

`run.py ramp arc_map` runs only those parts, and prints only the targets that they decide.
"""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
from itertools import chain, product
from pathlib import Path
from tempfile import TemporaryDirectory

import paper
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
    ("maps 30", "`stark_map`, n=30, m=0 and 1, 100 fields", 5),
    ("arc_map 30", "ARC, the same map from shells 25 to 35", 1),
    ("maps 200", "`stark_map`, the like at n=200", 3),
    ("field_manifold 30", "`manifold(30, field=300)`", 5),
    ("field_state 30", "`lifetime` there", 5),
    ("field_manifold 60", "`manifold`, the like at n=60", 3),
    ("field_state 60", "`lifetime` there", 3),
    ("field_manifold 100", "`manifold`, the like at n=100", 1),
    ("field_state 100", "`lifetime` there", 3),
    ("field_state 200", "`lifetime`, the like at n=200", 1),
    ("levels 100 Ps 0", "`levels` of Ps at n=100, parallel fields", 1),
    ("levels 30 Ps 45", "`levels` of Ps at n=30, tilted fields", 1),
    ("levels_map 2 Ps", "`levels` of Ps at n=2, 1,000 tilted fields", 5),
    ("cascade 50", "`cascade` from n=50", 1),
    ("evolve 30", "`evolve`, n=30, m=10, 300 K, 1 ms", 3),
    (f"{paper.RELEASE} evolve 30", f"The same at {paper.RELEASE}", 3),
    ("evolve_shell 30", "`evolve`, all of n=30, 0 K", 3),
    ("evolve_circular 30", "`evolve`, circular n=30, 300 K, 0.1 s", 1),
    ("many_fields 30", "`lifetime` at n=30 in 20,000 fields", 3),
    *((f"ramp {n}", f"`survival`, all of n={n}", 1) for n in (15, 30, 60)),
    *((f"field_cascade {n}", f"`cascade`, all of n={n}, electric", 1) for n in (20, 30, 40)),
    *((f"magnetic_cascade {n}", f"`cascade`, all of n={n} in 1 T", 1) for n in (20, 30, 40)),
    ("magnetic_evolve 30", "`evolve`, all of n=30 in 1 T", 1),
    *((f"magnetic_levels {n}", f"`levels`, n={n} in 1 T", 1) for n in (20, 30, 48)),
    ("balmer 3", "`spectrum`, Balmer-alpha in 1,000 tilted fields", 3),
    ("balmer_levels 3", "`levels` of its two shells there", 3),
]
# These come from other programs, or from the first release.
OTHERS = ("rydstate", "arc", "arc_map", "quad", paper.RELEASE)
# All of our work so far is timed at the last release too.
LAST_RELEASE = "4e1df9b"
HELD = [arguments for arguments, _, _ in WORK if arguments.split()[0] not in OTHERS]
WORK += [
    (f"{LAST_RELEASE} {arguments}", f"{label}, at {LAST_RELEASE}", repeats)
    for arguments, label, repeats in WORK
    if arguments in HELD
]
WORK += [
    (f"warm_trap 30 {kelvin}", f"`evolve`, all of n=30 in 1 T at {kelvin} K, 10 ms", 1)
    for kelvin in (10, 300)
]
SECOND_FIELDS = list(product(("cascade", "levels"), ("electric", "magnetic")))
WORK += [
    (f"second_field 20 {function} {main} {second}", f"`{function}`, n=20, {main}, {second}", 3)
    for function, main in SECOND_FIELDS
    for second in ("alone", "with-stray")
]
MISSING = {"seconds": math.nan, "mb": math.nan}


def part(arguments):
    """The name by which a case is chosen, at this release or an earlier one."""
    return next(word for word in arguments.split() if word not in (paper.RELEASE, LAST_RELEASE))


def measure(arguments):
    """Arguments that start with a release's commit run that release's library."""
    words = arguments.split()
    with TemporaryDirectory() as home:  # ARC caches its integrals in the home folder
        environment = os.environ | {"HOME": home}
        if words[0] in (paper.RELEASE, LAST_RELEASE):
            environment["PYTHONPATH"] = str(paper.unpack_release(home, words.pop(0)) / "src")
        command = [sys.executable, HERE / "measure.py", *words]
        output = subprocess.check_output(command, env=environment)
    return json.loads(output.splitlines()[-1]) or MISSING


def medians(work):
    """The repeats take turns, so that a drift in the machine's speed slows them all alike."""
    runs = {arguments: [] for arguments, _, _ in work}
    turns = [name for turn in range(5) for name, _, repeats in work if turn < repeats]
    for arguments in tqdm(turns, leave=False, disable=None):
        runs[arguments].append(measure(arguments))
    return {
        arguments: sorted(own, key=lambda run: run["seconds"])[len(own) // 2]
        for arguments, own in runs.items()
    }


def heavy_imports():
    code = "import sys, starkdecay; print(len({'matplotlib','h5py','snakemake'} & {*sys.modules}))"
    return int(subprocess.check_output([sys.executable, "-c", code]))


def targets(results):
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
    yield "ARC's map over ours", ratio("arc_map 30", "maps 30"), "≥", 200
    yield "ARC's map over the manifold in a field", ratio("arc_map 30", "field_manifold 30"), "≥", 1
    for n in (30, 60, 100):
        saving = ratio(f"field_manifold {n}", f"field_state {n}")
        yield f"In a field, manifold over one state, n={n}", saving, "≥", 10
    for case, name in [("levels 100 Ps 0", "parallel, n=100"), ("levels 30 Ps 45", "tilted, n=30")]:
        yield f"`levels`, {name}, in seconds", results[case]["seconds"], "≤", 60
        yield f"`levels`, {name}, in MB", results[case]["mb"], "≤", 2000
    yield "`levels` at 1,000 fields, in seconds", results["levels_map 2 Ps"]["seconds"], "≤", 1
    gain = ratio(f"{paper.RELEASE} evolve 30", "evolve 30")
    yield f"`evolve` at {paper.RELEASE} over now", gain, "≥", 5
    yield "`evolve`, all of n=30, in seconds", results["evolve_shell 30"]["seconds"], "≤", 10
    yield "`evolve`, circular, in seconds", results["evolve_circular 30"]["seconds"], "≤", 60
    yield "20,000 fields over one", ratio("many_fields 30", "field_state 30"), "≤", 200
    yield "A shell's ramp over ARC's map", ratio("ramp 30", "arc_map 30"), "≤", 1
    for case in ("cascade", "evolve"):
        work = f"magnetic_{case} 30"
        yield f"`{case}` of n=30 in 1 T over ARC's map", ratio(work, "arc_map 30"), "≤", 3
        yield f"`{case}` of n=30 in 1 T, in MB", results[work]["mb"], "≤", 1000
    yield "Balmer-alpha over its two maps", ratio("balmer 3", "balmer_levels 3"), "≤", 4
    for kelvin, most in ((10, 1), (300, 5)):
        work, name = f"warm_trap 30 {kelvin}", f"`evolve` of n=30 in 1 T at {kelvin} K"
        yield f"{name} over ARC's map", ratio(work, "arc_map 30"), "≤", most
        yield f"{name}, in MB", results[work]["mb"], "≤", 2000
    for function, main in SECOND_FIELDS:
        work = f"second_field 20 {function} {main}"
        name = f"`{function}`, {main}: with a negligible second field over without"
        yield name, ratio(f"{work} with-stray", f"{work} alone"), "≤", 2
    for work in HELD:
        yield f"`{work}`, now over {LAST_RELEASE}", ratio(work, f"{LAST_RELEASE} {work}"), "≤", 2


def build_targets():
    release, now = paper.side_by_side()
    name = f"The paper, now ({now.seconds:.1f} s) over {paper.RELEASE} ({release.seconds:.1f} s)"
    yield name, now.seconds / release.seconds, "≤", 1.25
    yield "Heavy packages loaded by the import", heavy_imports(), "≤", 0


def main():
    parts = [*dict.fromkeys(part(arguments) for arguments, _, _ in WORK), "paper"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"all by default: {', '.join(parts)}")
    chosen = parser.parse_args().parts
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part {', '.join(sorted(unknown))}: see --help")
    work = [case for case in WORK if part(case[0]) in (chosen or parts)]

    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    results = {arguments: MISSING for arguments, _, _ in WORK} | medians(work)
    print("| Work | Time | Memory | Error |\n|---|--:|--:|--:|")
    for arguments, label, _ in work:
        result = results[arguments]
        seconds = result["seconds"]
        cells = [
            f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1e3:.1f} ms",
            f"{result['mb']:.0f} MB" if "mb" in result else "",
            f"{result['error']:.0e}" if "error" in result else "",
        ]
        print(f"| {label} | {'not installed | |' if result is MISSING else ' | '.join(cells)} |")

    print("\n| Target | Measured | Needed | Met |\n|---|--:|--:|---|")
    of_build = build_targets() if "paper" in (chosen or parts) else ()
    for name, value, sense, bound in chain(targets(results), of_build):
        if chosen and math.isnan(value):
            continue
        met = value >= bound if sense == "≥" else value <= bound
        verdict = "not measured" if math.isnan(value) else "yes" if met else "**no**"
        shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
        print(f"| {name} | {shown} | {sense} {bound:,} | {verdict} |")


if __name__ == "__main__":
    main()
