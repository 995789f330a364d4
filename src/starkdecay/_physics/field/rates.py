"""The total rates of Stark states in a field: emission, blackbody transitions and ionization.

Emission is the sum of Einstein's A = (4/3) alpha^3 omega^3 d^2 over the exact lines to lower-lying
states. The rate of ionization is the width of the resonance.
"""

from collections.abc import Iterable

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Whole
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.progress import meter
from starkdecay._physics.classical.orbits import inglis_teller_field
from starkdecay._physics.field import blackbody, dipoles, work
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.field.waves import TAIL

MAX_FIELD_N = 200  # the work for one state grows as n^3
MAX_FIELD_MANIFOLD_N = 100
SLOWEST_IONIZATION_PER_S = 1e-8  # a rate below about this is given as 0


def ionization_rates(n: Whole, n1: Whole, m: Whole, conditions: Conditions) -> Floats:
    """The atom's own rates per second; NaN where a state has dissolved. States broadcast."""
    unit = conditions.scales.time_s
    states = resonances(n, n1, m, conditions.field, SLOWEST_IONIZATION_PER_S * unit)
    return states.width.reshape(np.broadcast(n, n1, m).shape) / unit


def shell_mixing(n: int, conditions: Conditions) -> str | None:
    """Why field-free rates are rough for this shell, if they are."""
    onset = inglis_teller_field(int(n))
    if conditions.field <= onset:
        return None
    onset *= conditions.scales.field_v_per_cm
    return f"shells mix above the Inglis-Teller field of n={n}, {onset:.3g} V/cm"


def radiative_rates(n: int, n1: Ints, m: Ints, field: float, lowest_shell: int = 1) -> Floats:
    """The spontaneous rates of states of the shell n, per second for the paper's atom.

    They go to every lower-lying state of the shells from `lowest_shell` to n. States of one shell
    share most of the work. A dissolved one gets 0.
    """
    m = np.abs(m)
    return _spontaneous(n, m, dipoles.lines(n, n1, m, field, np.arange(lowest_shell, n + 1)))


def photon_rates(
    n: int, n1: Ints, m: Ints, field: float, kt: float, tail: float = TAIL
) -> tuple[Floats, Floats]:
    """The `radiative_rates`, and the blackbody rates at `kt` in hartree, from the same lines."""
    m, shells = np.abs(m), np.arange(1, n + blackbody.SHELLS_ABOVE * bool(kt) + 1)
    spontaneous, sums = np.zeros(len(m)), np.zeros((4, len(m)))
    with meter(work.of_lines(m, shells)) as advance:
        for block in dipoles.lines(n, n1, m, field, shells, tail):
            spontaneous += _spontaneous(n, m, [block])
            if kt:
                sums += blackbody.line_sums(m, kt, [block])
            advance(len(block.n_final))
        driven = blackbody.total_rates(n, n1, m, field, kt, sums) if kt else np.zeros(len(m))
    return spontaneous, driven


def _spontaneous(n: int, m: Ints, blocks: Iterable[dipoles.StarkLines]) -> Floats:
    total = np.zeros(len(m))
    for block in blocks:
        lines = emission(block.frequency, block.squared_dipole)
        total[block.initial] += block.signs(m) * (lines @ (block.n_final <= n))
    return total


def emission(frequency: Floats, squared_dipole: Floats) -> Floats:
    """Einstein's A, which is 0 unless the final state exists and lies lower."""
    return DIPOLE_RATE * np.fmax(frequency, 0) ** 3 * squared_dipole
