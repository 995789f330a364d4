"""Which rows of a map of `levels` belong to the same level.

The table has no eigenvectors, and the order of its energies changes wherever two levels cross. So
each level's energy, lifetime and mean m are extrapolated linearly to the next field, and the rows
of that field are assigned to the levels that predict them best (a linear assignment problem).
Where m is conserved, each m is followed alone.

Through a true crossing every prediction holds, and the lines cross. At an avoided crossing the two
levels exchange their properties gradually, and keep their order. One that is much narrower than
the step between two fields cannot be told from a true crossing, and is mostly drawn as one.
"""

from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.progress import meter

_ROUNDING = 1e-6  # a smaller error in a property favours no row
_CURVATURE = 0.03  # of a predicted change: the error to expect of a straight line
# To keep its place in the order of energies counts for a level as an error e² times smaller does.
# So does to keep its label, where that has at least the weight _PURE.
_BONUS, _PURE = 2.0, 0.8
_MERGED = 0.1  # the spread of the energies, as a share of that one step before
_RUN_UP = 4  # steps towards the strongest field, which give the slopes to start from
# An energy that misses by this share of the range, and by this many times the largest predicted
# change, is another level's. That happens where the user has dropped rows.
_FAR_SHARE, _FAR_CHANGES = 0.02, 3


def level_numbers(table: pd.DataFrame, field: str) -> pd.Series:
    """For each row, a number that it shares with the same level in the other fields.

    Levels are followed down from the strongest field, since many are degenerate in the weakest.
    """
    rows = table.sort_values([field, "energy_GHz"], ascending=False)
    properties = _properties(rows)
    place, fields = pd.factorize(rows[field].to_numpy())
    is_pure = rows.get("label_weight", 0) > _PURE
    labels = np.where(is_pure, pd.factorize(rows["label"])[0], np.nan)
    conserved = [name for name in ("m_j", "m_f") if name in rows and rows[name].notna().all()]
    numbers, slopes = np.arange(len(rows)), np.full_like(properties, np.nan)
    with meter(len(rows)) as advance:
        for block in rows.groupby(conserved or np.zeros(len(rows))).indices.values():
            by_field = np.split(block, np.flatnonzero(np.diff(place[block])) + 1)
            for old, new in pairwise(by_field[_RUN_UP:0:-1] + by_field):
                start, end = place[old[0]], place[new[0]]
                if abs(end - start) > 1:  # this m has no row in the fields between
                    continue
                step = fields[end] - fields[start]
                is_alike = labels[old, None] == labels[new]
                i, j = _matches(properties[old], slopes[old] * step, properties[new], is_alike)
                slopes[new[j]] = (properties[new[j]] - properties[old[i]]) / step
                if end > start:
                    numbers[new[j]] = numbers[old[i]]
                    advance(len(new))
    return pd.Series(numbers, rows.index)


def _properties(rows: pd.DataFrame) -> Floats:
    """[row, property]: the energy as a share of its range, the lifetime's logarithm, and mean m."""
    energy = rows["energy_GHz"] / (np.ptp(rows["energy_GHz"]) or 1)
    lifetime = np.log(rows["lifetime_s"].clip(1e-30, 1e30))
    return np.nan_to_num(np.column_stack([energy, lifetime, rows.filter(["mean_m"])]))


def _matches(
    old: Floats, change: Floats, new: Floats, is_alike: NDArray[np.bool_]
) -> tuple[Ints, Ints]:
    """The indices of the old levels that continue, and of the new ones that they become.

    All three are [level, property], in order of energy. `change` is what is predicted of the old
    levels, and NaN for those that have no slope yet. `is_alike` is [old, new], and says
    which have the same label.
    """
    is_unknown = np.isnan(change[:, 0])
    if is_unknown.all() and len(old) == len(new):
        return np.arange(len(old)), np.arange(len(new))
    change = np.nan_to_num(change)
    errors = np.abs((old + change)[:, None] - new)
    # A sum of logarithms needs no weights to compare an energy with a lifetime.
    cost = np.log(errors + _CURVATURE * np.abs(change[:, None]) + _ROUNDING).sum(axis=2)
    # Where the levels merge within one step, as they do towards no field, their order says nothing.
    in_order = np.eye(len(old), len(new)) * (np.ptp(new[:, 0]) > _MERGED * np.ptp(old[:, 0]))
    i, j = linear_sum_assignment(cost - _BONUS * (in_order + is_alike))
    far = max(_FAR_SHARE, _FAR_CHANGES * np.abs(change[:, 0]).max())
    is_near = is_unknown[i] | (errors[i, j, 0] < far)
    return i[is_near], j[is_near]
