"""Adaptive interpolation of smooth functions of the field, with one curve for each state.

A value comes from Newton's polynomial through the nearest nodes, and its error from that
polynomial's last term. `refine` adds nodes by bisection until every error is small enough.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers


class Estimate(NamedTuple):
    """Interpolated values, as flat arrays over the points."""

    value: Floats
    error: Floats
    interval: Ints  # a label shared by all the points of a curve between the same two nodes


class Curves:
    """Many curves, each known at nodes of its own and interpolated through the nearest `points`.

    A curve may start with a stretch of -inf, as the logarithm of a width that is 0 does. It may end
    with a stretch of NaN, where its state has dissolved. A point at the edge of such a stretch has
    an infinite error, and the value of the node above it, or NaN if there is none.
    """

    def __init__(self, points: int) -> None:
        self._points = points
        self._keys = np.zeros(0, complex)  # curve + i x, which sorts by curve and then by x
        self._values: Floats = np.zeros(0)

    def add(self, curve: Ints, x: Floats, values: Floats) -> None:
        """Add nodes, each given by the number of its curve, its x and its value."""
        self._keys, order = np.unique(np.append(self._keys, curve + 1j * x), return_index=True)
        self._values = np.append(self._values, values)[order]

    def __call__(self, curve: Ints, x: Floats) -> Estimate:
        """Interpolate at these points. A curve with no node gives NaN and an infinite error."""
        keys = np.concatenate([[-1], self._keys, [np.inf]])
        values = np.pad(self._values, 1, constant_values=np.nan)
        above = np.searchsorted(keys, curve + 1j * x)
        has_below, has_above = keys.real[above - 1] == curve, keys.real[above] == curve
        low = np.where(has_below, values[above - 1], np.where(has_above, values[above], np.nan))
        high = np.where(has_above, values[above], np.where(np.isfinite(low), low, np.nan))

        vanishes, dissolved = np.isneginf(high), np.isnan(low) & has_below
        known = vanishes | dissolved | (has_above & (keys.imag[above] == x))
        error, interval = np.where(known, 0.0, np.inf), above + curve
        if (smooth := np.isfinite(low + high) & ~known).any():
            high[smooth], error[smooth] = self._polynomial(
                curve[smooth], x[smooth], interval[smooth]
            )
        return Estimate(high, error, interval)

    def _polynomial(self, curve: Ints, x: Floats, interval: Ints) -> tuple[Floats, Floats]:
        """Newton's form, from the nearest node outward. Its last term stands for the error."""
        keys, values = (a[np.isfinite(self._values)] for a in (self._keys, self._values))
        sample = np.full(interval.max() + 1, -1)
        sample[interval] = np.arange(len(interval))
        interval, sample = np.cumsum(sample >= 0)[interval] - 1, sample[sample >= 0]
        first, end = np.searchsorted(keys.real, [curve[sample], curve[sample] + 1])
        above = np.searchsorted(keys, curve[sample] + 1j * x[sample])
        count, step = np.minimum(end - first, self._points), np.arange(self._points)[:, None]
        window = np.clip(above - count // 2, first, end - count) + step
        distance = np.where(step < count, np.abs(window - above + 0.6), np.inf)
        window = np.minimum(np.take_along_axis(window, distance.argsort(axis=0), axis=0), end - 1)

        nodes, table = keys.imag[window], values[window]
        for order in range(1, self._points):
            spans = np.where(step[order:] < count, nodes[order:] - nodes[order - 1], np.inf)
            table[order:] = (table[order:] - table[order - 1]) / spans
        # The term before counts a little too, in case the last one vanishes by chance.
        shares = np.abs(table) * ((step == count - 1) + 0.1 * (step == count - 2))
        value, error = np.zeros((2, len(x)))
        for node, coefficient, share in zip(nodes[::-1], table[::-1], shares[::-1], strict=True):
            offset = x - node[interval]
            value = value * offset + coefficient[interval]
            error = error * np.abs(offset) + share[interval]
        return value, error


def refine(
    curves: Sequence[Curves],
    curve: Ints,
    x: Floats,
    evaluate: Callable[[Ints], Sequence[Floats]],
    failing: Callable[..., Numbers],
    halvings: int = 1,
    together: bool = False,
) -> list[Floats]:
    """Give each quantity's values at the distinct points (`curve`, `x`), from few exact ones.

    `curves` has one `Curves` for each quantity. `evaluate` takes the indices of some points and
    gives each quantity's exact values there. `failing` takes an `Estimate` of each quantity and
    says which points are not yet good enough.

    An interval with a failing point is halved `halvings` times over, at the same x for every curve.
    If `together`, an x that one curve needs is evaluated for all of them.
    """
    distinct, place = np.unique(x, return_inverse=True)
    # A point ranks by the coarsest binary fraction of the range between it and the one before.
    ticks = ((distinct - distinct[0]) / (np.ptp(distinct) or 1) * 2.0**61 * 0.999).astype(np.int64)
    rank = np.append(62, np.frexp(ticks[1:] ^ ticks[:-1])[1])[place]
    waiting = np.ones(len(x), bool)
    while True:
        estimates = [quantity(curve, x) for quantity in curves]
        bad = waiting & (failing(*estimates) if not waiting.all() else True)
        if not bad.any():
            return [estimate.value for estimate in estimates]
        interval = estimates[0].interval
        best = np.zeros(interval.max() + 1, np.int64)
        np.maximum.at(best, interval[waiting], rank[waiting])
        chosen = waiting & np.isin(interval, interval[bad]) & (rank > best[interval] - halvings)
        rows = np.flatnonzero(waiting & np.isin(place, place[chosen]) if together else chosen)
        for quantity, values in zip(curves, evaluate(rows), strict=True):
            quantity.add(curve[rows], x[rows], values)
        waiting[rows] = False
