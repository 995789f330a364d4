"""Energies and lifetimes against the electric field, from the exact states of `stark_map`."""

import numpy as np
import pandas as pd

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.classical.orbits import inglis_teller_field

_MAP_FIELDS, _LIFETIME_FIELDS, _CHANGE_FIELDS = 201, 80, 13
_COLUMNS = ["atom", "kind", "n", "n1", "n2", "mu", "m", "field_V_per_cm", "energy_eV"]
_COLUMNS += ["stark_shift_GHz", "dipole_debye", "ionization_rate_per_s"]


def stark_map(n: int, atom: str) -> pd.DataFrame:
    """The states with m=0 by each method, and where each classical one ends.

    `kind` is "quantum", "classical" or "threshold".
    """
    states = [sd.State(n, n1, 0) for n1 in range(n)]
    limits = [sd.ionization_field(state, method="classical", atom=atom) for state in states]
    fields = np.linspace(0, 1.04 * max(limits), _MAP_FIELDS)
    ends = (
        sd.stark_map(state, limit, method="classical", atom=atom)
        for state, limit in zip(states, limits, strict=True)
    )
    methods = ("quantum", "classical")
    parts = {kind: sd.stark_map(n, fields, 0, kind, atom=atom).dropna() for kind in methods}
    return _joined(atom, parts | {"threshold": pd.concat(ends)})[_COLUMNS]


def lifetime_ionization(n: int, atom: str) -> pd.DataFrame:
    """Four states from no field through ionization, and figure 5's states in weak fields.

    `kind` is "lifetime", or "change" for the largest relative change of a lifetime with that m.
    """
    states = [*(sd.State(n, n1, 0) for n1 in (0, (n - 1) // 2, n - 1)), sd.State(n, 0, n - 1)]
    end = sd.ionization_field(states[2], method="classical", atom=atom)
    fields = np.linspace(0, end, _LIFETIME_FIELDS)
    maps = (sd.stark_map(state, fields, atom=atom, lifetimes=True) for state in states)
    bound = pd.concat(maps).dropna(subset="energy_eV")

    inglis_teller = inglis_teller_field(n) * Conditions.of(atom).scales.field_v_per_cm
    fields = np.append(0, inglis_teller * np.geomspace(1 / 64, 1, _CHANGE_FIELDS))
    maps = (sd.stark_map(n, fields, m, atom=atom, lifetimes=True) for m in range(4))
    weak = pd.concat(maps, ignore_index=True)
    free = weak.groupby(["m", "n1"])["lifetime_s"].transform("first")
    weak = weak.assign(change=(weak["lifetime_s"] / free - 1).abs()).query("field_V_per_cm > 0")
    worst = weak.loc[weak.groupby(["m", "field_V_per_cm"])["change"].idxmax()]
    table = _joined(atom, {"lifetime": bound, "change": worst})
    return table[[*_COLUMNS, "lifetime_s", "change"]]


def _joined(atom: str, parts: dict[str, pd.DataFrame]) -> pd.DataFrame:
    kinds = [part.assign(atom=atom, kind=kind) for kind, part in parts.items()]
    return pd.concat(kinds, ignore_index=True)
