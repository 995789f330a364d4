"""The rate equations at 0 K, Laplace-transformed and solved in one sweep down in energy.

A level that gains atoms at the rate g(t) and loses them at the rate Γ holds (P(0) + g) / (s + Γ)
after the transform, and g comes from higher levels alone. At s=0 that is the mean time spent in
the level. The rates are asked for one step at a time, so their matrix is never stored.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Numbers
from starkdecay._core.progress import meter
from starkdecay._physics.kinetics.networks.network import Emission, Network


class Visit(NamedTuple):
    """One step of the sweep."""

    levels: slice
    lines: list[Emission]
    total: Floats  # the rate of leaving, per second
    held: Numbers  # [level, s]


class Passage(NamedTuple):
    """The whole way down. The arrays of lines are [n, n_final]."""

    probability: Floats  # of passing through each level
    time: Floats  # in seconds, averaged over all atoms; 0 where the atoms stay for ever
    photons: Floats  # per atom, without the pairs that 2s emits
    energy: Floats  # of those photons together, in hartree


def sweep(network: Network, start: Floats, s: Numbers, gain: Numbers) -> Iterator[Visit]:
    """Visit every level that atoms reach, and add the transform of its arrivals to `gain`.

    `gain` is [level, s], and `start` is the population of each level at t=0.
    """
    from scipy.linalg.blas import dgemm
    from threadpoolctl import threadpool_limits

    steps, columns = network.steps(), gain.view(float)  # a complex number is two real ones
    work = np.array([(levels.stop - levels.start) ** 2 for levels in steps])
    sinks = network.ionization + network.two_photon
    # The products are small, and threads crawl on them when the cores are busy.
    with meter(left := 1.0) as advance, threadpool_limits(1, "blas"):
        for levels, share in zip(steps, work / np.cumsum(work[::-1])[::-1], strict=True):
            entering = start[levels, None] + gain[levels]
            # A step that is skipped takes no time, but is a sign that more of the rest will be.
            advance(done := left * share * (1 if entering.any() else 0.6))
            left -= done
            if not entering.any():
                continue
            lines = network.lines(levels)
            total = sum((rates.sum(axis=0) for _, rates in lines), sinks[levels])
            poles = s + total[:, None]
            held = np.divide(entering, poles, out=np.zeros_like(entering), where=poles != 0)
            for final, rates in lines:
                # gain[final] += rates @ held, with no copy of either.
                dgemm(1, held.view(float).T, rates.T, 1, columns[final].T, overwrite_c=True)
            if (pairs := network.two_photon[levels]).any():
                gain[network.ground] += pairs @ held
            yield Visit(levels, lines, total, held)


def passage(network: Network, start: Floats) -> Passage:
    """The sweep at s=0."""
    gain, time = np.zeros((len(start), 1)), np.zeros(len(start))
    shells = network.top + 1
    photons, energy = np.zeros((2, shells, shells))
    for levels, lines, _, held in sweep(network, start, np.zeros(1), gain):
        time[levels] = held[:, 0]
        n, upper = network.n[levels.start], network.energy[levels.start]
        for final, rates in lines:
            flow, n_final = rates @ time[levels], network.n[final]
            photons[n] += np.bincount(n_final, flow, shells)
            energy[n] += np.bincount(n_final, flow * (upper - network.energy[final]), shells)
    return Passage(start + gain[:, 0], time, photons, energy)
