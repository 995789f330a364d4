"""The levels of a magnetic field, alone or with a parallel electric one, without spin."""

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._physics.kinetics import metastable
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.networks.ordered import OrderedNetwork
from starkdecay._physics.kinetics.projection import as_levels
from starkdecay._physics.magnetic.matrices import blocks_up_to
from starkdecay._physics.shell.decay import two_photon_rate


class MagneticNetwork(OrderedNetwork):
    """The shells up to `top`. `metastable` explains `quenching`."""

    def __init__(self, top: int, conditions: Conditions, quenching: float | None) -> None:
        species, squared = conditions.species, []
        for block in blocks_up_to(top, conditions):
            if top > 1 and quenching is not None and (quenching or conditions.field):
                if block.m == 0:
                    own = block.states[2]
                    block.states[2] = metastable.quenched_states(quenching, own)
                    rotation = own.T @ block.states[2]
                metastable.quench_dipoles(rotation, block.m, block.z, block.outward)
            squared.append(block._replace(z=block.z**2, outward=block.outward.T**2))
        _, _, shifts, slopes, widths, self._states, along, across = zip(*squared, strict=True)
        super().__init__(conditions, shifts, along, across[1:])
        self.moment = -species.orbital_g * self.m - 2 * self.for_both_signs(slopes)  # magnetons
        self.ionization = self.for_both_signs(widths) / conditions.scales.time_s
        if top > 1:
            self.add_2s(self.states(2, 0)[1, 1] ** 2, two_photon_rate(species))

    def states(self, n: int, m: int) -> Floats:
        states: Floats = self._states[m][n]
        return states

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_levels(ensemble, self.states)
