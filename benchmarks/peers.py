"""The same work by SciPy's quadrature, rydstate and ARC."""

import time

import numpy as np
from timing import MAP_FIELDS, error, exact_spherical_rates, reference, timed

import starkdecay as sd

QUAD_SAMPLE = 1500


def quad(n):
    """The time for every rate of the manifold, estimated from a random sample of them."""
    generator = np.random.default_rng(0)
    states = sd.manifold(n).sample(QUAD_SAMPLE, replace=True, random_state=0)
    cases = [(n, s.n1, s.m, int(generator.integers(1, n))) for s in states.itertuples()]
    start = time.perf_counter()
    rates = np.array([reference.classical_rate(*case, tolerance=1e-8) for case in cases])
    seconds = (time.perf_counter() - start) / len(cases) * (n - 1) * n * (n + 1) / 2
    tight = np.array([reference.classical_rate(*case, tolerance=1e-11) for case in cases])
    return {"seconds": seconds, "error": error(rates[tight > 1e-12], tight[tight > 1e-12])}


def peer(lifetime, n, atom):
    lifetimes, cost = timed(lambda n: [lifetime(n, l) for l in range(n)], n)
    scale = sd.lifetime(sd.State(2, 0, 1), atom=atom) / sd.lifetime(sd.State(2, 0, 1))
    return cost | {"error": error(lifetimes, scale / exact_spherical_rates(n))}


def rydstate(n):
    from rydstate import RydbergStateSQDTAlkali

    def lifetime(n, l):
        return RydbergStateSQDTAlkali("H_textbook", n, l=l, j=l + 0.5, m=0.5).get_lifetime(unit="s")

    return peer(lifetime, n, "H_inf")


def arc(n):
    from arc import Hydrogen

    atom = Hydrogen()
    return peer(lambda n, l: atom.getStateLifetime(n, l, l + 0.5), n, "H")


def arc_map(n):
    """The error is the largest from one of our energies to the nearest of ARC's."""
    from arc import Hydrogen, StarkMap
    from scipy import constants

    atom = Hydrogen()

    def work(n):
        solver = StarkMap(atom)
        solver.defineBasis(n, 0, 0.5, 0.5, n - 5, n + 5, n + 4)
        solver.diagonalise(100 * MAP_FIELDS)
        return np.array(solver.y[-1]) * 1e9 * constants.h / constants.e

    energies, cost = timed(work, n)
    exact = sd.stark_map(n, MAP_FIELDS[-1], 0, atom="H")["energy_eV"].to_numpy()
    return cost | {"error": np.abs(1 - energies / exact[:, None]).min(axis=1).max()}
