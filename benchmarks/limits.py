"""Start each public function at the corners of its limits, under a cap of 3 GB. Prints a table.

Each case runs in a process of its own, and is stopped after a while. Its progress bar then gives
the estimate of the whole time. For a case that finishes, the table says how far off that estimate
was once a tenth was done. The cap is on the address space, and only Linux enforces it.
"""

import argparse
import io
import json
import os
import resource
import subprocess
import sys
import threading
import time
import warnings

import numpy as np
import pandas as pd
import tqdm
from timing import peak_mb

import starkdecay as sd

CAP_BYTES, TARGET_MB = 3 * 2**30, 2000
WARM, TRAP = {"atom": "H", "temperature": 300}, {"atom": "anti-H", "magnetic_field": 1}


def fields(n, count, strongest=0.4):
    """In V/cm, from nearly none up to this n^4 F. By 0.4 a whole shell has ionized."""
    return np.linspace(1e-3, 1, count) * strongest * 5.14e9 / n**4


def ramp(n, points, **conditions):
    times = np.linspace(0, 1e-5, points)
    return sd.survival(sd.states(n=n), times, fields(n, points), **conditions)


def orbit(periods, method):
    times = np.linspace(0, periods * 4.1e-12, 1_000_000)
    return sd.orbit(sd.State(30, 10, 1), times, method, field=50)


UPHILL = sd.State(200, 190, 1)
CASES = {
    "states": lambda: sd.states(n=2000),
    "l_weights": lambda: sd.l_weights(sd.State(2000, 700, 1)),
    "spherical_lifetimes": lambda: sd.spherical_lifetimes(2000, **WARM),
    "lifetime": lambda: sd.lifetime(UPHILL, field=fields(200, 5_000_000), **WARM),
    "lifetimes": lambda: sd.lifetimes(sd.states(n=2000), **WARM),
    "lifetimes-field": lambda: sd.lifetimes(sd.states(n=200), field=0.5, **WARM),
    "manifold": lambda: sd.manifold(2000, "classical"),
    "manifold-fields": lambda: sd.manifold(90, field=fields(90, 1200, 0.05), **WARM),
    "shell_rates": lambda: sd.shell_rates(UPHILL, field=1, **WARM),
    "branching": lambda: sd.branching(sd.State(1000, 300, 1), **WARM),
    "transitions": lambda: sd.transitions(sd.states(n=40), range(1, 40), atom="H"),
    "stark_map": lambda: sd.stark_map(2000, fields(2000, 2, 0.12)[1]),
    "stark_map-lifetimes": lambda: sd.stark_map(100, fields(100, 495), lifetimes=True, **WARM),
    "ionization_field": lambda: sd.ionization_field(sd.states(n=2000)),
    "survival": lambda: sd.survival(sd.states(n=180), [0, 1e-6], [0, 9]),
    "survival-points": lambda: ramp(200, 100_000, **WARM),
    "orbit": lambda: orbit(1e4, "exact"),
    "orbit-perturbed": lambda: orbit(1e9, "perturbed"),
    "levels": lambda: sd.levels(100, atom="Ps", field=0.02, magnetic_field=2e-4),
    "levels-tilted": lambda: sd.levels(30, atom="Ps", field=100, magnetic_field=0.1, angle=45),
    "levels-pairs": lambda: sd.levels(
        50, atom="H", field=np.linspace(1, 5, 10), magnetic_field=np.linspace(0.1, 0.5, 10)
    ),
    "operators": lambda: sd.operators(44, atom="H", field=10, magnetic_field=0.1),
    "spectrum": lambda: sd.spectrum(
        3, 2, atom="D", field=np.linspace(1e4, 5e4, 17_000), magnetic_field=2, angle=90
    ),
    "spectrum-level": lambda: sd.spectrum(
        3, 3, field=np.linspace(1e4, 5e4, 55_000), magnetic_field=2, angle=90, level=17
    ),
    "cascade": lambda: sd.cascade(sd.states(n=100)),
    "cascade-magnetic": lambda: sd.cascade(sd.states(n=48), **TRAP),
    "cascade_lines": lambda: sd.cascade_lines(sd.states(n=40), field=300),
    "evolve": lambda: sd.evolve(sd.states(n=60), np.geomspace(1e-6, 1, 10_000)),
    "evolve-warm": lambda: sd.evolve(sd.State(100, 30, 1), [1e-4], samples=280_000, **WARM),
    "evolve-trap": lambda: sd.evolve(sd.states(n=48), np.geomspace(1e-5, 1, 10_000), **TRAP),
    "evolve-warm-trap": lambda: sd.evolve(sd.states(n=48), [1e-3], temperature=300, **TRAP),
    "plot": lambda: sd.plot(sd.stark_map(30, fields(30, 5000, 0.05))),
}


