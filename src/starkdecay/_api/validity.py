"""What the numbers of a call leave out. Each function adds its reasons to the one RangeWarning.

Quantum numbers and fields broadcast, and may be a million rows. `fields`, in V/cm, gives each row
a field of its own in place of that of the conditions. The estimates are in _physics/regimes/; this
module picks the few rows that are worth a line.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, Real, Whole
from starkdecay._core.atom import Atom
from starkdecay._core.conditions import Conditions
from starkdecay._core.state import State
from starkdecay._core.warnings import warn, warn_of_range
from starkdecay._physics.regimes import spin
from starkdecay._physics.regimes.lifetimes import fragility, ionization_warning
from starkdecay._physics.regimes.weak_fields import is_like_no_field
from starkdecay._physics.thresholds import NO_TUNNELLING_FIELD

_MOST_SHELLS = 3


def warn_of_unnamed_atom() -> None:
    """For spectral lines of the default atom. It is no RangeWarning: they are right for H_inf."""
    warn(
        "no atom was named, so these lines are those of H_inf, whose nucleus is fixed: hydrogen's "
        "wavelengths are 0.054% longer. Name an atom, such as H, or name H_inf to keep these"
    )


def warn_of_spherical(n: int, l: int, conditions: Conditions, seconds: Real = 0.0) -> None:
    """Every check on a field-free state (n, l)."""
    warn_of_atom(conditions, seconds)
    if not _is_papers_atom(conditions):
        warn_of_range(spin.spherical_warning(n, l, conditions))


def warn_of_atom(conditions: Conditions, seconds: Real = 0.0) -> None:
    """Relativity at a high charge, and the muon's decay within these times."""
    warn_of_range(spin.relativity_warning(conditions.species))
    warn_of_muon(conditions, seconds)


def warn_of_muon(conditions: Conditions, seconds: Real) -> None:
    """The decay of the core, if it matters within these lifetimes or times of observation."""
    warn_of_range(spin.core_decay_warning(conditions.species, seconds))


def warn_of_spin(n: Whole, m: Whole, conditions: Conditions, fields: Real | None = None) -> None:
    """A field too weak to make Stark states, and positronium's annihilation."""
    given = conditions.field_given or fields is not None
    if not given and not conditions.species.is_positronium:
        return
    n, m, field = _rows(conditions, fields, n, np.abs(m))
    if _is_papers_atom(conditions):
        felt = ~is_like_no_field(n, m, field, conditions)
        n, m, field = n[felt], m[felt], field[felt]
    # Of each shell: the row that falls furthest short, and else the one of least |m|.
    rows = _worst_of_each_shell(n, spin.field_deficit(n, m, field, conditions) - 1e-9 * m)
    if conditions.species.is_positronium:  # its m=0 annihilates in any field
        rows = np.union1d(rows, _worst_of_each_shell(n, -m - np.tanh(field) / 2))
    _warn_of_first(
        spin.spin_warning(
            int(n[i]), int(m[i]), replace(conditions, field=field[i]), field_given=given
        )
        for i in rows
    )


def warn_of_ionization(
    n: Whole,
    n1: Whole,
    m: Whole,
    conditions: Conditions,
    fields: Real | None = None,
    *,
    included: bool = True,
) -> None:
    """How fast each shell's most fragile state ionizes, if that rivals its radiation."""
    if fields is None and not conditions.field:
        return
    n, n1, m, field = _rows(conditions, fields, n, n1, m)
    rows = _worst_of_each_shell(n, fragility(n, n1, m, field))[::-1]
    _warn_of_first(
        ionization_warning(State(n[i], n1[i], m[i]), replace(conditions, field=field[i]), included)
        for i in rows[field[rows] * n[rows] ** 4.0 > NO_TUNNELLING_FIELD]
    )


def _is_papers_atom(conditions: Conditions) -> bool:
    """H_inf in no field is the paper's own limit, which is exact by definition."""
    return conditions.atom == Atom()


def _rows(conditions: Conditions, fields: Real | None, *numbers: Whole) -> list[Numbers]:
    """Flat arrays of the numbers, and then of the field in the atom's unit."""
    field = conditions.field if fields is None else fields / conditions.scales.field_v_per_cm
    return [np.ravel(column) for column in np.broadcast_arrays(*numbers, field)]


def _worst_of_each_shell(n: Ints, score: Floats) -> Ints:
    """The first row of the highest score in each shell, from the lowest shell up."""
    highest = np.full(n.max(initial=0) + 1, -np.inf)
    np.maximum.at(highest, n, score.astype(float))
    rows = np.flatnonzero(score == highest[n])
    return rows[np.unique(n[rows], return_index=True)[1]]


def _warn_of_first(reasons: Iterable[str | None]) -> None:
    for reason in islice(filter(None, reasons), _MOST_SHELLS):
        warn_of_range(reason)
