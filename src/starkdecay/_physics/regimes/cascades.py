"""Which levels a cascade runs through, which conditions they leave out, and how it is solved.

The choice follows the table in docs/populations.md:

1. A condition that changes no rate by `NEGLIGIBLE` is left out.
2. The levels of the magnetic field serve within their reach, and Stark states elsewhere.
3. Atoms that start in the states (n, l) stay among those while that is the smaller error.
4. The call is refused only if a strong magnetic field leaves nothing of the model.
"""

import math
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from starkdecay._core.arrays import Ints
from starkdecay._core.conditions import Conditions
from starkdecay._physics.magnetic.reach import (
    MAX_MAGNETIC_N,
    highest_met,
    in_reach,
    strongest_magnetic,
)
from starkdecay._physics.regimes import Choice
from starkdecay._physics.regimes import cascade_errors as errors
from starkdecay._physics.regimes import cascade_reasons as reasons
from starkdecay._physics.thresholds import NEGLIGIBLE, RATE_TOLERANCE

# Stark states, the states (n, l, m), or the levels of a magnetic field.
LevelKind: TypeAlias = Literal["stark", "spherical", "levels"]
States: TypeAlias = tuple[Ints, Ints, Ints]  # n; n1, or l - |m|, or the order in energy; and m

MAX_ELECTRIC_N = 40  # for the exact dipoles between all the Stark states
MAX_SWEPT_N = 60  # past it, sampling Stark states is much the quicker way to `evolve`
# Once the Stark shifts are so many times the fine structure, spin changes no rate by 1%.
OVERWHELMING = 30
_LASTING_FIELD = 0.15  # n^4 F, below which no state of a shell has dissolved
_THERMAL_REACH = 6  # in kT above the highest initial shell
_WEAK_MIXING = math.sqrt(NEGLIGIBLE)  # of amplitudes


class CascadeModel(NamedTuple):
    """What the rate equations are made of."""

    kind: LevelKind
    conditions: Conditions  # the call's own, with 0 for each that is left out
    exact_top: int  # the highest shell with its true rates in the fields; 0 if there is none

    @property
    def has_2s(self) -> bool:
        """Only the paper's limit lacks it, in which Stark states need no field."""
        return self.kind != "stark" or bool(self.conditions.field)

    def is_sampled(self, top: int) -> bool:
        """Whether `evolve` samples, for atoms that start in shells up to `top`."""
        return bool(self.conditions.kt) or (self.kind == "stark" and top > MAX_SWEPT_N)


def choose_model(kind: LevelKind, start: States, given: Conditions) -> Choice[CascadeModel]:
    """For atoms that start in these states, which are of this kind."""
    top = int(start[0].max())
    if errors.thermal_error(top, given) < NEGLIGIBLE:
        given = replace(given, kt=0.0)
    choice = _in_fields(kind, start, given)
    if kind == "spherical" and (own := _spherical(start, given)).error < choice.error + NEGLIGIBLE:
        choice = own
    if choice.model.kind != "levels" and errors.magnetic_error(top, given) > RATE_TOLERANCE:
        is_past = given.magnetic > strongest_magnetic(top, given.species)
        if is_past or (_mixing(choice.model.kind, start, given) >= 1):
            raise ValueError(reasons.beyond_reach(top, given))
    return choice


def is_magnetic_negligible(top: int, conditions: Conditions) -> bool:
    """Whether the magnetic field is left out for all Stark states up to the shell `top`.

    That is so in any electric field if it is so in the paper's limit, where they mix most easily.
    """
    states = np.array([top]), np.array([0]), np.array([0])
    return not _in_fields("stark", states, conditions).model.conditions.magnetic


def _in_fields(kind: LevelKind, start: States, given: Conditions) -> Choice[CascadeModel]:
    """Stark states or the levels of the magnetic field, whatever the atoms start in."""
    top = int(start[0].max())
    electric = replace(given, magnetic=0.0)
    is_papers_limit = kind != "spherical" and _is_papers_limit(start, given)
    if is_papers_limit:
        electric = replace(electric, field=0.0)
    floor = OVERWHELMING * errors.fine_structure(start[0], given) * is_papers_limit
    mixing = float(errors.stark_mixing_error(start[0], start[2], given, floor).max())
    # The paper's limit has no 2s, so it also ends where the magnetic field starts to move 2s.
    moves_2s = is_papers_limit and given.magnetic / 2 > _WEAK_MIXING * errors.lamb_shift(given)
    error = mixing + errors.magnetic_error(top, given)
    if error < NEGLIGIBLE and not moves_2s:
        return _stark(kind, start, electric, 0)
    # Warm Stark states are far quicker to sample, and are only held to the wider tolerance.
    is_slight = given.kt and electric.field and error < RATE_TOLERANCE / 3
    if in_reach(top, given.species, given.field, given.magnetic) and not is_slight:
        return _magnetic(kind, start, given)
    return _stark(kind, start, replace(electric, magnetic=given.magnetic), mixing)


