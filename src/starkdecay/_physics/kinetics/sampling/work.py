"""A rough count of the jumps that sampling takes, so that too many are refused at once."""

import numpy as np

from starkdecay._core.conditions import Conditions
from starkdecay._physics.classical.formulas import time_scale
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.quantum import rates

MAX_JUMPS = 30_000_000


def checked_jumps(start: Ensemble, conditions: Conditions, samples: int, end: float) -> float:
    """Of all the atoms, when they are followed for `end` seconds."""
    shares = np.bincount(start.n, start.weight)
    work = samples * sum(
        shares[n] * _jumps_per_atom(n, conditions.kt, end * conditions.scales.rate)
        for n in np.flatnonzero(shares).tolist()
    )
    if work > MAX_JUMPS:
        raise ValueError(
            f"this would take about {work:.1e} jumps, past the limit of {MAX_JUMPS:.0e}: "
            "ask for a shorter time or fewer samples"
        )
    return float(work)


def _jumps_per_atom(n: int, kt: float, duration: float) -> float:
    """The way down, a random walk in the radiation, and cycling from n=1."""
    if not kt:
        return n
    driven = np.max(rates.total_rates(n, kt) - rates.total_rates(n))
    ground = rates.thermal_rates(1, kt)
    until_ionized = 10 / max(ground.ionization[0], 1e-100)
    walk = min(driven * min(duration, 3 * time_scale(n)), n * n)
    return float(n + walk + 2 * ground.total()[0] * min(duration, until_ionized))
