"""A smooth function of both fields at many points, by Chebyshev interpolation.

The function is solved on a grid of nodes. Where the last Chebyshev coefficients pass the allowed
error, the points are divided in two and each half is tried again. Few points are solved singly.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.progress import meter, portion

# Some arrays, each with the error that it may have, which broadcasts to it.
Sample: TypeAlias = list[tuple[Floats, Floats | float]]
# Takes the electric and magnetic fields of some points, and gives a sample for each.
Solve: TypeAlias = Callable[[Floats, Floats], Iterable[Sample]]

_NODES = 13
_TO_COEFFICIENTS = np.linalg.inv(chebvander(chebpts2(_NODES), _NODES - 1))
# Interpolation is tried only where it would save this factor, since it may fail.
_LEAST_GAIN = 2.5


class _Axis(NamedTuple):
    nodes: Floats
    weights: Floats  # [point, node]
    tail: Floats  # takes the values at the nodes to the last Chebyshev coefficients
    neighbours: Ints  # the nodes [below or above, point]


def interpolated(
    solve: Solve, electric: Floats, magnetic: Floats, kink: float = np.inf
) -> list[Floats]:
    """Each array of the samples, with the points as a new first axis.

    Electric fields from `kink` up are interpolated apart from those below it.
    """
    points, back = np.unique(electric + 1j * magnetic, return_inverse=True)
    shapes: list[tuple[int, ...]] = []

    def flat(where: NDArray[np.complex128], served: int) -> Iterator[tuple[Floats, Floats]]:
        samples = iter(solve(where.real, where.imag))
        for _ in where:
            with portion(advance, served / len(where)):
                sample = next(samples)
            shapes[:] = [values.shape for values, _ in sample]
            yield (
                np.concatenate([values.ravel() for values, _ in sample]),
                np.concatenate([np.broadcast_to(e, values.shape).ravel() for values, e in sample]),
            )

    table = np.empty((0, 0))
    sides = np.split(np.arange(len(points)), [np.searchsorted(points.real, kink)])
    with meter(len(points)) as advance:
        for side in filter(len, sides):
            for rows, values in _pieces(flat, points, side):
                if not table.size:
                    table = np.empty((len(points), values.shape[-1]))
                table[rows] = values
    columns = np.split(table, np.cumsum([np.prod(shape) for shape in shapes])[:-1], axis=1)
    return [c[back].reshape(-1, *shape) for c, shape in zip(columns, shapes, strict=True)]


def solves(electric: Floats, magnetic: Floats) -> int:
    """How many points are solved for these fields, if the first polynomial serves."""
    points = len(np.unique(electric + 1j * magnetic))
    nodes = math.prod(min(len(np.unique(fields)), _NODES) for fields in (electric, magnetic))
    return points if points < _LEAST_GAIN * nodes else nodes


def _pieces(
    flat: Callable[[NDArray[np.complex128], int], Iterator[tuple[Floats, Floats]]],
    points: NDArray[np.complex128],
    rows: Ints,
) -> Iterator[tuple[Ints, Floats]]:
    """The values of these rows, a few at a time.

    `flat` solves some points, and is told how many rows that serves, for the progress bar.
    """
    here = points[rows]
    x, y = _axis(here.real), _axis(here.imag)
    if len(rows) < _LEAST_GAIN * len(x.nodes) * len(y.nodes):
        for row, (values, _) in zip(rows[:, None], flat(here, len(rows)), strict=True):
            yield row, values
        return

    samples = zip(*flat((x.nodes[:, None] + 1j * y.nodes).ravel(), len(rows) // 2), strict=True)
    values, allowed = (np.reshape(a, (len(x.nodes), len(y.nodes), -1)) for a in samples)
    error = np.abs(np.tensordot(x.tail, values, 1)).sum(axis=0)
    error = error + np.abs(y.tail @ values).sum(axis=1, keepdims=True)
    passes = (error <= allowed).all(axis=2)
    good = passes[x.neighbours[:, None], y.neighbours].all(axis=(0, 1))
    weights = (x.weights[good, :, None] * y.weights[good, None]).reshape(-1, passes.size)
    yield rows[good], weights @ values.reshape(passes.size, -1)

    rest = rows[~good]
    if len(rest) > len(rows) / 2:
        along = max(points[rest].real, points[rest].imag, key=_roughness)
        lower = along <= (along.min() + along.max()) / 2
        parts = [rest[lower], rest[~lower]] if not lower.all() else np.array_split(rest, 2)
    else:
        parts = [rest]
    for part in filter(len, parts):
        yield from _pieces(flat, points, part)


def _roughness(fields: Floats) -> float:
    """How wide a range is for its distance from zero, if it has points enough to interpolate."""
    return np.ptp(fields) / fields.max() if len(np.unique(fields)) > _NODES else 0.0


def _axis(fields: Floats) -> _Axis:
    nodes, place = np.unique(fields, return_inverse=True)
    if len(nodes) <= _NODES:
        return _Axis(nodes, np.eye(len(nodes))[place], np.zeros((1, len(nodes))), place[None])
    scaled = 2 * (fields - nodes[0]) / np.ptp(nodes) - 1
    above = np.searchsorted(chebpts2(_NODES), scaled).clip(1, _NODES - 1)
    return _Axis(
        nodes[0] + np.ptp(nodes) * (chebpts2(_NODES) + 1) / 2,
        chebvander(scaled, _NODES - 1) @ _TO_COEFFICIENTS,
        _TO_COEFFICIENTS[-2:],
        np.array([above - 1, above]),
    )
