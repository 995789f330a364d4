"""Stark states with the rates of zero field. The work grows as n^5."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import transition_frequency
from starkdecay._physics.kinetics import metastable
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.ionization import FieldIonization
from starkdecay._physics.kinetics.networks.network import AxialNetwork, Emission
from starkdecay._physics.kinetics.projection import as_stark_states
from starkdecay._physics.quantum import parabolic

_ROWS_PER_BATCH = 1024


class StarkNetwork(AxialNetwork):
    """The states that `start` can reach, which ionize if `conditions` has a field.

    `metastable` explains `quenching`.
    """

    def __init__(
        self, start: Ensemble, conditions: Conditions, quenching: float | None, signed: bool
    ) -> None:
        super().__init__(start.top, conditions.scales.rate, start.depth, signed)
        if conditions.field:
            self.ionization = FieldIonization(conditions, self.top)(
                Atoms(self.n, self.rank, self.m)
            )
        self._quenching = quenching = quenching if self.depth > 1 else None
        if quenching is not None:
            self.add_2s(quenching, metastable.pair_rate(conditions, quenching))
        # -m comes straight after m, and has the same rates.
        self._rates = lru_cache(1)(lambda n, m: list(_rate_matrices(n, m, self.scale, quenching)))

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_stark_states(ensemble, self._quenching)

    def lines(self, step: slice) -> list[Emission]:
        n, m = int(self.n[step.start]), int(self.m[step.start])
        lines = []
        for lowest, m_final, rates in self._rates(n, abs(m)):
            first = int(self.first(lowest, -m_final if m < 0 else m_final))
            lines.append(Emission(slice(first, first + len(rates)), rates))
        return lines


def _rate_matrices(
    n: int, m: int, scale: float, quenching: float | None
) -> Iterator[tuple[int, int, Floats]]:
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
                if quenching is not None:
                    _quench(rates, n, m, (finals[which] == 2) & (m_final == 0), quenching)
                yield int(finals[which[0]]), m_final, rates


def _quench(rates: Floats, n: int, m: int, is_pair: NDArray[np.bool_], quenching: float) -> None:
    """In place: share the rates out of the pair n=2, m=0, or into its rows, as 2s and 2p0 do."""
    if (n, m) == (2, 0):
        rates[:] = rates.sum() * np.array([1 - quenching, quenching])
    elif is_pair.any():
        n1 = np.arange(n - m)
        share = metastable.share_into_2s(n + 0 * n1, n1, m + 0 * n1, quenching)
        rates[is_pair] = rates[is_pair].sum(axis=0) * np.array([1 - share, share])
