"""The curve that an instrument would show of some spectral lines.

It is a sum of Voigt profiles: each line's natural Lorentzian, folded with one Gaussian.
"""

import numpy as np
import pandas as pd
from scipy.special import voigt_profile

from starkdecay._core.arrays import Floats
from starkdecay._core.progress import track

_SIGMAS_PER_WIDTH = np.sqrt(8 * np.log(2))
_EVEN_POINTS, _MOST_PEAKS, _LINES_PER_BATCH = 1500, 1000, 200
_FAINTEST = 1e-3  # of the strongest line, to count for the curve's ends
_NEGLIGIBLE = 1e-5  # of the light, which the faintest lines have between them
_WINGS = 100  # widths, past which a Lorentzian is below 3e-5 of its peak


def profiles(
    centres: Floats, natural: Floats, areas: Floats, width: float
) -> tuple[Floats, Floats]:
    """Points, and a curve for each column of `areas`, of which the first is the total.

    `centres` and `natural` are [line], `areas` is [line, curve], and the curves are [point, curve].
    The natural widths and the instrument's `width` are full widths at half maximum, in GHz.
    """
    order = np.argsort(areas[:, 0])
    kept = order[np.cumsum(areas[order, 0]) > _NEGLIGIBLE * areas[:, 0].sum()]
    centres, natural, areas = _merge_close_lines(centres[kept], natural[kept], areas[kept], width)
    full = natural + width
    x = _sample_points(centres, full, areas[:, 0])
    curves = np.zeros((len(x), areas.shape[1]))
    for start in track(range(0, len(centres), _LINES_PER_BATCH), "batches"):
        rows = slice(start, start + _LINES_PER_BATCH)
        wings = centres[rows] + _WINGS * full[rows] * [[-1], [1]]
        near = slice(*np.searchsorted(x, [wings.min(), wings.max()]))
        shapes = voigt_profile(
            x[near, None] - centres[rows], width / _SIGMAS_PER_WIDTH, natural[rows] / 2
        )
        curves[near] += shapes @ areas[rows]
    return x, curves


def _sample_points(centres: Floats, full: Floats, area: Floats) -> Floats:
    """Even points would step over a narrow line, so the highest such get points of their own."""
    bright = area >= _FAINTEST * area.max()
    low, high = (centres - 3 * full)[bright].min(), (centres + 3 * full)[bright].max()
    margin = (high - low) / 30
    even, step = np.linspace(low - margin, high + margin, _EVEN_POINTS, retstep=True)
    narrow = np.flatnonzero(bright & (full < 10 * step))
    peaks = narrow[np.argsort(-(area / full)[narrow])[:_MOST_PEAKS]]
    around = centres[peaks, None] + full[peaks, None] * np.sinh(np.linspace(-4, 4, 41)) / 3
    # On a grid of a power of 2, neighbours share their points.
    fine = 2 ** np.floor(np.log2(full[peaks, None] / 16))
    return np.union1d(even, np.clip(np.round(around / fine) * fine, even[0], even[-1]))


def _merge_close_lines(
    centres: Floats, natural: Floats, areas: Floats, width: float
) -> tuple[Floats, Floats, Floats]:
    """Lines that no eye could tell apart become one, so that a million are quick to draw."""
    size = np.round(10 * np.log1p(natural / width))
    place = np.round(10 * centres / (width * np.exp(size / 10)))
    columns = np.column_stack([centres * areas[:, 0], natural * areas[:, 0], areas])
    sums = pd.DataFrame(columns).groupby([size, place]).sum().to_numpy()
    return sums[:, 0] / sums[:, 2], sums[:, 1] / sums[:, 2], sums[:, 2:]
