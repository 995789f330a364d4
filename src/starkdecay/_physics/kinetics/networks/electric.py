"""The exact Stark states of an electric field, which radiate and ionize."""

import numpy as np

from starkdecay._core.conditions import Conditions
from starkdecay._physics.field.matrices import blocks
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.ionization import AT_ONCE, Losses
from starkdecay._physics.kinetics.networks.network import Emission
from starkdecay._physics.kinetics.networks.ordered import OrderedNetwork
from starkdecay._physics.kinetics.networks.stark import as_stark_states

MAX_ELECTRIC_N = 40


class ElectricNetwork(OrderedNetwork):
    def __init__(self, top: int, conditions: Conditions, losses: Losses) -> None:
        shifts, along, across = zip(
            *(
                (block.shift, np.abs(block.z) ** 2, np.abs(block.outward.T) ** 2)
                for block in blocks(np.arange(1, top + 1), conditions.field)
            ),
            strict=True,
        )
        super().__init__(conditions.scales.rate, shifts, along, across[1:])
        self.ionization = losses(Atoms(self.n, self.rank, self.m))
        self.shift[self.ionization == AT_ONCE] = np.nan

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_stark_states(ensemble)

    def lines(self, step: slice) -> list[Emission]:
        return [] if self.ionization[step.start] == AT_ONCE else super().lines(step)