def _is_papers_limit(start: States, given: Conditions) -> bool:
    """Whether the electric field changes no Stark state's rate, and would hardly quench 2s."""
    is_quenched = errors.quenching_error(given, errors.lamb_shift(given)) > RATE_TOLERANCE
    return not is_quenched and errors.drift_error(*start, given).max() < NEGLIGIBLE


def _spherical(start: States, given: Conditions) -> Choice[CascadeModel]:
    n, top = start[0], int(start[0].max())
    mixing = _mixing("spherical", start, given)
    # The drift is that of the Stark state with the largest dipole.
    shifts = errors.magnetic_error(top, given) + errors.drift_error(n, 0 * n, start[2], given).max()
    model = CascadeModel("spherical", replace(given, field=0.0, magnetic=0.0), 0)
    return Choice(model, mixing + shifts, reasons.mixed_l(top, given, mixing, shifts))


def _stark(
    kind: LevelKind, start: States, conditions: Conditions, mixing: float
) -> Choice[CascadeModel]:
    """`mixing` is the error from the magnetic field's mixing of the Stark states."""
    n, rank, m = start
    top, exact_top = int(n.max()), 0
    drift = float(errors.drift_error(n, rank * (kind != "spherical"), m, conditions).max())
    zeeman = errors.zeeman_error(top, conditions)
    # Sampling with the rates of zero field is much quicker, and so serves while it is good.
    is_wanted = drift + zeeman > RATE_TOLERANCE or not conditions.kt
    if conditions.field and top <= MAX_ELECTRIC_N and is_wanted:
        lasting = int(_LASTING_FIELD**0.25 / conditions.field**0.25)
        exact_top = max(top, min(_highest_reached(top, conditions), lasting, MAX_ELECTRIC_N))
        drift = zeeman = 0
    magnetic = mixing + zeeman + errors.compression_error(top, conditions)
    spin = errors.spin_error(n, m, conditions) * (kind == "spherical")
    reason = reasons.joined(
        reasons.zero_field_rates(top, conditions, drift, MAX_ELECTRIC_N),
        reasons.mixed_stark_states(top, conditions, magnetic, mixing),
        reasons.fine_structure(n, m, spin),
    )
    model = CascadeModel("stark", conditions, exact_top)
    return Choice(model, drift + magnetic + float(spin.max()), reason)


def _magnetic(kind: LevelKind, start: States, given: Conditions) -> Choice[CascadeModel]:
    n, rank, m = start
    top, species = int(n.max()), given.species
    # The lowest levels of small |m| are pairs of opposite parity, which only spin holds apart.
    # Without it the least electric field would mix them, so one that spin resists is left out.
    coupling, gap = 1.5 * top**2 * given.field, float(errors.fine_structure(top, given)) / top
    spacing = float(errors.diamagnetic_spread(top, 0, given)) / top
    is_kept = coupling > max(_WEAK_MIXING * gap, min(gap, _WEAK_MIXING * spacing))
    conditions = given if is_kept else replace(given, field=0.0)

    shells = range(min(_highest_reached(top, conditions), MAX_MAGNETIC_N), top - 1, -1)
    reach = next(k for k in shells if in_reach(k, species, conditions.field, given.magnetic))
    exact_top = max(reach, highest_met(top, species, conditions.field, given.magnetic))
    spin = errors.spin_error(n, m, conditions)
    if kind == "spherical" and not conditions.field:
        spin *= errors.has_like_parity(n, rank + np.abs(m), m)
    reason = reasons.fine_structure(n, m, spin) or reasons.parity_pairs(n, m, given, coupling / gap)
    return Choice(CascadeModel("levels", conditions, exact_top), float(spin.max()), reason)


def _mixing(kind: LevelKind, start: States, given: Conditions) -> float:
    """The error from the fields' mixing of these states, if they are taken for the levels."""
    n, rank, m = start
    if kind == "spherical":
        return float(errors.l_mixing_error(n, rank + np.abs(m), m, given).max())
    return float(errors.stark_mixing_error(n, m, given).max())


def _highest_reached(top: int, conditions: Conditions) -> int:
    """The shell that blackbody radiation lifts few atoms past, on their way down from `top`."""
    if not conditions.kt:
        return top
    inverse_square = max(1 / top**2 - 2 * _THERMAL_REACH * conditions.kt, 1 / (2 * top + 4) ** 2)
    return max(round(inverse_square**-0.5), top + 2)
