"""`ionization_field`: the field in which a state ionizes at a given rate, by root finding."""

from typing import Any

import numpy as np

from starkdecay._api.boundary import public
from starkdecay._api.results import remember_rows, with_columns
from starkdecay._api.validity import warn_of_atom
from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.atom import Atom
from starkdecay._core.conditions import Conditions
from starkdecay._core.numbers import real_number
from starkdecay._core.progress import meter, portion
from starkdecay._core.state import State, as_arrays
from starkdecay._physics.classical import phase_curves
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.field import work
from starkdecay._physics.field.resonances import BROADEST, field_of_width
from starkdecay._tables.conditions import groups
from starkdecay._tables.inputs import States, StateTable

_BASIS_PER_BATCH = {"quantum": 50_000, "classical": 2_000_000}


@public
def ionization_field(
    state: States,
    rate_per_s: float | str = 1e6,
    method: str = "quantum",
    *,
    atom: Atom | str | None = None,
) -> Any:
    """The field, in V/cm, in which a state ionizes at a given rate.

    Parameters
    ----------
    state : State, DataFrame or path
        One state, or a table as for `lifetimes`.
    rate_per_s : float or str
        From 1e-6/s up to the rate at which the state dissolves.
    method : {"quantum", "classical"}
        "classical" gives the threshold past which the state's torus does not exist, whatever the
        rate.
    atom : str or Atom, optional
        As for `lifetime`.

    Returns
    -------
    float or DataFrame
        For a table, a copy with the column ionization_field_V_per_cm at its end.

    Warns
    -----
    RangeWarning
        If relativity matters.

    Examples
    --------
    >>> round(sd.ionization_field(sd.State(n=20, n1=0, m=0)))
    3325
    >>> table = sd.ionization_field(sd.states(n=20, k=[-19, 19]), "1/us")
    >>> table["ionization_field_V_per_cm"].round().tolist()
    [3325.0, 6737.0]
    """
    check_method(method)
    rate = real_number("rate_per_s", rate_per_s, "1/s", low=1e-6)
    if isinstance(state, State):
        conditions = Conditions.of("H_inf" if atom is None else atom)
        return float(_fields(*as_arrays(state), rate, method, conditions)[0])
    source = StateTable.of(state)
    n, n1, m = source.stark(work="ionization_field")
    row_conditions = source.conditions("ionization_field", atom=atom)
    volts = np.empty(len(n))
    with meter(len(n)) as advance:
        for setting, rows in groups(row_conditions, len(n)):
            conditions = Conditions.of(setting.get("atom", "H_inf"))
            with portion(advance, len(rows)):
                volts[rows] = _fields(n[rows], n1[rows], m[rows], rate, method, conditions)
    table = with_columns(source.frame, ionization_field_V_per_cm=volts).assign(**source.units)
    more = {"method": method, "rate_per_s": rate if method == "quantum" else None}
    return remember_rows(table, "ionization_field", row_conditions, {"atom": "H_inf"}, **more)


def check_method(method: str) -> None:
    if method not in ("quantum", "classical"):
        raise ValueError(f"method must be one of quantum, classical here, not {method!r}")


def _fields(n: Ints, n1: Ints, m: Ints, rate: float, method: str, conditions: Conditions) -> Floats:
    """The ionization field of each state in V/cm, for a `rate` per second."""
    scales, top = conditions.scales, int(n.max())
    warn_of_atom(conditions)
    if method == "quantum" and rate > (fastest := BROADEST / top**3 / scales.time_s):
        raise ValueError(
            f"rate_per_s must be below {fastest:.3g}, at which a state of n={top} dissolves, "
            f"not {rate:g}"
        )
    shape = (top + 1, top, top)
    keys, back = np.unique(np.ravel_multi_index((n, n1, np.abs(m)), shape), return_inverse=True)
    distinct = np.array(np.unravel_index(keys, shape))
    fields, costs = np.empty(len(keys)), distinct[0] + 30  # about the size of each basis
    with meter(costs.sum()) as advance:
        for part in work.batches(costs, _BASIS_PER_BATCH[method]):
            n, n1, m = distinct[:, part]
            if method == "quantum":
                fields[part] = field_of_width(n, n1, m, rate * scales.time_s)
            else:
                fields[part] = phase_curves.threshold(Actions.quantized(n, n1, m))
            advance(costs[part].sum())
    return fields[back] * scales.field_v_per_cm
