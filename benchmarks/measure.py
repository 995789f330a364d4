"""One measurement, in a process of its own: `measure.py NAME N [METHOD]` prints it as JSON."""

import json
import sys
import warnings

import numpy as np
import peers
from timing import MAP_FIELDS, error, exact_spherical_rates, reference, timed

import starkdecay as sd

RAMP = np.linspace(0, 3000, 201)  # V/cm
TRAP = {"atom": "anti-H", "magnetic_field": 1}
BEAM = {
    "atom": "D",
    "field": np.linspace(30e3, 50e3, 40),
    "magnetic_field": np.linspace(1.5, 2.5, 25),
    "angle": 90,
}


def exact_rate(state, method):
    n, n1, m = state.n, state.n1, state.m
    if method == "classical":
        return sum(reference.classical_rate(n, n1, m, step) for step in range(1, n))
    if n <= 100:
        return np.array([reference.weight(n, n1, m, l) for l in range(n)]) @ exact_spherical_rates(
            n
        )
    return sum(reference.quantum_rate(n, n1, m, lower) for lower in range(m, n))


def sample_states(n):
    """At n=1000, only states of high m have references that are quick and sure."""
    pairs = [(0, 0), (49, 0), (49, 1), (14, 10), (0, 99)] if n == 100 else [(0, 999), (4, 980)]
    return [sd.State(n, n1, m) for n1, m in pairs]


def spherical(n):
    table, cost = timed(sd.spherical_lifetimes, n)
    return cost | {"error": error(1 / table["lifetime_s"], exact_spherical_rates(n))}


def manifold(n, method):
    table, cost = timed(lambda n: sd.manifold(n, method), n)
    rates = 1 / table.set_index(["n1", "m"])["lifetime_s"]
    errors = [error(rates[s.n1, s.m], exact_rate(s, method)) for s in sample_states(n)]
    return cost | {"error": max(errors)}


