"""The fates of atoms in a field that changes, if each keeps its quantum numbers.

A state's population falls as exp(-integral of its rates), and the atoms that it loses are shared
between ionization and radiation in the ratio of those two rates. Simpson's rule does the integrals,
in steps that are divided until their error is negligible.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.progress import meter, portion
from starkdecay._physics.field import work
from starkdecay._physics.field.ramp_rates import EXPECTED_FIELDS, Mixture, Ramp, RampRates
from starkdecay._physics.field.resonances import resonances, surely_dissolved

_STEP_ERROR = 3e-7  # what one step may err by, as a share of all the atoms
_GONE = 1e-15  # of a state's atoms, after which it is followed no further
_POINTS_PER_BATCH = 3_000_000  # states times fields of the lattice, each of about 300 bytes
_ELEMENTS_IN_CACHE = 30_000
_AT_ONCE = 1e6  # a step's exponent for a state that has dissolved


class _Steps(NamedTuple):
    """Shares of all the atoms, for each step."""

    ionized: Floats
    radiated: Floats
    error: Floats
    left: Floats  # [state, step], at its end


def mixtures(n: Ints, n1: Ints, m: Ints, share: Floats, ramp: Ramp) -> Iterator[Mixture]:
    """Merge the rows of equal states, and part them into batches that fit in memory.

    The highest shell comes first, since it is the likeliest to need too many steps.
    """
    for shell in np.unique(n)[::-1].tolist():
        rows = n == shell
        keys, back = np.unique(np.abs(m[rows]) * shell + n1[rows], return_inverse=True)
        merged = np.bincount(back, share[rows]).astype(float)
        fields = len(_lattice(shell, ramp, np.array([shell - 1]), np.array([0])))
        for part in work.batches(np.full(len(keys), fields), _POINTS_PER_BATCH):
            yield Mixture(shell, keys[part] % shell, keys[part] // shell, merged[part])


def expected_work(atoms: Mixture, ramp: Ramp) -> tuple[float, float, float]:
    """That of each stage of `fates`: the widths, the photon rates and the steps."""
    n, states, lattice = atoms.n, len(atoms.m), _lattice(atoms.n, ramp, atoms.n1, atoms.m)
    return (
        work.of_widths(n, states, states * len(lattice), lattice[-1]),
        EXPECTED_FIELDS * work.of_lines(atoms.m, np.arange(1, n + 1)),
        work.of_steps(len(ramp.time), states),
    )


def fates(atoms: Mixture, ramp: Ramp, kt: float, width_rate: float) -> Floats:
    """The shares that are left, ionized and radiated at each point of the ramp, as three rows.

    Times are those of the paper's atom, in which a unit of width ionizes at `width_rate`.
    """
    n, n1, m, share = atoms
    shares: Floats = np.zeros((3, len(ramp.time)))
    of_widths, of_photons, of_steps = costs = expected_work(atoms, ramp)
    with meter(sum(costs)) as advance:
        exists = np.isfinite(resonances(n, n1, m, ramp.field[0]).mean_z)
        atoms = Mixture(n, n1[exists], m[exists], share[exists])
        if exists.any() and len(ramp.time) > 1:
            lattice = _lattice(n, ramp, atoms.n1, atoms.m)
            places = ramp.with_crossings(lattice)
            with portion(advance, of_widths):
                rates = RampRates(atoms, ramp, lattice, width_rate)
            with portion(advance, of_photons):
                rates.add_photons(kt)
            with portion(advance, of_steps):
                shares = _changes(atoms.share, places, ramp, rates)
    shares[:2, 0] = atoms.share.sum(), share[~exists].sum()
    shares[1:] = np.cumsum(shares[1:], axis=1)
    return shares


def _lattice(n: int, ramp: Ramp, n1: Ints, m: Ints) -> Floats:
    """The fields at which exact rates may be taken, up to where these states have dissolved.

    They are so close that a width changes by no more than a few times between two.
    """
    low = ramp.field.min()
    high = np.clip(surely_dissolved(n, n1, m).max(), low, ramp.field.max())
    step = min(0.06 / (n + 20), 4e-4 * n) / n**4
    return np.unique(np.linspace(low, high, 9 + int((high - low) / step)))


def _changes(start: Floats, places: Floats, ramp: Ramp, rates: RampRates) -> Floats:
    """What is left at each later point of the ramp, and what each leg has ionized and radiated.

    `start` holds each state's share at the first point, and the first steps end at `places`.
    """
    shares, left, first = np.zeros((3, len(ramp.time))), start.copy(), 0
    with meter(len(places)) as advance:
        while len(live := np.flatnonzero(left > _GONE * start)) and first < len(places) - 1:
            last = first + max(_ELEMENTS_IN_CACHE // len(live), 8)
            finer, steps = _follow(places[first : last + 1], ramp, rates, live, left[live])
            point = np.ceil(finer[1:]).astype(int)
            np.add.at(shares[1:].T, point, np.transpose([steps.ionized, steps.radiated]))
            shares[0, point[point == finer[1:]]] = steps.left.sum(axis=0)[point == finer[1:]]
            left[live] = steps.left[:, -1]
            advance(last - first)
            first = last
    return shares


def _follow(
    places: Floats, ramp: Ramp, rates: RampRates, live: Ints, left: Floats
) -> tuple[Floats, _Steps]:
    """Divide the steps between these places until each is exact enough, and give the new places.

    `live` holds the indices of the states that still have atoms, and `left` their shares.
    """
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
