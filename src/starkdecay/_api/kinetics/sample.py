"""The atoms that a user starts with, and the sets of states that are watched."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd

from starkdecay._api.decay.field_free import mean_over_l
from starkdecay._api.decay.shifts import shift_columns, stark_shifts
from starkdecay._api.kinetics.ensembles import ensemble_of, state_table
from starkdecay._core.arrays import Floats, take
from starkdecay._core.attributes import remember, remembered
from starkdecay._core.conditions import Conditions
from starkdecay._core.heading import counted
from starkdecay._core.state import MAX_N, Spherical, State, described
from starkdecay._core.warnings import warn, warn_of_range
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.metastable import quenching_in
from starkdecay._physics.kinetics.projection import as_stark_states
from starkdecay._physics.kinetics.solve import CEILING, Problem
from starkdecay._physics.quantum.rates import total_rates
from starkdecay._physics.regimes.cascades import choose_model
from starkdecay._physics.regimes.unused_conditions import is_negligible
from starkdecay._physics.shell.decay import radiative_rates
from starkdecay._tables.inputs import States

MAX_START_N = 100  # the work grows as n^5
MAX_WATCHED = 100
_DEFAULTS: dict[str, Any] = {
    "atom": "H_inf",
    "temperature": 0.0,
    "field": None,
    "magnetic_field": 0.0,
}


@dataclass(frozen=True)
class Sample:
    """`setting` holds the conditions in the user's units.

    The start of `problem` has weights that sum to 1. `conditions` are all that were given.
    """

    problem: Problem
    setting: dict[str, Any]
    conditions: Conditions
    subject: str

    @classmethod
    def of(cls, state: States, work: str, dispensable: list[str], **given: Any) -> Self:
        """The arguments are those of `StateTable.shared_conditions`."""
        # A table would take an array of fields for a scan, but one sample has one field.
        Conditions.of(**_DEFAULTS | {name: one for name, one in given.items() if one is not None})
        table = state_table(state)
        weight = table.weights()
        setting = _DEFAULTS | table.shared_conditions(work, dispensable, **given)
        conditions = Conditions.of(**setting)
        read = partial(
            ensemble_of, table, weight / weight.max(), MAX_START_N, work, conditions, MAX_START_N
        )
        start = read(both_signs=False)
        model, _, reason = choose_model(start.basis, start.states, conditions)
        if model.conditions.magnetic:  # only there does the sign of m change a rate
            start = read(both_signs=True)
        start = Ensemble(start.basis, *start.states, start.weight / start.weight.sum())
        for line in reason.splitlines() if reason else ():
            warn_of_range(line)
        problem = Problem(start, model, quenching_in(conditions, model))
        return cls(problem, setting, conditions, _subject(state, start))

    @property
    def start(self) -> Ensemble:
        return self.problem.start

    def watched(self, watch: Mapping[str, States] | None, taken: str) -> dict[str, Ensemble]:
        """Each set. A name that matches the pattern `taken` is refused."""
        if watch is not None and not isinstance(watch, Mapping):
            raise TypeError("watch must map names to tables of states, as in {'trapped': table}")
        check_names(watch or {}, taken)
        sets, reached = {}, CEILING if self.problem.model.conditions.kt else MAX_START_N
        for name, states in (watch or {}).items():
            try:
                table = state_table(states)
                ones = np.ones(len(table))
                members = ensemble_of(table, ones, MAX_N, "starkdecay", self.conditions, reached)
            except ValueError as error:
                raise ValueError(f"watch {name!r}: {error}") from None
            # This warns of any column that says otherwise.
            table.conditions("evolve", **self.setting | {"field": self.setting["field"] or 0})
            if members.basis == "levels" and not self._shares_levels_with(table.frame):
                warn(f"watch {name!r}: its levels are those of another atom or other fields")
            sets[name] = members.as_set()
        return sets

    def _shares_levels_with(self, table: pd.DataFrame) -> bool:
        """Which levels seek low fields, for one, is reversed in the antiatom."""
        if not (made := remembered(table)):
            return True
        atom, teslas = made.get("atom", self.setting["atom"]), made.get("magnetic_field", 0)
        other = Conditions.of(atom, 0, made.get("field"), teslas)
        fields = {"field": other.field_v_per_cm, "magnetic_field": other.magnetic_field_t}
        own = {
            "field": self.conditions.field_v_per_cm,
            "magnetic_field": self.conditions.magnetic_field_t,
        }
        return self.conditions.species == other.species and all(
            is_negligible(name, fields[name], own[name], self.start.top, {"atom": atom})
            for name in own
        )

    def field_free_rates(self) -> Floats:
        """Of each initial state, or the Stark states that it is shared among, per second."""
        (start, model, _), rates = self.problem, []
        conditions = model.conditions
        if model.kind == "stark":
            start = as_stark_states(start)
        for n in np.unique(start.n).tolist():
            _, rank, m = take(start.states, start.n == n)
            if start.basis == "spherical":
                rates.append(radiative_rates(n, conditions)[rank + np.abs(m)])
            else:
                by_l = total_rates(n, conditions.kt) * conditions.scales.rate
                rates.append(mean_over_l(by_l, rank, m))
        return np.concatenate(rates)

    def mean_shift(self) -> dict[str, Any]:
        """Columns of the mean Stark shift of the initial states that have not dissolved."""
        if not self.conditions.field or self.conditions.magnetic:
            return {}
        start = as_stark_states(self.start)
        shift = stark_shifts(*start.states, self.conditions.field, exact=True)
        lasts = np.isfinite(shift)
        mean = np.average(shift[lasts], weights=start.weight[lasts]) if lasts.any() else np.nan
        return shift_columns(np.multiply(mean, self.conditions.scales.energy_ev))

    def table(self, function: str, columns: Mapping[str, Any], **more: Any) -> pd.DataFrame:
        known = self.setting | {"magnetic_field": self.setting["magnetic_field"] or None}
        table = pd.DataFrame(columns)
        return remember(table, function, **known, method="quantum", subject=self.subject, **more)


def check_names(names: Collection[str], taken: str) -> None:
    """Refuse too many watched sets, and any whose name matches the pattern `taken`."""
    if len(names) > MAX_WATCHED:
        raise ValueError(f"at most {MAX_WATCHED} sets can be watched, not {len(names)}")
    for name in names:
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"watch: a set's name must be text, not {name!r}")
        if re.fullmatch(taken, name):
            raise ValueError(f"watch: there is already a column {name!r}: choose another name")


def _subject(state: States, start: Ensemble) -> str:
    if isinstance(state, State | Spherical):
        return described(state)
    count = len(start.n)
    if count == start.top**2 == np.sum(start.n == start.top) and not np.ptp(start.weight):
        return f"every state of n={start.top}"
    return counted(count, "state")
