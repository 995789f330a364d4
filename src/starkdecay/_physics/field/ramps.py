"""The fates of atoms in a field that changes, if each keeps its quantum numbers."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._physics.field.ramp_rates import Ramp, RampRates
from starkdecay._physics.field.resonances import resonances, surely_dissolved

_STEP_ERROR = 3e-7  # what one step may err by, as a share of all the atoms
_GONE = 1e-15  # of a state's atoms, after which it is followed no further
_ELEMENTS_PER_BATCH = 30_000
_AT_ONCE = 1e6  # a step's exponent for a state that has dissolved


class Mixture(NamedTuple):
    """Distinct states of one shell, with m >= 0."""

    n: int
    n1: Ints
    m: Ints
    share: Floats


class _Steps(NamedTuple):
    """Shares of all the atoms, for each step."""

    ionized: Floats
    radiated: Floats
    error: Floats
    left: Floats  # [state, step], at its end


def fates(
    atoms: Mixture, ramp: Ramp, kt: float, width_rate: float, advance: Callable[[float], object]
) -> Floats:
    """The shares that are left, ionized and radiated at each point of the ramp, as three rows.

    Times are those of the paper's atom, in which a unit of width ionizes at `width_rate`.
    `advance` is told of progress, in parts that sum to 1.
    """
    n, n1, m, share = atoms
    there = np.isfinite(resonances(n, n1, m, ramp.field[0]).mean_z)
    n1, m, left = n1[there], m[there], share[there]
    shares = np.zeros((3, len(ramp.time)))
    shares[:2, 0] = left.sum(), share[~there].sum()
    if len(left) and len(ramp.time) > 1:
        lattice = _lattice(n, ramp.field, float(surely_dissolved(n, n1, m).max()))
        places = ramp.with_crossings(lattice)
        rates = RampRates(n, n1, m, left, ramp, lattice, width_rate)
        advance(0.3)
        rates.add_photons(kt)
        advance(0.5)
        start = 0
        while len(live := np.flatnonzero(left > _GONE * share[there])) and start < len(places) - 1:
            end = start + max(_ELEMENTS_PER_BATCH // len(live), 8)
            finer, steps = _follow(places[start : end + 1], ramp, rates, live, left[live])
            point = np.ceil(finer[1:]).astype(int)
            np.add.at(shares[1:].T, point, np.transpose([steps.ionized, steps.radiated]))
            shares[0, point[point == finer[1:]]] = steps.left.sum(axis=0)[point == finer[1:]]
            left[live] = steps.left[:, -1]
            advance(0.2 * (min(end, len(places)) - start) / len(places))
            start = end
    shares[1:] = np.cumsum(shares[1:], axis=1)
    return shares


def _lattice(n: int, field: Floats, strongest: float) -> Floats:
    """Fields so close that a width changes by no more than a few times between two."""
    low, high = field.min(), min(field.max(), strongest)
    step = min(0.06 / (n + 20), 4e-4 * n) / n**4
    return np.unique(np.linspace(low, high, 9 + int((high - low) / step)))


def _follow(
    places: Floats, ramp: Ramp, rates: RampRates, live: Ints, left: Floats
) -> tuple[Floats, _Steps]:
    """Divide the steps between these places along the ramp until each is exact enough."""
    while True:
        steps = _steps(places, ramp, rates, live, left)
        rough = np.flatnonzero(steps.error > _STEP_ERROR)
        inner = places[rough] + np.outer([0.25, 0.5, 0.75], np.diff(places)[rough])
        if len(finer := np.union1d(places, inner)) == len(places):
            return places, steps
        places = finer


def _steps(places: Floats, ramp: Ramp, rates: RampRates, live: Ints, left: Floats) -> _Steps:
    """Simpson's rule gives each rate's integral, and their ratio shares out the atoms lost."""
    time, field = ramp.at(places)
    both = rates.at(live, np.append(field, (field[1:] + field[:-1]) / 2))
    ends, middle = both[..., : len(places)], both[..., len(places) :]
    ionizing, radiating = (ends[..., 1:] + 4 * middle + ends[..., :-1]) * np.diff(time) / 6
    dissolved = np.isnan(ionizing)
    ionizing[dissolved], radiating[dissolved] = _AT_ONCE, 0
    exponent = ionizing + radiating
    after = left[:, None] * np.exp(-np.cumsum(exponent, axis=1))
    lost = np.hstack([left[:, None], after[:, :-1]]) * -np.expm1(-exponent)

    # More are lost early in a step than late, which counts if the ratio changes within it.
    size = exponent + 1e-4
    centroid = 1 / size - 0.5 + np.exp(-size) / np.expm1(-size)
    trend = np.nan_to_num(np.diff(ends[0] / (ends.sum(axis=0) + 1e-300), axis=1))
    ratio = np.clip(ionizing / (exponent + 1e-300) + centroid * trend, 0, 1)
    # Simpson's rule errs so much for a rate that grows exponentially.
    growth = np.nan_to_num(np.diff(np.log(ends[0] + 1e-300), axis=1))
    error = lost * np.abs(centroid * trend) + after * ionizing * np.clip(growth, -9, 9) ** 4 / 2880
    return _Steps((lost * ratio).sum(0), (lost * (1 - ratio)).sum(0), error.sum(0), after)
