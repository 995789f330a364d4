"""The first-order change of a shell's wave functions and dipoles in an electric field.

The change of |n l m> has l + 1 and l - 1, and each part is a sum of five Sturmians of scale n.
"""

from typing import NamedTuple, Self

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._physics.magnetic.angular import unit_vector
from starkdecay._physics.magnetic.sturmians import Grid, sturmians
from starkdecay._physics.mixing.orbitals import outward_phases

_STEPS = (1, -1)


class PolarizedShell(NamedTuple):
    """A shell's radial functions as [l, point], positive far out, and their change by the field."""

    own: Floats
    # For each of `_STEPS` in l, to be multiplied by that element of cos(theta).
    slopes: list[Floats]

    @classmethod
    def of(cls, n: int, grid: Grid) -> Self:
        l = np.arange(n)
        window = {}  # with l + 1 as the place, and zeros where there is no such function
        for index in range(max(n - 2, 1), n + 3):
            window[index] = np.zeros((n + 3, len(grid.r)))
            window[index][1 : index + 1] = sturmians(index, n, grid)[:, 0]
        own, slopes = window[n][1 : n + 1] * outward_phases(n, 0), []
        for step in _STEPS:
            joined = {index: waves[1 + step : n + 1 + step] for index, waves in window.items()}
            partner = joined.pop(n)
            within = _along(partner, grid.r * own)
            source = grid.r * own - within
            parts = [k * n * n / (n - k) * _along(waves, source) for k, waves in joined.items()]
            slope = np.sum(parts, axis=0)
            # Within the shell the change is a choice: this one keeps Stark states parabolic.
            rotation = n * n / 6 * (l * (l + 1) - (l + step) * (l + step + 1))
            slopes.append(slope - _along(partner, slope) + rotation[:, None] * within)
        return cls(own, slopes)


class DipoleSlopes:
    """The dipoles from one shell to another, or to itself."""

    def __init__(self, initial: PolarizedShell, final: PolarizedShell, grid: Grid) -> None:
        bras, kets = final.own * grid.r, initial.own * grid.r
        self._free = bras @ initial.own.T
        self._of_initial = [bras @ slope.T for slope in initial.slopes]
        self._of_final = [slope @ kets.T for slope in final.slopes]

    def dipoles(self, m: int, m_final: int) -> tuple[Floats, Floats]:
        """<final| r_q |initial> and its slope in the field, as [l' - |m'|, l - |m|]."""
        rows, columns = self._free.shape
        size = max(rows, columns) + 1
        unit = unit_vector(size, m_final, m)
        before, after = (_up_and_down(size, k) for k in (m, m_final))
        slope = np.zeros((rows, columns))
        for way, step in enumerate(_STEPS):
            first = (np.roll(unit, -step, axis=1) * before[way])[:rows, :columns]
            last = (np.roll(unit, -step, axis=0) * after[way, :, None])[:rows, :columns]
            slope += first * self._of_initial[way] + last * self._of_final[way]
        kept = np.s_[abs(m_final) :, abs(m) :]
        return (self._free * unit[:rows, :columns])[kept], slope[kept]


def _up_and_down(size: int, m: int) -> Floats:
    """The elements of cos(theta) from each l to l + 1 and to l - 1, with 0 past either end."""
    elements = np.diag(unit_vector(size, m, m), 1)
    return np.array([np.append(elements, 0), np.append(0, elements)])


def _along(directions: Floats, waves: Floats) -> Floats:
    """Each wave's part along its own unit direction."""
    return np.sum(directions * waves, axis=1, keepdims=True) * directions
