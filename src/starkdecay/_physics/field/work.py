"""Batches that bound the memory of a large call, and estimates of its work for the progress bar.

The unit of work is one final state: solving it, and finding the dipoles to it. That takes about
0.1 ms at any n, and a few times more if the state ionizes. The other costs are measured in it.
"""

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, Real, Whole, grouped

_POINT = 1 / 30  # the work of interpolating one state in one field
_TUNNELLING_STATE = 4.0  # of solving one of n=30 for its width
_STEP = 1 / 150  # of following one through a step of a ramp
_SERIES_FIELD = 0.1  # n^4 F, up to which the series serves for most states
WIDTHS_PER_STATE = 14  # that are typically solved to interpolate its curve


def batches(costs: Numbers, most: float) -> list[Ints]:
    """Split the indices into runs. A run costs less than `most`, apart from its first item."""
    return grouped(np.cumsum(costs) // most)


def final_states(m: Ints, shells: Ints) -> tuple[Ints, Ints]:
    """Each |m'| that a photon reaches from these |m|, and how many states the shells have of it."""
    orders = np.unique(np.abs(np.unique(m)[:, None] + [-1, 0, 1]))
    orders = orders[orders < shells.max(initial=0)]
    return orders, np.maximum(shells - orders[:, None], 0).sum(axis=1)


def of_lines(m: Ints, shells: Ints) -> int:
    """The work of the lines from states with these |m| to `shells`, in one field."""
    return int(final_states(m, shells)[1].sum())


def of_resonances(n: Whole, field: Real) -> Floats:
    """The work of solving each of these states. The series is quick, and serves in weak fields."""
    return np.where(field > _SERIES_FIELD / n**4.0, _TUNNELLING_STATE * (n + 30) / 60, _POINT)


def of_widths(n: int, states: int, points: int, strongest: float) -> float:
    """The work of interpolating the widths of states at so many points in all, up to a field."""
    return _POINT * points + min(points, WIDTHS_PER_STATE * states) * float(
        of_resonances(n, strongest)
    )


def of_steps(steps: int, states: int) -> float:
    """The work of following so many states through so many steps of a ramp."""
    return _STEP * steps * states
