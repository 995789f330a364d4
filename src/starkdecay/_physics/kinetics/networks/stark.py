"""Stark states with the rates of zero field. The work grows as n^5."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import transition_frequency
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.ionization import Losses
from starkdecay._physics.kinetics.networks.network import AxialNetwork, Emission
from starkdecay._physics.magnetic.angular import parabolic_states
from starkdecay._physics.quantum import parabolic

_ROWS_PER_BATCH = 1024


class StarkNetwork(AxialNetwork):
    """The states that `start` can reach. `losses` gives their rates of ionization."""

    def __init__(self, start: Ensemble, scale: float, losses: Losses | None, signed: bool) -> None:
        # No emission raises n - |m|.
        super().__init__(start.top, scale, int(np.max(start.n - np.abs(start.m))), signed)
        if losses:
            self.ionization = losses(Atoms(self.n, self.rank, self.m))
        # -m comes straight after m, and has the same rates.
        self._rates = lru_cache(1)(lambda n, m: list(_rate_matrices(n, m, scale)))

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_stark_states(ensemble)

    def steps(self) -> list[slice]:
        firsts = np.flatnonzero(self.rank == 0)
        firsts = firsts[np.lexsort((np.abs(self.m[firsts]), -self.n[firsts]))]
        ends = firsts + self.n[firsts] - np.abs(self.m[firsts])
        return list(map(slice, firsts.tolist(), ends.tolist()))

    def lines(self, step: slice) -> list[Emission]:
        n, m = int(self.n[step.start]), int(self.m[step.start])
        lines = []
        for lowest, m_final, rates in self._rates(n, abs(m)):
            first = int(self.first(lowest, -m_final if m < 0 else m_final))
            lines.append(Emission(slice(first, first + len(rates)), rates))
        return lines


def as_stark_states(ensemble: Ensemble) -> Ensemble:
    if ensemble.basis != "spherical":
        return ensemble
    return ensemble.shared("stark", lambda n, m: parabolic_states(n, m).T ** 2)


def _rate_matrices(n: int, m: int, scale: float) -> Iterator[tuple[int, int, Floats]]:
    """For runs of final shells: the lowest, the final m, and the rates as [final state, n1]."""
    size, shells = n - m, np.arange(max(m, 1), n)
    half = (size + 1) // 2  # the rest are mirror images, with n1 and n2 exchanged at both ends
    batches: list[Ints] = np.array_split(shells, 1 + len(shells) * size // _ROWS_PER_BATCH)
    for finals in batches if n > 1 else []:
        n_final = np.repeat(finals, half)
        channels = parabolic.squared_dipoles(n, np.tile(np.arange(half), len(finals)), m, n_final)
        channels *= DIPOLE_RATE * scale * transition_frequency(n, n_final) ** 3
        for m_final, slot in enumerate(channels.reshape(3, -1, len(finals), half), m - 1):
            counts = finals - abs(m_final)
            which, n1 = np.nonzero(np.arange(len(slot)) < counts[:, None])
            if len(n1):
                mirrored = slot[counts[which] - 1 - n1, which, : size - half]
                rates = np.hstack([slot[n1, which], mirrored[:, ::-1]])
                yield int(finals[which[0]]), m_final, rates
