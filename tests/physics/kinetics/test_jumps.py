"""The quick probabilities by which jumps are drawn, against the library's exact rates."""

import numpy as np
import pytest
from helpers.support import close

import starkdecay as sd
from starkdecay._core.arrays import take
from starkdecay._core.conditions import Conditions
from starkdecay._physics.kinetics.ensemble import Atoms
from starkdecay._physics.kinetics.sampling import stark_weights
from starkdecay._physics.kinetics.sampling.shell_rates import CumulativeRates, row
from starkdecay._physics.kinetics.sampling.stark import StarkJumps
from starkdecay._physics.quantum import parabolic, rates, weights

ROOM_KT = 9.5e-4


def random_states(count, generator):
    """Up to n=300, crowded towards the extreme and the circular ones."""

    def below(top):
        return (top * generator.random(count) ** generator.choice([0.1, 1, 6], count)).astype(int)

    n = np.exp(generator.uniform(0, np.log(301), count)).astype(int)
    m = below(n)
    return n, below(n - m), m


def test_the_quick_l_weights_are_the_exact_ones():
    n, n1, m = random_states(600, np.random.default_rng(0))
    for quick, state in zip(
        stark_weights.relative_l_weights(n, n1, m).T, map(sd.State, n, n1, m), strict=True
    ):
        exact = np.zeros_like(quick)
        exact[: state.n - state.m] = weights.l_weights(state)[state.m :]
        close(quick / quick.sum(), exact, 0, floor=1e-8)


def test_a_window_holds_the_weight_of_every_channel():
    generator = np.random.default_rng(0)
    n, n1, m = random_states(6000, generator)
    final = n + (300 ** generator.random(len(n))).astype(int) * generator.choice([-1, 1], len(n))
    kinds = np.searchsorted(stark_weights.WIDTHS, stark_weights.spread(n, final))
    allowed = (final >= np.maximum(m, 2)) & (final <= 300)
    for kind, width in enumerate(stark_weights.WIDTHS[1:], 1):
        jumps = [number[allowed & (kinds == kind)] for number in (n, n1, m, final)]
        quick, exact = (
            stark_weights.channel_weights(*jumps, width),
            parabolic.squared_dipoles(*jumps),
        )
        excess = np.pad(exact / exact.sum(axis=(0, 1)), [(0, 0), (width, width), (0, 0)])
        window = stark_weights.window_start(*jumps, width) + width + np.arange(width)[:, None]
        columns = np.arange(len(jumps[0]))
        excess[:, window, columns] -= quick.swapaxes(0, 1) / quick.sum(axis=(0, 1))
        assert np.abs(excess).sum(axis=(0, 1)).max() < 1e-6


@pytest.mark.parametrize("kt", [1e-20, 1e-5, ROOM_KT, 3])
def test_the_cumulative_rates_are_the_thermal_rates(kt):
    table = CumulativeRates(kt, 300)
    table.extend_to(300)
    for n in (2, 12, 13, 288, 300):
        thermal, exact = rates.thermal_rates(n, kt, 300), np.zeros((302, n))
        np.add.at(exact, np.minimum(thermal.n_final, 301), thermal.to_shells.T)
        exact[[0, -1]] += thermal.ionization, thermal.to_higher_shells
        excess = table.table[:, row(n, 0) : row(n + 1, 0)] - exact.cumsum(axis=0)
        assert (np.abs(excess) <= 1e-5 * thermal.total() + 1e-30).all()


@pytest.mark.parametrize(
    ("state", "room"),
    [(sd.State(30, 20, -1), 1), (sd.State(45, 3, 0), 100_000), (sd.State(90, 2, 80), 100_000)],
)
def test_jumps_fall_as_the_branching_table_says(state, room):
    """Twice over, since the second draw is from memory, if there is room."""
    count, room_temperature = 100_000, Conditions.of("H_inf", ROOM_KT * 315775.02)
    jumps = StarkJumps(room_temperature, 300, np.random.default_rng(1), None, room)
    atoms = Atoms(*np.tile([[state.n], [state.n1], [state.m]], count))
    table = sd.branching(state, temperature=ROOM_KT * 315775.02).dropna()
    table = table[table["fraction"] > 2e-4]
    for _ in range(2):
        total, shell = jumps.depart(atoms)
        close(total, table["rate_per_s"].sum() / table["fraction"].sum(), 1e-5)
        bound = (shell > 0) & (shell <= 300)
        n, n1, m = jumps.arrive(take(atoms, bound), shell[bound])
        assert ((n1 >= 0) & (n1 < n - np.abs(m))).all()
        channels = table[["n_final", "n1_final", "m_final"]].to_numpy(int)
        quick = [np.count_nonzero((n == a) & (n1 == b) & (m == c)) for a, b, c in channels]
        expected = count * table["fraction"].to_numpy(float)
        chi_square = np.sum((quick - expected) ** 2 / expected)
        assert chi_square < len(table) + 4 * np.sqrt(2 * len(table))
