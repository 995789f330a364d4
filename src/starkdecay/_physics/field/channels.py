"""The decay channels of one state in a field, line by line, for tables of branching.

Each line has its exact dipole and frequency. What the blackbody total holds beyond the listed lines
is shared between higher shells and ionization. Rates are the paper's atom's, per second.
"""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, take
from starkdecay._core.progress import meter
from starkdecay._core.state import State
from starkdecay._physics.classical import phase_curves
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.field import blackbody, dipoles, work
from starkdecay._physics.field.rates import emission
from starkdecay._physics.field.resonances import BROADEST
from starkdecay._physics.quantum import rates, weights

# Lines are listed at least this many shells up. They are listed further while the shells are far
# from ionizing, since those of a shell that ionizes take thirty times as long.
_FEWEST_SHELLS_ABOVE = 10
_FAR_FROM_IONIZING = 0.05  # n^4 F


class Channels(NamedTuple):
    """The lines out of a state with m >= 0, as flat arrays."""

    n_final: Ints
    n1_final: Ints
    m_final: Ints
    frequency: Floats  # E - E', negative if the final state lies higher
    squared_dipole: Floats
    rate: Floats
    scaled_width: Floats  # the final state's width times its n^3


class Unlisted(NamedTuple):
    """The rates of the absorption that is in no listed line."""

    higher_shells: float
    ionization: float


def channels(state: State, field: float, kt: float) -> tuple[Channels, Unlisted]:
    """The lines to the state's own shell and those below, then to those above, and the rest.

    `field` and `kt` are in atomic units. A dissolved state has no lines.
    """
    n, n1, m = state.n, np.array([state.n1]), np.array([abs(state.m)])
    highest_stable = _FAR_FROM_IONIZING**0.25 / field**0.25
    above = int(np.clip(highest_stable - n, _FEWEST_SHELLS_ABOVE, rates.SHELLS_LISTED_ABOVE))
    near, top = (n + blackbody.SHELLS_ABOVE, n + above) if kt else (n, n)
    shells, blocks = np.arange(1, top + 1), []
    with meter(work.of_lines(m, shells)) as advance:
        # The far shells go apart, since they would make every wave complex once they ionize.
        for part in (shells[:near], shells[near:]):
            for block in dipoles.lines(n, n1, m, field, part):
                blocks.append(block)
                advance(len(block.n_final))
    lines = _listed(state, blocks)
    if not kt:
        return take(lines, lines.frequency > 0), Unlisted(0, 0)

    driven = blackbody.line_rates(lines.frequency, lines.squared_dipole, kt)
    sums = blackbody.line_sums(m, kt, (block for block in blocks if block.n_final[0] <= near))
    total = blackbody.total_rates(n, n1, m, field, kt, sums)[0]
    is_near = lines.n_final <= near
    driven[is_near] = _cut_to_total(total, driven[is_near], lines.scaled_width[is_near])
    unlisted = total - np.cumsum(np.bincount(lines.n_final, driven, minlength=top + 1))
    # The total is less exact than the lines, so the faintest shells may not fit within it.
    last = max(near, int(np.count_nonzero(unlisted >= -1e-10 * total)) - 1)
    lines = lines._replace(rate=lines.rate + driven)
    kept = (lines.n_final <= last) & ((lines.rate > 0) | (lines.frequency > 0))
    rest = max(float(unlisted[last]), 0)
    ionized = rest * _ionized_share(state, last, field, kt)
    return take(lines, kept), Unlisted(rest - ionized, ionized)


def _listed(state: State, blocks: list[dipoles.StarkLines]) -> Channels:
    """The blocks' lines with their spontaneous rates, in the order of the field-free table."""
    n, m = state.n, abs(state.m)
    parts = [Channels(*np.zeros((3, 0), np.int64), *np.zeros((4, 0)))]
    for block in blocks:
        frequency, squared = block.frequency[0], block.squared_dipole[0]
        rate = emission(frequency, squared) * (block.n_final <= n)
        # Only a lower state is followed past dissolving.
        broadest = np.where(block.n_final > n, BROADEST, dipoles.BROADEST_FINAL)
        listed = (block.scaled_width <= broadest) & (frequency != 0)
        for m_final in {block.order, -block.order} & {m - 1, m, m + 1}:
            final = (block.n_final, block.n1_final, np.full(len(rate), m_final))
            every = Channels(*final, frequency, squared, rate, block.scaled_width)
            parts.append(take(every, listed))
    lines = Channels(*map(np.concatenate, zip(*parts, strict=True)))
    place = np.where(lines.n_final > n, lines.n_final, -lines.n_final)
    return take(lines, np.lexsort((lines.n1_final, lines.m_final, place)))


def _cut_to_total(total: float, driven: Floats, scaled_width: Floats) -> Floats:
    """Cut the rates `driven` until their sum is within the total, most of all the broadest lines.

    A line to a broad state overstates its rate. `scaled_width` is its width times n^3.
    """
    if (excess := driven.sum() - total) <= 0:
        return driven
    weight = np.minimum(scaled_width + excess / driven.sum(), 1)
    return driven * np.maximum(1 - weight * excess / (weight @ driven or excess), 0)


def _ionized_share(state: State, last: int, field: float, kt: float) -> float:
    """Estimate what share of the absorption past the shell `last` ionizes the atom.

    The field ionizes the orbits of this shape above some shell. This is the share of the field-free
    absorption that goes past that shell, or into the continuum.
    """
    threshold = float(phase_curves.threshold(Actions.of(state)))
    highest = state.n * threshold**0.25 / field**0.25
    thermal, mean = rates.thermal_rates(state.n, kt), weights.l_weights(state)
    shells, tail, free = (mean @ part for part in thermal[1:])
    shells = shells * (thermal.n_final > last)
    ionized = tail * min(thermal.n_final[-1] / highest, 1) ** 2  # its shells fall as 1/n^3
    ionized += shells @ (thermal.n_final > highest) + free
    return min(float(ionized / (shells.sum() + tail + free or 1)), 1)
