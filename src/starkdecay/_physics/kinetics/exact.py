"""Exact populations at 0 K, by inverting their Laplace transform along one hyperbola.

The poles lie on the negative real axis, and the trapezoidal rule on a hyperbola around them
converges geometrically (Weideman and Trefethen, Math. Comp. 76, 1341). The same points serve
every time, and each further decade of times takes about 25 more, however stiff the rates are.
"""

import math
from collections.abc import Sequence

import numpy as np

from starkdecay._core.arrays import Complexes, Floats
from starkdecay._core.progress import meter, portion
from starkdecay._physics.classical.formulas import time_scale
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.networks.network import Network
from starkdecay._physics.kinetics.sweep import sweep
from starkdecay._physics.quantum import rates
from starkdecay._physics.shell.decay import TWO_PHOTON_RATE

# A long chain of like rates is nearly a delay, whose transform is huge near the negative axis.
# So the hyperbola leans only this far from the imaginary axis, in radians.
_LEAN = 0.42
_STEP = 0.09
_NOISE = 1e-12  # of the inversion: what is smaller is returned as 0
_SETTLED = 100  # nothing moves after so many lifetimes of the longest-lived level
_ELEMENTS_PER_SWEEP = 25_000_000  # of complex numbers: 400 MB


def exact_populations(
    network: Network, ensemble: Ensemble, times: Floats, watched: Sequence[Ensemble]
) -> Floats:
    """As [time, place]. The places are the ions, each shell, the initial states and `watched`."""
    start = network.populations(ensemble)
    members = np.array([network.membership(one) for one in (ensemble.as_set(), *watched)])
    moved = times > _NOISE / (rates.total_rates(2).max() * network.scale)  # 2p is the quickest
    followed = np.minimum(times[moved], _SETTLED * _longest_life(network))
    s, ds = _hyperbola(followed) if moved.any() else np.ones((2, 1), complex)

    first_set, total = network.top + 1, np.zeros(len(start))
    later = np.zeros((len(times), first_set + len(members)))
    sweeps = np.array_split(np.arange(len(s)), 1 + len(s) * len(start) // _ELEMENTS_PER_SWEEP)
    with meter(len(sweeps)) as advance:
        for points in sweeps:
            with portion(advance, 1):
                transform = _transform(network, start, members, s[points], total)
            kernel = np.exp(np.outer(followed, s[points])) * ds[points]
            later[moved] += np.einsum("ts,ps->tp", kernel, transform).imag
    later[later < _NOISE] = 0

    # The atoms that have not yet emitted are known in closed form, to every digit. They are all
    # in the initial states, even where those are shared among levels.
    members[0] = 1
    first = np.flatnonzero(start)
    total, kind = np.unique(total[first], return_inverse=True)
    share = np.zeros((len(total), later.shape[1]))
    np.add.at(share, (kind, network.n[first]), start[first])
    np.add.at(share[:, first_set:], kind, (members[:, first] * start[first]).T)
    ions = np.bincount(kind, (start * network.ionization)[first]) / np.where(total, total, 1)
    for row, time in zip(later, times, strict=True):
        row += np.einsum("k,kp->p", np.exp(-total * time), share)
        row[0] -= np.sum(np.expm1(-total * time) * ions)
    return np.minimum(later, 1)


def _transform(
    network: Network, start: Floats, members: Floats, s: Complexes, total: Floats
) -> Complexes:
    """Of the atoms that have emitted, as [place, s]. Each level's rate is written into `total`."""
    arrived = np.zeros((len(start), len(s)), complex)
    for visit in sweep(network, start, s, arrived):
        total[visit.levels] = visit.total
    for column, point in zip(arrived.T, s, strict=True):
        column /= point + total
    transform = np.zeros((network.top + 1 + len(members), len(s)), complex)
    np.add.at(transform, network.n, arrived)
    transform[0] = (network.ionization @ arrived.view(float)).view(complex) / s
    transform[network.top + 1 :] = (members @ arrived.view(float)).view(complex)
    return transform


def _longest_life(network: Network) -> float:
    """At least that of the top shell's circular state, of 2s, or of a ground state that ionizes."""
    slow = np.append(network.two_photon, network.ionization[network.ground])
    if network.metastable is not None:  # where its pairs are left out, it decays far faster
        slow = np.append(slow, TWO_PHOTON_RATE * network.scale)
    return max(time_scale(network.top) / network.scale, 1 / slow[slow > 0].min(initial=np.inf))


def _hyperbola(times: Floats) -> tuple[Complexes, Complexes]:
    """Points s and weights ds such that f(t) = Im Σ exp(s t) F(s) ds, for each of the times."""
    size = 2 / times.max()
    reach = math.acosh(1 + 34 / (size * times.min() * math.sin(_LEAN)))
    angle = 1j * (np.arange(0, reach + _STEP, _STEP) + _STEP / 2) - _LEAN
    return size * (1 + np.sin(angle)), 1j * size * np.cos(angle) * _STEP / math.pi
