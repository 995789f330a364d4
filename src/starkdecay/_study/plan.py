"""What the config's words mean for its shell: the states, the field and the survey's shards.

Each function raises ConfigError for a state or a field that cannot be.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM
from starkdecay._study import Triple
from starkdecay._study.config import MAX_FIELD_MANIFOLD_N, Config, Pick
from starkdecay._study.config_files import ConfigError

MAX_SHARDS = 1000
# In units of the Inglis-Teller field. In a weaker one, the eccentricity changes so slowly that
# double precision loses the phase of the revolution within one breathing period.
_WEAKEST_FIELD = 1e-6
# F n^4 at which the saddle of the potential falls to the shell's energy in no field.
# A Stark orbit needs about twice that to escape.
SADDLE_FIELD = 1 / 16


@dataclass(frozen=True)
class Paper:
    """The state in each of the paper's panels, and the orbits' field in atomic units."""

    l_weight_rows: list[list[Triple]]
    orbit_states: list[Triple]
    field: float
    rate_panels: dict[str, list[Triple]]
    eccentricity_states: list[Triple]
    oscillator_states: list[Triple]


@dataclass(frozen=True)
class Plan:
    paper: Paper
    extension_n: int
    extension_state: Triple
    shards: dict[str, dict[str, Any]]  # the arguments of `manifold`, by the stem of the file


def resolve(config: Config) -> Plan:
    extensions = config.extensions
    n = min(config.principal_n, extensions.largest_n)
    return Plan(
        paper=_paper(config),
        extension_n=n,
        extension_state=_state("extensions.state", n, extensions.state.m, extensions.state.n1),
        shards=_shards(config),
    )


def gives_the_papers_numbers(config: Config) -> bool:
    """Whether it resolves to the paper's settings, whatever its style and its names for states."""
    resolved = {"states", "field_inglis_teller", "field_v_per_cm"}
    ignored: dict[str, Any] = dict.fromkeys(("panels", "figures", "extensions", "survey"), True)
    ours, papers = (
        (_paper(own), own.model_dump(exclude=ignored | {"orbits": resolved}))
        for own in (config, Config())
    )
    return ours == papers


def warnings_about(config: Config) -> list[str]:
    key, field = _field(config)
    strength = field / _inglis_teller(config)
    if strength <= 1:
        return []
    return [
        f"{key}: the field is {strength:.3g} times the Inglis-Teller field, so shells mix, and the "
        "first-order orbits of figures 2 and 3 may be inaccurate. Lower it to stay in their range"
    ]


def _paper(config: Config) -> Paper:
    n, panels = config.principal_n, config.panels
    for m in config.m_values:
        _state("m_values", n, m, 0)
    if any(pick.m == 0 for pick in panels.eccentricity):
        raise ConfigError("panels.eccentricity: m must not be 0, where the fitted rate diverges")
    orbit_states = _picked("orbits.states", n, config.orbits.states)
    return Paper(
        l_weight_rows=[
            [_state("panels.l_weights", n, m, place) for m in config.m_values]
            for place in panels.l_weights
        ],
        orbit_states=orbit_states,
        field=_checked_field(config, orbit_states),
        rate_panels={
            "fig4_rates_m0": _distinct_states("panels.rates_m0", n, 0, panels.rates_m0),
            "fig6_rates_m1": _distinct_states("panels.rates_m1", n, 1, panels.rates_m1),
        },
        eccentricity_states=_picked("panels.eccentricity", n, panels.eccentricity),
        oscillator_states=_picked("panels.oscillators", n, panels.oscillators),
    )


def _shards(config: Config) -> dict[str, dict[str, Any]]:
    survey = config.survey
    lists: list[Sequence[Any]] = [
        survey.atoms,
        survey.temperatures_k,
        survey.fields_v_per_cm,
        survey.shells,
    ]
    if (count := math.prod(map(len, lists))) > MAX_SHARDS:
        raise ConfigError(
            f"survey: {count} shards are past the limit of {MAX_SHARDS}. There is one for each "
            "combination of shell, atom, temperature and field, so shorten one of those lists"
        )
    if any(survey.fields_v_per_cm) and max(survey.shells) > MAX_FIELD_MANIFOLD_N:
        raise ConfigError(
            f"survey.shells: in a field, n is at most {MAX_FIELD_MANIFOLD_N}, not "
            f"{max(survey.shells)}. Drop the larger shells, or set survey.fields_v_per_cm to [0]"
        )
    shards = {}
    for atom, kelvin, field, n in itertools.product(*lists):
        stem = f"{atom}_{kelvin!r}K" + f"_{field!r}Vcm" * bool(field) + f"_n{n}"
        shards[stem] = {"n": n, "atom": atom, "temperature": kelvin, "field": field}
    return shards


def _state(key: str, n: int, m: int, place: int | str) -> Triple:
    """`place` is n1, "extreme", "central" or a share of n. `key` is for the error's text."""
    last = n - abs(m) - 1
    if last < 0:
        raise ConfigError(f"{key}: m must be from {1 - n} to {n - 1} for n={n}, not {m}")
    if isinstance(place, int):
        n1 = place
    elif place.endswith("%"):
        n1 = math.floor(min(float(place[:-1]) * n / 100 + 0.5, last // 2))
    else:
        n1 = last // 2 if place == "central" else 0
    if n1 > last:
        raise ConfigError(f"{key}: n1 must be from 0 to {last} for n={n}, m={m}, not {n1}")
    return n, n1, m


def _picked(key: str, n: int, picks: Sequence[Pick]) -> list[Triple]:
    return [_state(f"{key}[{i}]", n, pick.m, pick.n1) for i, pick in enumerate(picks)]


def _distinct_states(key: str, n: int, m: int, places: Sequence[int | str]) -> list[Triple]:
    """States of one m. Where a small shell makes two places coincide, the later one moves on."""
    states: list[Triple] = []
    for place in places:
        _, n1, _ = _state(key, n, m, place)
        while isinstance(place, str) and (n, n1, m) in states and n1 < n - m - 1:
            n1 += 1
        states.append((n, n1, m))
    return states


def _inglis_teller(config: Config) -> float:
    return 1 / (3 * config.principal_n**5)


def _field(config: Config) -> tuple[str, float]:
    """The key that sets the field, and the field in atomic units."""
    orbits = config.orbits
    if orbits.field_v_per_cm is not None:
        return "orbits.field_v_per_cm", orbits.field_v_per_cm / ATOMIC_FIELD_V_PER_CM
    return "orbits.field_inglis_teller", orbits.field_inglis_teller * _inglis_teller(config)


def _checked_field(config: Config, states: Sequence[Triple]) -> float:
    key, field = _field(config)
    if field < _WEAKEST_FIELD * (unit := _inglis_teller(config)):
        raise ConfigError(
            f"{key}: must be at least {_WEAKEST_FIELD} of the Inglis-Teller field, "
            f"not {field / unit:.3g} of it"
        )
    if field * config.principal_n**4 <= SADDLE_FIELD:
        return field
    from starkdecay._physics.classical.actions import Actions  # only a strong field is worth NumPy
    from starkdecay._physics.classical.exact_orbits import ionizes

    for n, n1, m in states:
        if ionizes(Actions.quantized(n, n1, m), field):
            raise ConfigError(
                f"{key}: {field * ATOMIC_FIELD_V_PER_CM:.4g} V/cm ionizes the orbit of "
                f"n={n}, n1={n1}, m={m}. Lower the field, or choose other orbits.states"
            )
    return field
