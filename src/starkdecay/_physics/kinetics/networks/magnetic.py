"""The levels of a magnetic field, alone or with a parallel electric one, without spin."""

import math

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.networks.ordered import OrderedNetwork
from starkdecay._physics.magnetic.angular import parabolic_states
from starkdecay._physics.magnetic.matrices import MagneticBlock, blocks
from starkdecay._physics.shell.decay import two_photon_rate


class MagneticNetwork(OrderedNetwork):
    """The shells up to `top`, and any above it that lie low enough to be emitted into.

    Without spin, the least electric field would mix 2s and 2p fully. So if `quenching` is given,
    it is the share of 2p that the two are mixed to instead.
    """

    def __init__(self, top: int, conditions: Conditions, quenching: float | None) -> None:
        species, squared = conditions.species, []
        for block in blocks(top, conditions):
            if quenching is not None and top > 1:
                if block.m == 0:
                    turn = _turn_to(quenching, block.states[2])
                _turn(block, turn)
            squared.append(block._replace(z=block.z**2, outward=block.outward.T**2))
        _, _, shifts, slopes, widths, self._states, along, across = zip(*squared, strict=True)
        zeeman = species.orbital_g * conditions.magnetic / 2
        super().__init__(conditions.scales.rate, shifts, along, across[1:], zeeman)
        self.moment = -species.orbital_g * self.m - 2 * self.for_both_signs(slopes)  # magnetons
        self.ionization = self.for_both_signs(widths) / conditions.scales.time_s
        if top > 1:
            pair = (self.n == 2) & (self.m == 0)
            self.two_photon[pair] = two_photon_rate(species) * self._states[0][2][0] ** 2

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        if ensemble.basis == "levels":
            return ensemble

        def overlaps(n: int, m: int) -> Floats:
            amplitudes = self._states[m][n].T
            if ensemble.basis == "stark":
                amplitudes = amplitudes @ parabolic_states(n, m)
            return amplitudes**2

        return ensemble.shared("levels", overlaps)


def _turn_to(quenching: float, states: Floats) -> Floats:
    """The rotation of the levels n=2, m=0 that leaves that share of 2p in the one like 2s."""
    s, p = states[:, np.abs(states[0]).argmax()]
    angle = math.copysign(math.asin(math.sqrt(quenching)), p * s) - math.atan(p / s)
    cosine, sine = math.cos(angle), math.sin(angle)
    return states.T @ np.array([[cosine, -sine], [sine, cosine]]) @ states


def _turn(block: MagneticBlock, turn: Floats) -> None:
    """In place. The pair comes straight after the ground state."""
    pair = slice(1, 3)
    if block.m == 0:
        block.states[2] = block.states[2] @ turn
        block.z[:, pair] = block.z[:, pair] @ turn
        block.z[pair] = turn.T @ block.z[pair]
    elif block.m == 1:
        block.outward[:, pair] = block.outward[:, pair] @ turn
