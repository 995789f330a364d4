"""The rates from every (n, l) into every shell, summed cumulatively for sampling.

These are `quantum.rates.thermal_rates` to 1e-5 of each total, computed several times faster:
many shells go down the radial ladder together, and each integral serves in both directions.
"""

import math
from typing import Any

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._physics.kinetics.sampling.distributions import invert_columns
from starkdecay._physics.kinetics.sampling.stark_weights import running
from starkdecay._physics.quadrature import graded_rule
from starkdecay._physics.quantum import rates

IONIZED = 0  # in place of a shell; `ceiling + 1` likewise stands for all higher shells
_SHELLS_AT_ONCE = 12
_LISTED_ABOVE = 30  # shells are summed one by one this far, and as an integral past it
_TINY = np.finfo(np.float32).smallest_subnormal
_PLANCK_CUTOFF = 40  # in kT above the threshold


class CumulativeRates:
    """For the paper's atom at the temperature `kt`, in hartree, with shells up to `ceiling`.

    `with_l` also keeps `rising_share`, the part of each rate in which l rises.
    """

    def __init__(self, kt: float, ceiling: int, with_l: bool = False) -> None:
        self._kt, self._ceiling, self._known = kt, ceiling, 0
        # Per second, as [destination, row(n, l)], and summed over the destinations so far.
        self.table = np.zeros((ceiling + 2, row(ceiling + 2, 0)), np.float32)
        self.rising_share = np.zeros(self.table.shape if with_l else (0, 0), np.float32)

    def past(self, top: int, rows: Ints) -> Floats:
        """The rates out of some rows into the continuum and all the shells above `top`."""
        return self.table[IONIZED, rows] + (self.table[-1, rows] - self.table[top, rows])

    def draw_past(self, top: int, rows: Ints, share: Floats) -> Ints:
        """The destination that lies this `share` of the way through those rates.

        They are counted from the continuum downward, and any excess goes to the shell `top + 1`.
        """
        bound = share * self.past(top, rows) - self.table[IONIZED, rows]
        shell, _ = invert_columns(self.table, rows, 1 - bound / self.table[-1, rows])
        return np.where(bound > 0, np.maximum(shell, top + 1), IONIZED)

    def extend_to(self, top: int) -> None:
        """Fill the table for the shells up to `top`."""
        while self._known < top:
            first = self._known + 1
            self._known = min(self._known + _SHELLS_AT_ONCE, self._ceiling)
            self._add_shells(first, self._known)
            running(np.add, self.table[:, row(first, 0) : row(self._known + 1, 0)])

    def _add_shells(self, first: int, last: int) -> None:
        """Every rate whose lower end is in these shells."""
        shells = np.arange(first, last + 1)
        energy, weight = self._final_energies(first, last)
        frequency = np.maximum(energy + 0.5 / shells[:, None] ** 2, 0)
        photons = rates.occupation(np.where(frequency, frequency, 1), self._kt).astype(np.float32)
        falling, rising = _integrals(shells, energy, DIPOLE_RATE * frequency**3 * weight)

        # Each kind of line is [l, lower shell, higher energy], where l is the initial one.
        l = np.arange(last + 1, dtype=np.float32)[:, None, None]
        less, more = l / (2 * l + 1), (l + 1) / (2 * l + 1)
        followed, bound = self._ceiling - first, np.count_nonzero(energy < 0)
        up = more * falling[1:], less * rising[:-1]
        down = more * rising[1:, :, :followed], less * falling[:-1, :, :followed]
        absorption = (up[0] + up[1]) * photons
        emission = (down[0] + down[1]) * (1 + photons[:, :followed])
        self._enter(self.table, first, absorption, emission)
        for n, block in zip(shells.tolist(), absorption.transpose(1, 2, 0), strict=True):
            own = self.table[:, row(n, 0) : row(n + 1, 0)]
            own[-1] = block[followed:bound, :n].sum(axis=0)
            own[IONIZED] = block[bound:, :n].sum(axis=0)
        if self.rising_share.size:
            shares = (rises / np.maximum(rises + falls, _TINY) for rises, falls in (up, down))
            self._enter(self.rising_share, first, *shares)

    def _enter(self, table: Floats, first: int, upward: Floats, downward: Floats) -> None:
        """Add the lines between the shells from `first` on and the followed ones above them."""
        last, followed = first + upward.shape[1] - 1, self._ceiling - first
        for n, block in enumerate(upward.transpose(1, 2, 0), first):
            table[first + 1 : -1, row(n, 0) : row(n + 1, 0)] += block[:followed, :n]
        for n, block in enumerate(downward.T, first + 1):
            table[first : last + 1, row(n, 0) : row(n, min(last + 1, n))] += block[:, :n]

    def _final_energies(self, first: int, last: int) -> tuple[Floats, Floats]:
        """The shells above `first`, then rules for the rest of the bound and the free spectrum."""
        listed = max(self._ceiling, last + _LISTED_ABOVE) if self._kt else self._ceiling
        upper = np.arange(first + 1.0, listed + 1)
        rules: list[tuple[Floats, Floats]] = [(-0.5 / upper**2, upper**-3)]
        if self._kt:
            depth = 0.5 / (listed + 0.5) ** 2
            above, weights = graded_rule(8 / listed**3, depth, growth=2.5, order=5)
            finest = min(self._kt, 0.5 / last**3)
            free = graded_rule(finest, _PLANCK_CUTOFF * self._kt, growth=2.5, order=5)
            rules += [(above - depth, weights), free]
        energy, weight = np.hstack(rules)
        return energy, weight


