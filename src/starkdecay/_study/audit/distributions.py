"""Claims about distributions over l, eccentricity and position (sections II B and III B)."""

from collections.abc import Iterator

import numpy as np

import starkdecay as sd
from starkdecay._physics.classical import ellipse, formulas
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.quantum import oscillators, weights
from starkdecay._study.audit import N
from starkdecay._study.audit.criteria import CLOSE, Claim, about, at_most, count, exactly, more_than
from starkdecay._study.audit.measures import central, every_state, extreme, percent, rates
from starkdecay._study.stages.correspondence import peak_areas

_FIGURE_8 = (extreme(3), sd.State(N, 6, 3))


def claims() -> Iterator[Claim]:
    yield from _weights()
    yield from _eccentricity()
    yield from _oscillators()


def _weights() -> Iterator[Claim]:
    worst = 0.0
    for state in (extreme(0), central(0), sd.State(N, 4, 1), central(3)):
        summed = sd.branching(state).groupby("n_final")["rate_per_s"].sum()
        coherent = summed.reindex(range(N - 1, 0, -1), fill_value=0).to_numpy()
        worst = max(worst, np.abs(coherent - rates(state)).max() / coherent.sum())
    yield Claim(
        "no_interference",
        "Section II B 1",
        "Rates into whole shells have no interference between values of l.",
        "Weighted (n, l) rates minus summed state-to-state rates, over the total",
        exactly(),
        worst,
        figures=(4, 6),
    )
    yield Claim(
        "parity_zeros",
        "Section II B 2",
        "The states with μ = 0, at m = 1 and 3, contain no even l.",
        "Total weight of even l",
        exactly(),
        sum(weights.l_weights(central(m))[::2].sum() for m in (1, 3)),
        figures=(1,),
    )
    upper = [weights.l_weights(central(m))[N // 2 :] for m in range(4)]
    yield Claim(
        "weights_follow_parity",
        "Section II B 3",
        "At large l, the central states of m = 0 and 2 have similar weights, as do m = 1 and 3.",
        "Summed difference over summed weight for l ≥ 10, in the worse pair (%)",
        CLOSE,
        max(100 * np.abs(upper[m] - upper[m + 2]).sum() / upper[m].sum() for m in (0, 1)),
        figures=(1,),
    )
    yield Claim(
        "central_lacks_p",
        "Section III A",
        "The central m = 0 state has almost no l = 1 component.",
        "Its weight of l = 1, against an even share 1/n (%)",
        CLOSE,
        100 * N * weights.l_weights(central(0))[1],
        figures=(1, 4),
    )
    yield Claim(
        "extreme_m1_least_l",
        "Section III A",
        "The classical l of the extreme m = 1 state starts near 2.",
        "Least L − ½",
        about(2, 1),
        float(ellipse.angular_momentum_range(Actions.of(extreme(1)))[0]) - 0.5,
        figures=(1, 6),
    )


def _eccentricity() -> Iterator[Claim]:
    for m in (1, 2, 3):
        gaps = [percent(peak_areas(s).sum(), formulas.fitted_rate(s)) for s in every_state(m)]
        yield Claim(
            f"areas_agree_m{m}",
            "Section III B 1",
            f"The quantum and classical areas of figure 7 agree within one percent (here m = {m}).",
            "Largest difference over μ (%)",
            at_most(1),
            max(gaps),
            figures=(7,),
            note=f"The smallest is {min(gaps):.2g}%. The text does not say which states it shows.",
        )
    peaks = int(np.count_nonzero(peak_areas(extreme(3))))
    yield Claim(
        "number_of_peaks",
        "Section III B 1",
        "The quantum curve has n − |m| − 1 peaks.",
        "Peaks of the extreme m = 3 state",
        count(N - 3 - 1),
        peaks,
        figures=(7,),
        corrected=peaks - 1,
        note="l runs from |m| to n − 1, which makes n − |m| values.",
    )
    shares = [100 * areas[3:5].sum() / areas.sum() for areas in map(peak_areas, every_state(3))]
    yield Claim(
        "lowest_l_dominate",
        "Section III B 1",
        "The components l = |m| and |m| + 1 dominate the total rate.",
        "Their share of the area, for the median state of m = 3 (%)",
        more_than(50),
        float(np.median(shares)),
        figures=(7,),
        note=f"It runs from {min(shares):.0f}% to {max(shares):.0f}% over μ.",
    )
    _, most = ellipse.angular_momentum_range(Actions.of(extreme(3)))
    yield Claim(
        "peaks_below_eps_min",
        "Section III B 1",
        "Quantum peaks appear below the least classical eccentricity.",
        "Weight there, for the extreme m = 3 state (%)",
        more_than(0),
        100 * weights.l_weights(extreme(3))[np.arange(N) + 0.5 > most].sum(),
        figures=(7,),
    )


def _oscillators() -> Iterator[Claim]:
    gaps = {
        nodes: percent(oscillators.inflection_points(N, nodes, state.m)[1], outer)
        for state in _FIGURE_8
        for nodes, (_, outer) in zip(
            (state.n1, state.n2), Actions.of(state).turning_points(), strict=True
        )
    }
    nodeless = gaps.pop(0)
    for name, which, gap in (
        ("", "with nodes", max(gaps.values())),
        ("_nodeless", "with n₁ = 0", nodeless),
    ):
        yield Claim(
            f"outer_turning_point{name}",
            "Section III B 2",
            f"Outer turning and inflection points agree to three digits (oscillators {which}).",
            "Largest difference in figure 8 (%)",
            at_most(0.5),  # half a unit of the third digit, at its widest
            gap,
            figures=(8,),
        )
    inner = Actions.of(extreme(3)).turning_points()[0, 0]
    yield Claim(
        "inner_turning_point",
        "Section III B 2",
        "For n₁ = 0, the inner inflection point is about 10% below the turning point.",
        "How far below (%)",
        about(10, 10),
        100 * (1 - oscillators.inflection_points(N, 0, 3)[0] / inner),
        figures=(8,),
    )
