"""Claims about rates and lifetimes (sections I, III A and IV)."""

from collections.abc import Iterator

import numpy as np

import starkdecay as sd
from starkdecay._core.state import transition_frequency
from starkdecay._physics.classical import ellipse, formulas, radiation
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.quantum import quadrupole, weights
from starkdecay._study.audit import N
from starkdecay._study.audit.criteria import (
    CLOSE,
    Claim,
    about,
    at_least,
    at_most,
    count,
    exactly,
    more_than,
    order_of,
)
from starkdecay._study.audit.measures import (
    central,
    every_state,
    extreme,
    lifetimes,
    percent,
    rates,
    spread,
)

_RESULTS = "Section III A"


def claims() -> Iterator[Claim]:
    yield from _series()
    yield from _shell_rates()
    yield from _lifetimes_m0()
    yield from _lifetimes_above_m0()
    yield from _formulas()


def _series() -> Iterator[Claim]:
    e2 = weights.shell_average(quadrupole.quadrupole_rates(N).sum(axis=1))
    yield Claim(
        "e1_exceeds_e2",
        "Section I",
        "Dipole rates exceed quadrupole rates at least a hundredfold.",
        "Least ratio of the total rates, over all the states of n = 20",
        at_least(100),
        np.min(1 / sd.manifold(N)["lifetime_s"].to_numpy() / e2),
        note="Totals are compared, since some single lines are open to E2 alone.",
    )
    yield Claim(
        "number_of_harmonics",
        _RESULTS,
        "Reaching the ground state takes of the order of 10⁴ harmonics.",
        "The harmonic at the energy of 20 → 1",
        order_of(1e4),
        radiation.rescaled_harmonics(N)[-1],
    )
    yield Claim(
        "kepler_frequency",
        _RESULTS,
        "The Kepler frequency is close to that of 20 → 19.",
        "Difference (%)",
        CLOSE,
        percent(N**-3, transition_frequency(N, N - 1)),
    )
    # A decade of harmonics around k adds k times the term at k. The rule must resolve k=1e8.
    harmonics = np.array([1e7, 1e8])
    delta, shares = ellipse.phase_rule(1000, order=14)
    terms = shares @ radiation.harmonic_rates(
        N, harmonics, ellipse.shape(Actions.of(central(0)), delta)
    )
    yield Claim(
        "unscaled_sum_diverges",
        "Section IV",
        "At m = 0 the sum over all whole harmonics diverges.",
        "What a decade of harmonics adds, over what the one before added, at k = 10⁸",
        more_than(1),
        10 * terms[1] / terms[0],
    )
    summed = lifetimes(0, "classical")
    yield Claim(
        "rescaled_sum_finite",
        "Section IV",
        "The rescaled sum gives the m = 0 states finite, non-zero lifetimes.",
        "States for which it does not",
        count(0),
        int(np.count_nonzero(~np.isfinite(summed) | (summed <= 0))),
        figures=(5,),
    )


def _shell_rates() -> Iterator[Claim]:
    quantum, classical = (
        np.array([rates(s, method)[:10] for s in every_state(0)])
        for method in ("quantum", "classical")
    )
    ratios = classical / quantum
    yield Claim(
        "m0_same_pattern",
        _RESULTS,
        "At m = 0, classical and quantum rates share one pattern up to Δn ≈ 10.",
        "Largest departure of their ratio from its mean over Δn ≤ 10, over all μ (%)",
        CLOSE,
        percent(ratios, ratios.mean(axis=1, keepdims=True)),
        figures=(4,),
    )
    yield Claim(
        "m0_classical_exceeds",
        _RESULTS,
        "At m = 0, the classical rates lie above the quantum ones up to Δn ≈ 10.",
        "Least ratio of the sums over Δn ≤ 10, over all μ",
        more_than(1),
        np.min(classical.sum(axis=1) / quantum.sum(axis=1)),
        figures=(4,),
        note=f"Single rates go as low as {ratios.min():.2f} times the quantum ones.",
    )
    *_, to_second, to_ground = rates(central(0))
    yield Claim(
        "central_m0_drop",
        _RESULTS,
        "The central m = 0 state's rate drops more than tenfold from n′ = 2 to n′ = 1.",
        "Ratio of the two rates",
        more_than(10),
        to_second / to_ground,
        figures=(4,),
    )
    yield Claim(
        "central_m0_ground_rate",
        "Figure 4",
        "The central m = 0 state decays to the ground state at about 100 per second.",
        "Quantum rate (1/s)",
        about(100, 100),
        to_ground,
        figures=(4,),
    )
    yield Claim(
        "extreme_m0_ground_ratio",
        _RESULTS,
        "For the extreme m = 0 state, the classical ground-state rate is too high by two.",
        "Classical over quantum",
        about(2, 1),
        rates(extreme(0), "classical")[-1] / rates(extreme(0))[-1],
        figures=(4,),
    )
    yield Claim(
        "extreme_m1_ground_ratio",
        _RESULTS,
        "For the extreme m = 1 state, the two ground-state rates differ by a factor of three.",
        "Quantum over classical",
        about(3, 1),
        rates(extreme(1))[-1] / rates(extreme(1), "classical")[-1],
        figures=(6,),
    )


