"""What each job of the workflow is told: its own slice of the config, with states resolved.

A job sees nothing else, so an edit reruns exactly the jobs whose slice it changes.
"""

import itertools
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from starkdecay._classical.actions import Actions
from starkdecay._classical.exact_orbits import ionizes
from starkdecay._classical.orbits import inglis_teller_field
from starkdecay._constants import ATOMIC_FIELD_V_PER_CM
from starkdecay._state import State
from starkdecay._study.config import Config, Pick
from starkdecay._study.config_files import ConfigError
from starkdecay._study.stages import Triple

Settings = dict[str, Any]

MAX_SHARDS = 1000
# In units of Inglis-Teller. In a weaker field a breathing period outlasts a double's digits.
_WEAKEST_FIELD = 1e-6


def job_settings(config: Config) -> dict[str, Settings]:
    """Every job's settings by name. Raises ConfigError for a state or field that cannot be."""
    style_file = config.figures.style_file
    if style_file and not Path(style_file).is_file():
        raise ConfigError(f"figures.style_file: there is no file {style_file}")
    return {
        **paper_settings(config),
        **_extension_settings(config),
        "audit": {},
        "audit_page": {"n": config.principal_n},
        "drawing": {"dpi": config.figures.dpi},
        "survey": {"shards": list(survey_shards(config))},
        "shard": {},
        "manifest": {"config": config.model_dump()},
    }


def paper_settings(config: Config) -> dict[str, Settings]:
    """The settings that decide the numbers in the paper's tables."""
    n, panels, orbits = config.principal_n, config.panels, config.orbits
    for m in config.m_values:
        _state("m_values", n, m, 0)
    if any(pick.m == 0 for pick in panels.eccentricity):
        raise ConfigError("panels.eccentricity: m must not be 0, where the fitted rate diverges")
    orbit_states = _picked("orbits.states", n, orbits.states)
    orbit = {"states": orbit_states, "field": _checked_field(config, orbit_states)}
    return {
        "rates": {"n": n, "m_values": sorted({0, 1, *config.m_values})},
        "tables": {"m_values": config.m_values},
        "fig1_l_weights": {
            "rows": [
                [_state("panels.l_weights", n, m, place) for m in config.m_values]
                for place in panels.l_weights
            ]
        },
        "fig2_orbit_clouds": {
            **orbit,
            "breathing_periods": orbits.cloud_breathing_periods,
            "points": orbits.cloud_points,
            "ensemble": orbits.cloud_orbits,
        },
        "fig3_early_orbits": {
            **orbit,
            "kepler_periods": orbits.early_kepler_periods,
            "snapshots_per_period": orbits.snapshots_per_period,
        },
        "fig4_rates_m0": {"states": _stepping("panels.rates_m0", n, 0, panels.rates_m0)},
        "fig6_rates_m1": {"states": _stepping("panels.rates_m1", n, 1, panels.rates_m1)},
        "fig7_eccentricity": {
            "states": _picked("panels.eccentricity", n, panels.eccentricity),
            "broadening": config.broadening_l,
        },
        "fig8_oscillators": {"states": _picked("panels.oscillators", n, panels.oscillators)},
    }


def survey_shards(config: Config) -> dict[str, Settings]:
    """The settings of each shard of the survey, by the stem of its file."""
    survey = config.survey
    count = len(survey.atoms) * len(survey.temperatures_k) * len(survey.shells)
    if count > MAX_SHARDS:
        raise ConfigError(f"survey: {count} shards are past the limit of {MAX_SHARDS}")
    return {
        f"{atom}_{kelvin!r}K_n{n}": {"n": n, "atom": atom, "temperature": kelvin}
        for atom, kelvin, n in itertools.product(survey.atoms, survey.temperatures_k, survey.shells)
    }


def warnings_about(config: Config) -> list[str]:
    key, field = _field(config)
    strength = field / inglis_teller_field(config.principal_n)
    if strength <= 1:
        return []
    return [f"{key}: the field is {strength:.3g} times the Inglis-Teller field, so shells mix"]


def _extension_settings(config: Config) -> dict[str, Settings]:
    extensions = config.extensions
    n = min(config.principal_n, extensions.largest_n)
    state = _state("extensions.state", n, extensions.state.m, extensions.state.n1)
    return {
        "branching_map": {"state": state},
        "h_alpha": {},
        "lifetime_errors": {"n": n},
        "lifetime_temperature": {"n": n, "atom": extensions.atom, "hottest": extensions.hottest_k},
        "cascade": {"state": state},
    }


def _state(key: str, n: int, m: int, place: int | str) -> Triple:
    central = max((n - abs(m) - 1) // 2, 0)
    if isinstance(place, int):
        n1 = place
    elif place.endswith("%"):
        n1 = math.floor(min(float(place[:-1]) * n / 100 + 0.5, central))
    else:
        n1 = central if place == "central" else 0
    try:
        State(n, n1, m)
    except ValueError as error:
        raise ConfigError(f"{key}: {error}") from None
    return n, n1, m


def _picked(key: str, n: int, picks: Sequence[Pick]) -> list[Triple]:
    return [_state(f"{key}[{i}]", n, pick.m, pick.n1) for i, pick in enumerate(picks)]


def _stepping(key: str, n: int, m: int, places: Sequence[int | str]) -> list[Triple]:
    """States of one m. Where a small shell makes two places coincide, the later one moves on."""
    states: list[Triple] = []
    for place in places:
        _, n1, _ = _state(key, n, m, place)
        while isinstance(place, str) and (n, n1, m) in states and n1 < n - m - 1:
            n1 += 1
        states.append((n, n1, m))
    return states


def _field(config: Config) -> tuple[str, float]:
    """The key that sets the field, and the field in atomic units."""
    orbits = config.orbits
    if orbits.field_v_per_cm is not None:
        return "orbits.field_v_per_cm", orbits.field_v_per_cm / ATOMIC_FIELD_V_PER_CM
    field = orbits.field_inglis_teller * inglis_teller_field(config.principal_n)
    return "orbits.field_inglis_teller", field


def _checked_field(config: Config, states: Sequence[Triple]) -> float:
    key, field = _field(config)
    if field < _WEAKEST_FIELD * inglis_teller_field(config.principal_n):
        raise ConfigError(f"{key}: must be at least {_WEAKEST_FIELD} of the Inglis-Teller field")
    for n, n1, m in states:
        if ionizes(Actions.quantized(n, n1, m), field):
            raise ConfigError(
                f"{key}: {field * ATOMIC_FIELD_V_PER_CM:.4g} V/cm ionizes the orbit of "
                f"n={n}, n1={n1}, m={m}"
            )
    return field