def row(n: Any, l: Any) -> Any:
    return n * (n - 1) // 2 + l


def _integrals(shells: Ints, energy: Floats, factor: Floats) -> Floats:
    """`factor` R² between a shell and a higher energy, as [kind, the larger l, shell, energy].

    The larger l is the higher level's in the first kind, and the shell's in the second. This is
    the ladder of `quantum.radial`, in logarithms and ratios, which cannot overflow.
    """
    top, n = int(shells[-1]), shells[:, None]
    squares = np.zeros((2, top + 2, *factor.shape), np.float32)
    logs = np.full_like(factor, -np.inf)
    np.add(
        _log_first_integrals(shells, energy), np.log(factor + 1e-300), out=logs, where=factor > 0
    )
    squares[0, shells, shells - shells[0]] = np.exp(logs)
    ratio = np.zeros_like(factor)
    upper_gap = np.maximum(2 * energy + 1 / np.arange(1.0, top + 1)[:, None] ** 2, 1e-20)
    for l in range(top - 1, 0, -1):
        begun = slice(max(l + 1 - int(shells[0]), 0), None)
        lower_gap = 1 / l**2 - 1 / n[begun] ** 2
        shared = (1 + ratio[begun]) * (0.5 / l)
        growth = 1 + shared
        logs[begun] += np.log(growth * growth * (upper_gap[l] / lower_gap))
        step = (ratio[begun] + shared) / growth
        ratio[begun] = step * (lower_gap / upper_gap[l - 1])
        squares[0, l, begun] = falling = np.exp(logs[begun])
        squares[1, l, begun] = falling * ratio[begun] * step
    return squares


def _log_first_integrals(shells: Ints, energy: Floats) -> Floats:
    """ln R² from each shell's circular state, per hartree; NaN if the energy is the lower."""
    n, kappa = shells[:, None], np.sqrt(np.abs(2 * energy))
    log_factorial = np.array([[math.lgamma(2 * shell)] for shell in shells.tolist()])
    with np.errstate(invalid="ignore", divide="ignore"):
        free = -4 * np.arctan(n * kappa) / kappa - np.log(-np.expm1(-2 * math.pi / kappa))
        coulomb = np.where(energy < 0, -4 * np.arctanh(n * kappa) / kappa, free)
        factors = np.log1p(np.arange(1, shells[-1] + 1)[:, None] ** 2 * (2 * energy))
        powers = (2 * n + 4) * (np.log(4 * n) - factors[shells - 1])
        product = np.cumsum(factors, axis=0)[shells - 1]
        return powers + product + coulomb - log_factorial - math.log(16)