def _lifetimes_m0() -> Iterator[Claim]:
    quantum = lifetimes(0)
    yield Claim(
        "m0_sixfold",
        _RESULTS,
        "The quantum lifetimes of m = 0 rise sixfold across the manifold.",
        "Longest over shortest",
        about(6, 1),
        quantum.max() / quantum.min(),
        figures=(5,),
    )
    yield Claim(
        "central_m0_lifetime_ratio",
        _RESULTS,
        "The central m = 0 state's classical lifetime is short by a factor of about two.",
        "Quantum over classical",
        about(2, 1),
        sd.lifetime(central(0)) / sd.lifetime(central(0), "classical"),
        figures=(5,),
    )


def _lifetimes_above_m0() -> Iterator[Claim]:
    quantum, classical = (
        {m: lifetimes(m, method) for m in range(1, N)} for method in ("quantum", "classical")
    )
    for method, by_m in (("quantum", quantum), ("classical", classical)):
        yield Claim(
            f"weak_mu_dependence_{method}",
            "Sections III A and IV",
            f"For m > 0, the {method} lifetimes depend only weakly on μ.",
            "Largest spread over μ, for any m > 0 (%)",
            CLOSE,
            max(map(spread, by_m.values())),
            figures=(5,),
        )
    yield Claim(
        "m1_quantum_varies_less",
        _RESULTS,
        "At m = 1, the quantum lifetimes vary less with μ than the classical ones.",
        "Classical spread over quantum spread",
        more_than(1),
        spread(classical[1]) / spread(quantum[1]),
        figures=(5,),
    )
    yield Claim(
        "classical_lifetimes_agree",
        "Section IV",
        "For m > 0, the classical lifetimes are close to the quantum ones.",
        "Largest difference for m = 1 to 3 (%)",
        CLOSE,
        max(percent(classical[m], quantum[m]) for m in (1, 2, 3)),
        figures=(5,),
        note=f"For the circular state it is {percent(classical[N - 1], quantum[N - 1]):.1f}%.",
    )
    gaps = np.array([percent(classical[m], lifetimes(m, "fitted")) for m in (1, 2, 3)])
    yield Claim(
        "procedures_converge",
        _RESULTS,
        "The summed and the fitted classical lifetimes draw together as m grows.",
        "Least factor by which their gap shrinks, from m = 1 to 2 to 3",
        more_than(1),
        np.min(gaps[:-1] / gaps[1:]),
        figures=(5,),
    )


def _formulas() -> Iterator[Claim]:
    tau_0 = formulas.time_scale(N)
    delta, shares = ellipse.phase_rule(N, order=14)
    average = tau_0 / float(shares @ (1 / ellipse.shape(Actions.of(central(2)), delta).roundness))
    printed, corrected = tau_0 / (N * 2), sd.lifetime(central(2), "simple")
    yield Claim(
        "simple_formula",
        "Section III A, the simple formula",
        "Averaging over eccentricity gives the lifetime τ₀/(n|m|).",
        "The printed formula over the average that it stands for, at m = 2",
        exactly(1),
        printed / average,
        figures=(5,),
        corrected=corrected / average,
        note=f"The average is τ₀|m|/n. At m = 2 that is {corrected * 1e6:.1f} µs, the printed form "
        f"{printed * 1e6:.1f} µs and the quantum lifetime {sd.lifetime(central(2)) * 1e6:.1f} µs. "
        "The two forms coincide at m = 1.",
    )
    yield Claim(
        "simple_formula_accuracy",
        _RESULTS,
        "The simple formula, once corrected, is good to about 10%.",
        "Largest error of a Stark state's lifetime, for any m > 0 (%)",
        at_most(10),
        max(percent(lifetimes(m, "simple"), lifetimes(m)) for m in range(1, N)),
        figures=(5,),
    )
    exact = sd.spherical_lifetimes(N)["lifetime_s"].to_numpy()[1:]
    fitted = 1 / formulas.fitted_ellipse_rate(N, ellipse.Shape.langer(N, np.arange(1.0, N)))
    yield Claim(
        "fitted_formula_accuracy",
        "Figure 5",
        "The fitted formula is close to the quantum rates of the states (n, l) with l ≥ 1.",
        "Largest error of a lifetime, with L = l + ½ (%)",
        CLOSE,
        percent(fitted, exact),
        figures=(5, 7),
    )
