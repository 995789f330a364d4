"""What our measurements and the peers' share: the clock, and the references for their errors.

Each contestant first does the same work for a small shell, so that imports and compilation
are not timed, and no cache can hold the shell that is.
"""

import resource
import sys
import time
from functools import cache
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from references import zero_field as reference

MAP_FIELDS = np.linspace(0, 500, 100)  # V/cm


def timed(work, n):
    work(8)
    start = time.perf_counter()
    result = work(n)
    seconds = time.perf_counter() - start
    return result, {"seconds": seconds, "mb": peak_mb()}


def peak_mb():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def error(computed, exact):
    return float(np.max(np.abs(np.divide(computed, exact) - 1)))


@cache
def exact_spherical_rates(n):
    return np.array(
        [sum(reference.spherical_rate(n, l, lower) for lower in range(1, n)) for l in range(n)]
    )
