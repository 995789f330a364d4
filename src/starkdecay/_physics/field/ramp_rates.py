"""The rates along a ramp, from as few exact ones as the atoms' fates need.

A rate matters only in the fields where its state lingers. So the error of each interpolated rate
is weighted by the time that atoms spend there, and exact rates are added where that is largest.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from starkdecay._core.arrays import Floats, Ints, Numbers
from starkdecay._core.progress import meter, portion
from starkdecay._physics.field import work
from starkdecay._physics.field.curves import Curves, Estimate, refine
from starkdecay._physics.field.rates import photon_rates
from starkdecay._physics.field.resonances import resonances

_TOLERANCE = 2e-5  # that each of the two rates may add to a share's error
_NODES = 6  # of each polynomial
EXPECTED_FIELDS = 6  # in which photon rates are usually solved, for the progress bar
_MOST_STEPS = 5_000_000
_TAIL = 1e-4  # moves a rate by about 1e-6
_FEW_ATOMS = 1e-7  # of a state's atoms


class Mixture(NamedTuple):
    """Distinct states of one shell, with m >= 0."""

    n: int
    n1: Ints
    m: Ints
    share: Floats  # of all the atoms, as the ramp starts


class Ramp(NamedTuple):
    """A field that is linear between its points. A place along the ramp is a fractional index."""

    time: Floats  # in seconds for the paper's atom
    field: Floats  # in atomic units

    def at(self, places: Floats) -> "Ramp":
        points = np.arange(len(self.time))
        return Ramp(np.interp(places, points, self.time), np.interp(places, points, self.field))

    def with_crossings(self, lattice: Floats) -> Floats:
        """The places of the points, and of wherever the field passes a node or a midpoint."""
        levels = np.linspace(lattice[0], lattice[-1], 2 * len(lattice) - 1)
        low, high = np.sort([self.field[:-1], self.field[1:]], axis=0)
        first = np.searchsorted(levels, low, side="right")
        count = np.maximum(np.searchsorted(levels, high) - first, 0)
        if count.sum() > _MOST_STEPS:
            raise ValueError(
                f"the field rises and falls too often: this ramp needs {count.sum():,} steps, "
                f"past the limit of {_MOST_STEPS:,}. Give fewer of its cycles in one call"
            )
        leg = np.repeat(np.arange(len(count)), count)
        level = levels[np.arange(len(leg)) + (first + count - np.cumsum(count))[leg]]
        crossings = leg + (level - self.field[leg]) / np.diff(self.field)[leg]
        return np.union1d(np.arange(len(self.time)), crossings)


class RampRates:
    """The interpolated rates of a mixture's states, per second for the paper's atom.

    Exact rates are taken only at fields of the `lattice`, and a unit of width ionizes at
    `width_rate`. The widths are fitted at once, and the photon rates by `add_photons`.
    """

    def __init__(self, atoms: Mixture, ramp: Ramp, lattice: Floats, width_rate: float) -> None:
        self._n, self._n1, self._m, share = atoms
        self._share, self._lattice, self._width_rate = share[:, None], lattice, width_rate
        self._log_width, self._photons = Curves(_NODES), Curves(_NODES)
        # Mixtures share the tolerance by weight, so a faint one is no more work than a bright one.
        self._tolerance = _TOLERANCE * share.sum()

        # A cell holds the fields nearest to one node. These are the times spent in each: in all,
        # while no field has yet been higher, and while none has yet been lower.
        time, field = ramp.at(ramp.with_crossings(lattice))
        middles = (lattice[1:] + lattice[:-1]) / 2
        cell, span = np.searchsorted(middles, (field[1:] + field[:-1]) / 2), np.diff(time)
        records = (cell == np.maximum.accumulate(cell), cell == np.minimum.accumulate(cell))
        dwell, self._rising, self._falling = (
            np.bincount(cell, span * counts, len(lattice)) for counts in (1, *records)
        )
        # Atoms near a node are not on it, so the errors on either side must count too.
        self._dwell = sliding_window_view(np.pad(dwell, 1), 3).max(axis=1)
        least_width = _FEW_ATOMS / (width_rate * float(np.ptp(time)) + 1e-100)
        self._ionization = self._fit_widths(least_width)

    def at(self, states: Ints, field: Floats) -> Floats:
        """Ionization, which is NaN once dissolved, and the other rates, as [2, state, field]."""
        curve, x = self._points(states, field)
        ionization = self._rate(self._log_width(curve, x).value)
        photons = np.fmax(self._photons(curve, x).value, 0)
        return np.reshape([ionization, photons], (2, len(states), -1))

    def add_photons(self, kt: float) -> None:
        """Fit the photon rates one field at a time, since the states share most of its work."""
        reached = self._reached(self._ionization) * np.isfinite(self._ionization)
        state, cell = np.nonzero(reached > _FEW_ATOMS)
        x, ionization = self._lattice * self._n**4, self._ionization[state, cell]
        totals = self._ionization.copy()
        distance = np.ones(len(x))  # from the nearest field that has been used
        with meter(min(EXPECTED_FIELDS, len(x))) as advance:
            while distance.any():
                rate = self._photons(state, x[cell])
                totals[state, cell] = total = np.fmax(rate.value - rate.error, 0) + ionization
                weight = (self._share * self._reached(totals))[state, cell]
                errors = np.bincount(cell, weight * self._loss(rate.error, total, cell), len(x))
                if errors.sum() <= self._tolerance:
                    return
                best = np.argmax(errors * distance if distance.min() == 0 else errors > 0)
                there = state[cell == best]
                numbers = (self._n, self._n1[there], self._m[there])
                with portion(advance, 1):
                    rates = photon_rates(*numbers, self._lattice[best], kt, _TAIL)
                self._photons.add(there, x[best] + 0.0 * there, np.add(*rates))
                distance = np.minimum(distance, np.abs(x - x[best]))

    def _fit_widths(self, least_width: float) -> Floats:
        """Fit the widths, and give the rates of ionization as [state, field of the lattice]."""
        state, x = self._points(np.arange(len(self._m)), self._lattice)
        cell, shape = np.arange(len(x)) % len(self._lattice), (len(self._m), -1)

        def solve(rows: Ints) -> list[Floats]:
            numbers = (self._n, self._n1[state[rows]], self._m[state[rows]])
            with np.errstate(divide="ignore"), portion(advance, len(rows)):
                return [np.log(resonances(*numbers, self._lattice[cell[rows]], least_width).width)]

        def rough(log_width: Estimate) -> Numbers:
            # At the edge of a stretch the value is an upper bound, so it errs by at most itself.
            rate, spread = self._rate(log_width.value), np.nan_to_num(log_width.error, posinf=1)
            error = self._rate(log_width.value + spread) - self._rate(log_width.value - spread)
            loss = np.where(np.isnan(rate), spread > 0, self._loss(error / 2, rate, cell))
            errors = (self._share * self._reached(rate.reshape(shape))).ravel() * loss
            ordered = np.sort(errors[errors > 0])
            return errors > ordered[np.cumsum(ordered) <= self._tolerance].max(initial=0)

        # No extrapolation can tell that a state has dissolved, so the strongest field is a node.
        top = np.flatnonzero(cell == cell[-1])
        with meter(min(len(x), work.WIDTHS_PER_STATE * len(top))) as advance:
            self._log_width.add(state[top], x[top], *solve(top))
            return self._rate(*refine([self._log_width], state, x, solve, rough)).reshape(shape)

    def _rate(self, log_width: Floats) -> Floats:
        """The rate of ionization, capped because a polynomial may be wild where no atom goes."""
        return np.exp(np.minimum(log_width, 0)) * self._width_rate

    def _reached(self, rates: Floats) -> Floats:
        """A bound on the share of each state that lasts to within a step of each lattice field.

        `rates` and the result are [state, field of the lattice].
        """
        rate, exponent = np.nan_to_num(rates, nan=1e100), np.zeros(rates.shape)
        exponent[:, 2:] += np.cumsum(rate * self._rising, axis=1)[:, :-2]
        exponent[:, :-2] += np.cumsum((rate * self._falling)[:, ::-1], axis=1)[:, -3::-1]
        return np.exp(-exponent)

    def _loss(self, error: Floats, rate: Floats, cell: Ints) -> Floats:
        """Of the atoms that reach each cell, the share whose fate the rate's error may change."""
        return np.minimum(np.minimum(error, 1e100) / (rate + 1 / (self._dwell[cell] + 1e-100)), 1)

    def _points(self, states: Ints, field: Floats) -> tuple[Ints, Floats]:
        """The curve and the x = n^4 F of each state in each field."""
        return np.repeat(states, len(field)), np.tile(field * self._n**4, len(states))