def one_state(n, method):
    _, cost = timed(lambda n: sd.lifetime(sd.State(n, n // 3, 1), method), n)
    errors = [error(1 / sd.lifetime(s, method), exact_rate(s, method)) for s in sample_states(n)]
    return cost | {"error": max(errors)}


def branching(n):
    table, cost = timed(lambda n: sd.branching(sd.State(n, n // 3, 1)), n)
    rows = table.query("fraction > 1e-9").sample(30, random_state=0)
    finals = rows[["n_final", "n1_final", "m_final"]].to_numpy().tolist()
    exact = [reference.coherent_rate(n, n // 3, 1, *final) for final in finals]
    return cost | {"error": error(rows["rate_per_s"], exact)}


def cascade(n):
    table, cost = timed(lambda n: sd.cascade(sd.State(n, n // 3, 1)), n)
    return cost | {"error": error(table["probability"].iloc[-1], 1)}


def evolve(n):
    times = np.linspace(0, 1e-3, 101)
    table, cost = timed(lambda n: sd.evolve(sd.State(n, n // 4, n // 3), times, temperature=300), n)
    return cost | {"error": table["standard_error"].max()}


def evolve_shell(n):
    """The error is in the mean time to the ground state, against that of `cascade`."""
    times = np.geomspace(1e-14, 10, 400)
    table, cost = timed(lambda n: sd.evolve(sd.states(n=n), times), n)
    area = np.trapezoid((1 - table["shell_1"]) * times, np.log(times))
    return cost | {"error": error(area, sd.cascade(sd.states(n=n))["mean_time_s"].sum())}


def evolve_circular(n):
    times = np.linspace(0, 0.1, 21)
    table, cost = timed(lambda n: sd.evolve(sd.State(n, 0, n - 1), times, temperature=300), n)
    return cost | {"error": table["standard_error"].max()}


def like_n30(field, n):
    """The field that is to the shell n what `field` is to n=30."""
    return field * (30 / n) ** 4


def maps(n):
    def work(n):
        return [sd.stark_map(n, like_n30(MAP_FIELDS, n), m, atom="H") for m in (0, 1)]

    return timed(work, n)[1]


def field_manifold(n):
    return timed(lambda n: sd.manifold(n, field=like_n30(300, n)), n)[1]


def field_state(n):
    return timed(lambda n: sd.lifetime(sd.State(n, n // 3, 1), field=like_n30(300, n)), n)[1]


def many_fields(n):
    """From no field until the state has dissolved. The error is against single calls."""

    def fields(n):
        return np.random.default_rng(0).uniform(0, like_n30(1300, n), 20_000)

    lifetimes, cost = timed(lambda n: sd.lifetime(sd.State(n, n // 3, 1), field=fields(n)), n)
    alive = np.flatnonzero(np.isfinite(lifetimes))[:40]
    single = [sd.lifetime(sd.State(n, n // 3, 1), field=field) for field in fields(n)[alive]]
    return cost | {"error": error(lifetimes[alive], single)}


def ramp(n):
    """A whole shell, through all of its ionization in 5 µs."""

    def work(n):
        return sd.survival(sd.states(n=n), np.linspace(0, 5e-6, 201), like_n30(RAMP, n), atom="H")

    return timed(work, n)[1]


def field_cascade(n):
    table, cost = timed(lambda n: sd.cascade(sd.states(n=n), field=like_n30(300, n)), n)
    return cost | {"error": error(table.query("n == 1")["probability"] + table["ionized"].sum(), 1)}


def magnetic_cascade(n):
    table, cost = timed(lambda n: sd.cascade(sd.states(n=n), **TRAP), n)
    return cost | {"error": error(table.query("n == 1")["probability"], 1)}


def magnetic_evolve(n):
    return timed(lambda n: sd.evolve(sd.states(n=n), np.geomspace(1e-5, 1, 51), **TRAP), n)[1]


def warm_trap(n, kelvin):
    times, warm = np.linspace(0, 0.01, 51), TRAP | {"temperature": float(kelvin)}
    table, cost = timed(lambda n: sd.evolve(sd.states(n=n), times, **warm), n)
    return cost | {"error": table["standard_error"].max()}


def second_field(n, function, main, second):
    """A whole shell in one strong field, `alone` or with a negligible one of the other kind."""
    stray = 0 if second == "alone" else 1e-12

    def work(n):
        volts, teslas = (like_n30(300, n), stray) if main == "electric" else (stray, 1)
        given = {"atom": "H", "field": volts, "magnetic_field": teslas}
        return (
            sd.cascade(sd.states(n=n), **given) if function == "cascade" else sd.levels(n, **given)
        )

    return timed(work, n)[1]


def magnetic_levels(n):
    return timed(lambda n: sd.levels(n, **TRAP), n)[1]


def balmer(n):
    """The error is in the sum of the lines from each shell's levels, against their rates."""
    table, cost = timed(lambda shell: sd.spectrum(min(shell, n), 2, **BEAM, view=(90, 0)), n)
    rate = table["rate_per_s"].sum() + sd.spectrum(n, 1, **BEAM)["rate_per_s"].sum()
    return cost | {"error": error(rate, sd.levels(n, **BEAM)["radiative_rate_per_s"].sum())}


def balmer_levels(n):
    return timed(lambda _: [sd.levels(shell, **BEAM) for shell in (n, 2)], n)[1]


def levels(n, atom, angle):
    """With Stark and Zeeman splittings of like size, both well within the shell."""

    def work(n):
        fields = {"field": 2e8 / n**5, "magnetic_field": 2e4 / n**4, "angle": float(angle)}
        return sd.levels(n, atom=atom, **fields)

    table, cost = timed(work, n)
    return cost | {"error": sum_rule_error(table, n, atom)}


def levels_map(n, atom):
    fields = {"field": np.linspace(1, 1000, 1000), "magnetic_field": 0.013, "angle": 45}
    table, cost = timed(lambda shell: sd.levels(min(shell, n), atom=atom, **fields), n)
    return cost | {"error": sum_rule_error(table, n, atom)}


def sum_rule_error(table, n, atom):
    """To first order no field changes the mean rate of a shell, so this includes the second."""
    return error(*((1 / t["lifetime_s"]).mean() for t in (table, sd.levels(n, atom=atom))))


if __name__ == "__main__":
    name, shell, *more = sys.argv[1:]
    warnings.simplefilter("ignore", UserWarning)
    try:
        print(json.dumps((vars(peers) | globals())[name](int(shell), *more)))
    except ModuleNotFoundError:
        print("null")
