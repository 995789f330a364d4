"""Share each state among the levels of its own shell and m, by its squared overlaps."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.metastable import quenched_states
from starkdecay._physics.magnetic.angular import parabolic_states

# For n and |m|: the levels on the states |n l m>, as an orthogonal matrix [l - |m|, level].
LevelStates: TypeAlias = Callable[[int, int], Floats]


def as_levels(ensemble: Ensemble, states: LevelStates) -> Ensemble:
    """Among any levels. An ensemble that names levels is left as it is."""
    if ensemble.basis == "levels":
        return ensemble

    def overlaps(n: int, m: int) -> Floats:
        levels = states(n, m).T
        return (levels @ parabolic_states(n, m) if ensemble.basis == "stark" else levels) ** 2

    return ensemble.shared("levels", overlaps)


def stark_states(quenching: float | None) -> LevelStates:
    """The Stark states, with 2s and 2p0 mixed only as far as `quenching` says."""

    def states(n: int, m: int) -> Floats:
        is_pair = (n, m) == (2, 0)
        if quenching is not None and is_pair:
            return quenched_states(quenching)
        return parabolic_states(n, m)

    return states


def as_stark_states(ensemble: Ensemble, quenching: float | None = None) -> Ensemble:
    """Among those. Of Stark states, only the pair n=2, m=0 may need sharing."""
    if ensemble.basis == "spherical":
        return as_levels(ensemble, stark_states(quenching))
    is_pair = (ensemble.n == 2) & (ensemble.m == 0) & (quenching is not None)
    pair = as_levels(ensemble.within(is_pair), stark_states(quenching))
    return pair.joined(ensemble.within(~is_pair))


def as_spherical_states(ensemble: Ensemble) -> Ensemble:
    """Among the states (n, l, m). Levels are read as Stark states."""
    if ensemble.basis == "spherical":
        return ensemble
    return ensemble.shared("spherical", lambda n, m: np.square(parabolic_states(n, m)))
