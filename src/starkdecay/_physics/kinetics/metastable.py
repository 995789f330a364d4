"""2s in an electric field, for levels that have no spin.

Without spin, the least field would mix 2s and 2p0 into two Stark states that live 3 ns. In truth
the Lamb shift holds them apart, and 2s lives 14 microseconds in 5 V/cm. So the two levels n=2, m=0
are mixed only as far as gives 2s the lifetime that the shell with spin has. `quenching` is the
share of 2p in the level like 2s, which is the upper one. It is None where the fields' own mixing
stands.
"""

import math
from dataclasses import replace

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._physics.magnetic.angular import parabolic_states
from starkdecay._physics.quantum import parabolic
from starkdecay._physics.regimes import cascade_errors
from starkdecay._physics.regimes.cascades import OVERWHELMING, CascadeModel
from starkdecay._physics.shell.decay import lyman_alpha_rate, two_photon_rate
from starkdecay._physics.thresholds import NEGLIGIBLE


def quenching_in(given: Conditions, model: CascadeModel) -> float | None:
    """In the fields that were given, of which the model may leave some out."""
    fine_structure = float(cascade_errors.fine_structure(2, given)) / 2
    if not model.has_2s or 3 * given.field > OVERWHELMING * fine_structure:
        return None
    # Even where a magnetic field makes 2s cross 2p, the width of 2p parts them.
    half_width = lyman_alpha_rate(given) * given.scales.time_s / 2
    is_field_felt = cascade_errors.quenching_error(given, half_width) > NEGLIGIBLE
    # The levels of a magnetic field have its line from 2s to 2p. For others it counts as quenching.
    own = replace(given, field=0.0, magnetic=model.conditions.magnetic)
    if not is_field_felt and given.magnetic - own.magnetic < fine_structure:
        return 0.0
    gained = _rate_of_2s(given) - _rate_of_2s(own)
    return float(np.clip(gained / lyman_alpha_rate(given), 0, 0.5))


def pair_rate(conditions: Conditions, quenching: float | None) -> float:
    """Of two-photon decay among Stark states, per second; 0 where quenching outdoes it by far."""
    rate = two_photon_rate(conditions.species)
    counts = quenching is not None and rate > NEGLIGIBLE * quenching * lyman_alpha_rate(conditions)
    return rate * counts


def quenched_states(quenching: float, states: Floats | None = None) -> Floats:
    """The levels n=2, m=0 as [l, level], from the fields' own `states` or the Stark states."""
    states = parabolic_states(2, 0) if states is None else states
    s, p = states[:, 1]
    angle = math.copysign(math.asin(math.sqrt(quenching)), p * s) - math.atan(p / s)
    cosine, sine = math.cos(angle), math.sin(angle)
    return np.array([[cosine, -sine], [sine, cosine]]) @ states


def quench_dipoles(rotation: Floats, m: int, z: Floats, outward: Floats) -> None:
    """Turn the signed dipoles of one |m| in place. The pair comes straight after the ground state.

    `rotation` has the new levels on the old ones, as [old, new].
    """
    pair = slice(1, 3)
    if m == 0:
        z[:, pair] = z[:, pair] @ rotation
        z[pair] = rotation.T @ z[pair]
    elif m == 1:
        outward[:, pair] = outward[:, pair] @ rotation


def share_into_2s(n: Ints, n1: Ints, m: Ints, quenching: float) -> Floats:
    """Of the photons from Stark states into the two levels n=2, m=0, with the rates of no field.

    The states have n > 2 and an m of 0 or 1. Only their part with l=1 feeds pure 2s. Its weight is
    a Clebsch-Gordan coefficient, and the radial integral is Bethe and Salpeter's.
    """
    lower, upper = parabolic.squared_dipoles(n, n1, m, 2)[1 - m, :2, np.arange(len(n))].T
    n2 = n - m - 1 - n1
    weight = np.where(m, 6 * (n1 + 1) * (n2 + 1), 3 * (n1 - n2) ** 2) / (n * (n * n - 1))
    radial = 2**17 * n**7.0 * (n * n - 1) * ((n - 2) / (n + 2)) ** (2 * n - 6) / (n + 2) ** 12.0
    into_s = weight * radial / 3 / (lower + upper)
    interference = math.sqrt(quenching * (1 - quenching)) * (upper - lower) / (lower + upper)
    return np.clip((1 - quenching) * into_s + quenching * (1 - into_s) + interference, 0, 1)


def _rate_of_2s(conditions: Conditions) -> float:
    """The inverse of its mean lifetime over its spin states, by radiation at 0 K."""
    from starkdecay._physics.levels.eigenstates import eigenstates  # most cascades need no spin
    from starkdecay._physics.levels.fields import Fields
    from starkdecay._physics.shell.shell import shell_of

    shell = shell_of(2, Conditions(conditions.species, conditions.scales, 0.0, 0.0, 0.0))
    fields = Fields(np.array([conditions.field]), np.array([conditions.magnetic]), 0)
    rates = np.sort(eigenstates(shell, fields, lambda _: None).levels["radiative"][0])
    return float(1 / np.mean(1 / rates[: len(rates) // 4]))
