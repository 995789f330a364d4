"""Run the model that `regimes.cascades` has chosen: build its levels, and solve for the atoms."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.progress import meter, portion
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.exact import exact_populations
from starkdecay._physics.kinetics.networks.electric import ElectricNetwork
from starkdecay._physics.kinetics.networks.magnetic import MagneticNetwork
from starkdecay._physics.kinetics.networks.network import Network
from starkdecay._physics.kinetics.networks.ordered import OrderedNetwork
from starkdecay._physics.kinetics.networks.spherical import OrientedNetwork, SphericalNetwork
from starkdecay._physics.kinetics.networks.stark import StarkNetwork
from starkdecay._physics.kinetics.sampling.jumps import Jumps
from starkdecay._physics.kinetics.sampling.levels import LevelJumps
from starkdecay._physics.kinetics.sampling.spherical import SphericalJumps
from starkdecay._physics.kinetics.sampling.stark import StarkJumps
from starkdecay._physics.kinetics.sampling.walkers import Populations, Walkers
from starkdecay._physics.kinetics.sampling.work import checked_jumps
from starkdecay._physics.kinetics.sweep import Passage, passage
from starkdecay._physics.regimes.cascades import CascadeModel

# Atoms lifted past this shell are counted but not followed: 0.1 V/cm would ionize hydrogen's.
CEILING = 300
# About the share of a cold call's time that goes into the exact levels of a field, for its bar.
_BUILDING_FOR_CASCADE, _BUILDING_FOR_EVOLVE = 0.75, 0.45


class Problem(NamedTuple):
    """Atoms and their model. `metastable` explains `quenching`."""

    start: Ensemble
    model: CascadeModel
    quenching: float | None


def cascade(problem: Problem, *, oriented: bool) -> tuple[Network, Passage]:
    """The way down at 0 K. If `oriented`, the states (n, l) keep their m."""
    building = _BUILDING_FOR_CASCADE * bool(problem.model.exact_top)
    with meter(1) as advance:
        with portion(advance, building):
            network = _network(problem)
        if oriented and isinstance(network, SphericalNetwork):
            network = OrientedNetwork(network, problem.start)
        with portion(advance, 1 - building):
            return network, passage(network, network.populations(problem.start))


def swept(problem: Problem, times: Floats, watched: Sequence[Ensemble]) -> Populations:
    """The exact populations at 0 K, with shells up to the highest initial one."""
    start, top = problem.start, problem.start.top
    # The sign of m matters only to a set that holds one sign, and is entered from above.
    entered = [start.as_set().within(start.n < top), *watched]
    building = _BUILDING_FOR_EVOLVE * bool(problem.model.exact_top)
    with meter(1) as advance:
        with portion(advance, building):
            network = _network(problem, signed=not all(one.is_even_in_m() for one in entered))
        if isinstance(network, SphericalNetwork) and not (
            network.is_isotropic(start) or all(map(network.is_isotropic, entered))
        ):
            network = OrientedNetwork(network, start)
        with portion(advance, 1 - building):
            shares = exact_populations(network, start, times, watched)
    listed, higher, sets = np.split(shares, [top + 1, network.top + 1], axis=1)
    return Populations(np.column_stack([listed, higher.sum(axis=1), sets]), np.zeros(len(times)))


def sampled(
    problem: Problem, times: Floats, watched: Sequence[Ensemble], samples: int, seed: int
) -> Populations:
    """The populations of so many random atoms, with shells up to `CEILING` if they are warm."""
    start, model, quenching = problem
    conditions, generator = model.conditions, np.random.default_rng(seed)
    walking = checked_jumps(start, conditions, samples, float(times[-1]))
    ceiling = CEILING if conditions.kt else start.top
    # The exact levels take about as long as so many jumps. An electric field breaks their parity.
    building = model.exact_top**6 / (100 if conditions.field else 500)
    building /= building + walking
    with meter(1) as advance:
        jumps: Jumps
        if model.kind == "spherical":
            jumps = SphericalJumps(conditions, ceiling, generator, quenching or 0)
        elif model.exact_top:
            beyond = StarkJumps(conditions, ceiling, generator, None, samples)
            with portion(advance, building):
                jumps = LevelJumps(_exact_levels(problem), beyond)
        else:
            jumps = StarkJumps(conditions, ceiling, generator, quenching, samples)
        with portion(advance, 1 - building):
            walkers = Walkers(jumps, samples, model.exact_top or ceiling)
            return walkers.populations(start, times, watched)


def _network(problem: Problem, signed: bool = True) -> Network:
    """Unless `signed`, m and -m may be counted together."""
    start, model, quenching = problem
    if model.exact_top:
        return _exact_levels(problem)
    if model.kind == "spherical":
        return SphericalNetwork(start.top, model.conditions, quenching or 0)
    return StarkNetwork(start, model.conditions, quenching, signed)


def _exact_levels(problem: Problem) -> OrderedNetwork:
    _, model, quenching = problem
    kind = MagneticNetwork if model.kind == "levels" else ElectricNetwork
    return kind(model.exact_top, model.conditions, quenching)
