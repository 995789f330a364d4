"""Points along orbits in a weak field (figures 2 and 3).

The orbit is that of no field, with its angles advancing at the frequencies that first-order
perturbation theory gives (eq:thdotpm_pert and eq:thdotz_pert). Figure 3 adds the numerically
integrated orbit from the same start. `field` and `times` are in atomic units.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from starkdecay._core.arrays import Floats
from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM, ATOMIC_TIME_S
from starkdecay._core.state import State
from starkdecay._physics.classical import exact_orbits, orbits
from starkdecay._physics.classical.actions import Actions
from starkdecay._study import Triple
from starkdecay._study.stages import labels

_LINE_POINTS_PER_PERIOD = 150


def clouds(
    states: Sequence[Triple], field: float, breathing_periods: float, points: int, ensemble: int
) -> pd.DataFrame:
    """`points` positions of each state, dealt out in turn to `ensemble` orbits about the axis."""
    # Even steps would beat with the orbit's periods and draw stripes; seeded times do not.
    shares = np.sort(np.random.default_rng(0).random(points))
    member = np.arange(points) % ensemble
    tables = []
    for panel, state in enumerate(State(*triple) for triple in states):
        times = shares * breathing_periods * orbits.breathing_period(state.n, field)
        plus, minus, _ = orbits.near_nucleus(Actions.of(state))
        start = (plus, minus, 2 * np.pi * member / ensemble)
        path = orbits.perturbed_orbit(Actions.of(state), field, times, start)
        leading = _leading_columns(panel, state, field, times)
        tables.append(pd.DataFrame({**leading, "orbit": member, **_xyz(path.position)}))
    return pd.concat(tables, ignore_index=True)


def early(
    states: Sequence[Triple], field: float, kepler_periods: float, snapshots_per_period: int
) -> pd.DataFrame:
    """The first revolutions. `kind` is "line", or "snapshot" for the points at equal times."""
    tables = []
    for panel, state in enumerate(State(*triple) for triple in states):
        actions = Actions.of(state)
        # The line's points crowd at each closest approach, where the electron is fastest.
        rate = np.average(orbits.frequencies(actions, field)[:2], weights=actions.amplitudes())
        end = kepler_periods * orbits.kepler_period(state.n)
        anomaly = 2 * np.pi * np.arange(0, kepler_periods + 1, 1 / _LINE_POINTS_PER_PERIOD)
        line = (anomaly - 0.99 * np.sin(anomaly)) / rate
        line = np.append(line[line < end], end)
        steps = np.arange(int(kepler_periods * snapshots_per_period) + 1)
        times = np.append(line, steps * orbits.kepler_period(state.n) / snapshots_per_period)

        start = orbits.near_nucleus(actions)
        launched = exact_orbits.launch(actions, field, start)
        columns = {
            **_leading_columns(panel, state, field, times),
            "kind": ["line"] * len(line) + ["snapshot"] * len(steps),
            **_xyz(orbits.perturbed_orbit(actions, field, times, start).position),
            **_xyz(exact_orbits.exact_orbit(launched, field, times).position, prefix="exact_"),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def _leading_columns(panel: int, state: State, field: float, times: Floats) -> dict[str, object]:
    return {
        "panel": panel,
        **labels(state),
        "field_V_per_cm": field * ATOMIC_FIELD_V_PER_CM,
        "time_s": times * ATOMIC_TIME_S,
    }


def _xyz(position: Floats, prefix: str = "") -> dict[str, Floats]:
    return {f"{prefix}{axis}_bohr": values for axis, values in zip("xyz", position, strict=True)}