class Terminal(io.StringIO):
    def isatty(self):
        return True


def sample(case, seconds):
    """Run a case in this process, print what it took as JSON, and exit."""
    bars, readings = [], []

    class Bar(tqdm.tqdm):
        def __init__(self, **options):
            super().__init__(**options | {"disable": False})
            bars.append(self)

    def report(outcome, result=None):
        held = result.memory_usage().sum() if isinstance(result, pd.DataFrame) else 0
        cost = {"seconds": time.perf_counter() - start, "mb": peak_mb(), "result_mb": held / 1e6}
        print(json.dumps({"outcome": outcome, "readings": readings, **cost}), flush=True)
        os._exit(0)

    def watch():
        """Note the time, the outermost bar's share, and the time left that it shows."""
        while (elapsed := time.perf_counter() - start) < seconds:
            bars[:] = [bar for bar in bars if not bar.disable]  # tqdm disables a bar as it closes
            for bar in bars[:1]:
                share, age = bar.n / (bar.total or np.inf), bar.format_dict["elapsed"]
                readings.append((elapsed, share, age * (1 - share) / share if share else None))
            time.sleep(0.25)
        report("stopped")

    resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
    warnings.simplefilter("ignore")
    tqdm.tqdm, sys.stderr, start = Bar, Terminal(), time.perf_counter()
    threading.Thread(target=watch, daemon=True).start()
    try:
        report("finished", CASES[case]())
    except Exception as error:
        report(f"**{type(error).__name__}**: {error}")


def run(case, seconds):
    command = [sys.executable, __file__, case, "--seconds", str(seconds), "--here"]
    # Each thread of BLAS reserves address space, which would make the cap depend on the machine.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "agg"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        return {"outcome": f"**ended with status {done.returncode}**"}
    return json.loads(done.stdout.splitlines()[-1])


def summary(outcome, readings=(), seconds=np.nan, mb=np.nan, result_mb=0):
    """A row of the table."""
    totals = [(share, now + left) for now, share, left in readings if share]
    row = {"Outcome": outcome, "Peak MB": mb, "Beyond the result": mb - result_mb}
    row["First bar, s"] = readings[0][0] if readings else np.nan
    if outcome == "finished":
        errors = [max(total / seconds, seconds / total) for share, total in totals if share >= 0.1]
        return row | {"Done, %": 100, "Whole time, s": seconds, "Off by": max(errors, default=None)}
    share, total = totals[-1] if totals else (0, np.nan)
    return row | {"Done, %": 100 * share, "Whole time, s": total, "Off by": None}


def cell(value):
    if isinstance(value, str):
        return value
    return "" if pd.isna(value) else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"all by default: {', '.join(CASES)}")
    parser.add_argument("--seconds", type=float, default=25, help="for each case; 25 by default")
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if unknown := set(given.cases) - set(CASES):
        parser.error(f"there is no case {', '.join(sorted(unknown))}: see --help")
    if given.here:
        sample(*given.cases, given.seconds)

    headings, rows = list(summary("")), {}
    print(f"| Case | {' | '.join(headings)} |\n|---|---{'|--:' * (len(headings) - 1)}|")
    for case in given.cases or CASES:
        rows[case] = summary(**run(case, given.seconds))
        print(f"| {case} | {' | '.join(map(cell, rows[case].values()))} |", flush=True)
    table = pd.DataFrame.from_dict(rows, orient="index")
    for heading in ("Beyond the result", "Whole time, s"):
        worst = table[heading].dropna().nlargest(3)
        print(f"\n{heading}, at worst:", ", ".join(f"{c} {cell(v)}" for c, v in worst.items()))
    failed = ~table["Outcome"].isin(["finished", "stopped"])
    sys.exit(int(any(failed | (table["Beyond the result"] > TARGET_MB))))


if __name__ == "__main__":
    main()
