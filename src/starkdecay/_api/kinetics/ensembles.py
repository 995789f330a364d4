"""A user's table of states, as the ensemble that atoms start in or that is watched."""

import numpy as np
import pandas as pd

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.warnings import warn
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.regimes.cascades import LevelKind
from starkdecay._tables.inputs import States, StateTable

MOMENT = "magnetic_moment_bohr_magneton"  # a table with this column names levels, not states
_MOST_ORIENTED = 350_000  # which is a little more than every state up to n=100


def state_table(states: States) -> StateTable:
    """A cascade through the states (n, l) in faint fields has n1 too, but its rows are those."""
    if isinstance(states, pd.DataFrame) and {"l", "n1", "mean_time_s"} <= set(states):
        states = states.drop(columns=["n1", "n2", "mu"], errors="ignore")
    return StateTable.of(states)


def ensemble_of(
    table: StateTable,
    weight: Floats,
    limit: int,
    work: str,
    conditions: Conditions,
    reached: int,
    both_signs: bool = True,
) -> Ensemble:
    """The rows with these weights. An n past the `limit` of `work` is refused.

    A row (n, l) stands for all of its m, unless it lies past the shell `reached` by any atom. With
    `both_signs`, a row that gives only |m| is shared between m and -m.
    """
    basis: LevelKind = "spherical"
    if table.is_spherical:
        n, l, m = table.spherical(limit, work)
        if m is None:
            rows = Ensemble.summed(basis, n, l, 0 * n, weight)
            return _with_every_m(rows.within(rows.n <= reached))
        rank = l - np.abs(m)
    else:
        basis, (n, rank, m) = "stark", table.stark(limit, work)
        if MOMENT in table.frame and conditions.magnetic:
            basis = "levels"
        elif MOMENT in table.frame:
            warn("with no magnetic field given, the levels of one are read as Stark states")
    mirrored = weight * (both_signs & ~table.signed) / 2
    n, rank, m = np.hstack([[n, rank, m], [n, rank, -m]])
    return Ensemble.summed(basis, n, rank, m, np.append(weight - mirrored, mirrored))


def _with_every_m(rows: Ensemble) -> Ensemble:
    """From rows with m=0, whose rank is l."""
    count = 2 * rows.rank + 1
    if count.sum() > _MOST_ORIENTED:
        raise ValueError(
            f"these levels (n, l) hold {count.sum():,} states, past the limit of "
            f"{_MOST_ORIENTED:,}: name fewer, or add up the columns of whole shells"
        )
    n, l = rows.n.repeat(count), rows.rank.repeat(count)
    weight = (rows.weight / count).repeat(count)
    m = np.arange(len(n)) - np.repeat(np.cumsum(count) - count, count) - l
    return Ensemble.summed("spherical", n, l - np.abs(m), m, weight)
