"""The two ways to populations against time: exactly at 0 K, and else by sampling."""

from collections.abc import Mapping

import numpy as np

from starkdecay._api.kinetics.limits import warn_of_stark_states
from starkdecay._api.kinetics.networks import network_of
from starkdecay._api.kinetics.sample import Sample
from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._physics.classical.formulas import time_scale
from starkdecay._physics.kinetics.ensemble import Ensemble, StateSet
from starkdecay._physics.kinetics.exact import exact_populations
from starkdecay._physics.kinetics.ionization import FieldIonization
from starkdecay._physics.kinetics.networks.spherical import SphericalNetwork
from starkdecay._physics.kinetics.sampling.walkers import Walkers
from starkdecay._physics.quantum import rates

MAX_EXACT_N = 60  # past it, sampling Stark states is much the quicker
MAX_JUMPS = 30_000_000
# Atoms lifted past this shell are counted but not followed: 0.1 V/cm would ionize hydrogen's.
CEILING = 300


def populations(
    sample: Sample, times: Floats, watched: Mapping[str, Ensemble], samples: int, seed: int
) -> tuple[Floats, Floats]:
    """The populations as [time, place], and a bound on each row's standard error.

    The places are the ions, each shell, all higher shells, the initial states and `watched`.
    """
    conditions = sample.conditions
    needs_exact = conditions.magnetic or sample.start.basis == "spherical"
    if conditions.kt and conditions.magnetic:
        raise ValueError("in a magnetic field, evolve works only at 0 K: leave out the temperature")
    if conditions.kt and needs_exact:
        raise ValueError(
            "the states (n, l) are followed only at 0 K: leave out the temperature, "
            "or start from Stark states"
        )
    if needs_exact or not (conditions.kt or sample.start.top > MAX_EXACT_N):
        return _exact(sample, times, watched), np.zeros(len(times))
    return _sampled(sample, times, watched, samples, seed)


def _exact(sample: Sample, times: Floats, watched: Mapping[str, Ensemble]) -> Floats:
    start, top = sample.start, sample.start.top
    # The sign of m matters only to a set that holds one sign, and is entered from above.
    entered = [start.as_set().within(start.n < top), *watched.values()]
    network = network_of(sample, signed=not all(one.is_even_in_m() for one in entered))
    if isinstance(network, SphericalNetwork) and not network.is_isotropic(start):
        for name in (name for name in watched if not network.is_isotropic(watched[name])):
            raise ValueError(
                f"watch {name!r}: the states (n, l) are followed without their m, so either the "
                "initial states or the watched ones must hold every m alike"
            )
    shares = exact_populations(network, start, times, list(watched.values()))
    listed, higher, sets = np.split(shares, [top + 1, network.top + 1], axis=1)
    return np.column_stack([listed, higher.sum(axis=1), sets])


def _sampled(
    sample: Sample, times: Floats, watched: Mapping[str, Ensemble], samples: int, seed: int
) -> tuple[Floats, Floats]:
    start, conditions = sample.start, sample.conditions
    ceiling = CEILING if conditions.kt else start.top
    for name in (name for name in watched if watched[name].basis == "spherical"):
        raise ValueError(f"watch {name!r}: a sampled evolve can count only Stark states")
    sets = [StateSet(one.within(one.n <= ceiling).states) for one in (start, *watched.values())]
    _check_work(start, conditions, samples, times[-1])
    losses = FieldIonization(conditions, ceiling) if conditions.field else None
    warn_of_stark_states(sample, losses, "the atoms are sampled")
    walkers = Walkers(conditions.kt, ceiling, conditions.scales.rate, losses, samples, seed)
    return walkers.populations(start, times, sets)


def _check_work(ensemble: Ensemble, conditions: Conditions, samples: int, end: float) -> None:
    shares = np.bincount(ensemble.states.n, ensemble.weight)
    work = samples * sum(
        shares[n] * _jumps_per_atom(n, conditions.kt, end * conditions.scales.rate)
        for n in np.flatnonzero(shares).tolist()
    )
    if work > MAX_JUMPS:
        raise ValueError(
            f"this would take about {work:.1e} jumps, past the limit of {MAX_JUMPS:.0e}: "
            "ask for a shorter time or fewer samples"
        )


def _jumps_per_atom(n: int, kt: float, duration: float) -> float:
    """A rough count: the way down, a random walk in the radiation, and cycling from n=1."""
    if not kt:
        return n
    stirring = np.max(rates.total_rates(n, kt) - rates.total_rates(n))
    ground = rates.thermal_rates(1, kt)
    until_ionized = 10 / max(ground.ionization[0], 1e-100)
    walk = min(stirring * min(duration, 3 * time_scale(n)), n * n)
    return n + walk + 2 * ground.total()[0] * min(duration, until_ionized)
