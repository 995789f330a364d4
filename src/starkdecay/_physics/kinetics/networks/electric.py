"""The exact Stark states of an electric field, which radiate and ionize.

A parallel magnetic field shifts each to first order, and so changes the photons' energies alone.
"""

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.progress import meter
from starkdecay._physics.field.matrices import blocks
from starkdecay._physics.kinetics import metastable
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.ionization import AT_ONCE, FieldIonization
from starkdecay._physics.kinetics.networks.network import Emission
from starkdecay._physics.kinetics.networks.ordered import OrderedNetwork
from starkdecay._physics.kinetics.projection import as_stark_states, stark_states
from starkdecay._physics.kinetics.zeeman import stark_area
from starkdecay._physics.magnetic.angular import parabolic_states


class ElectricNetwork(OrderedNetwork):
    """The shells up to `top`. `metastable` explains `quenching`."""

    def __init__(self, top: int, conditions: Conditions, quenching: float | None) -> None:
        self._quenching = quenching = quenching if top > 1 else None
        diamagnetic = conditions.species.diamagnetism * conditions.magnetic**2
        squared = []
        with meter(sum(size**2 for size in range(top + 1))) as advance:
            for block in blocks(np.arange(1, top + 1), conditions.field):
                if quenching is not None:
                    rotation = parabolic_states(2, 0).T @ self.states(2, 0)
                    metastable.quench_dipoles(rotation, block.m, block.z, block.outward)
                shift = block.shift + diamagnetic * stark_area(block.n, block.n1, block.m)
                dipoles = np.abs(block.z) ** 2, np.abs(block.outward.T) ** 2
                squared.append((block.shift, shift, *dipoles))
                advance((top - block.m) ** 2)
        stark_shifts, shifts, along, across = zip(*squared, strict=True)
        super().__init__(conditions, shifts, along, across[1:])
        self.ionization = FieldIonization(conditions, top)(Atoms(self.n, self.rank, self.m))
        self.stark_shift = self.for_both_signs(stark_shifts)
        self.stark_shift[self.ionization == AT_ONCE] = np.nan
        if quenching is not None:
            self.add_2s(quenching, metastable.pair_rate(conditions, quenching))

    def states(self, n: int, m: int) -> Floats:
        return stark_states(self._quenching)(n, m)

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_stark_states(ensemble, self._quenching)

    def lines(self, step: slice) -> list[Emission]:
        return [] if self.ionization[step.start] == AT_ONCE else super().lines(step)
