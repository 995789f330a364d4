"""A shell in an electric field alone, from its exact Stark states, until they dissolve."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._physics.field.matrices import blocks, contact_amplitudes
from starkdecay._physics.field.rates import SLOWEST_IONIZATION_PER_S
from starkdecay._physics.field.scans import scan
from starkdecay._physics.magnetic.angular import parabolic_states
from starkdecay._physics.magnetic.leaking import signed_size
from starkdecay._physics.mixing.interpolation import Sample, interpolated
from starkdecay._physics.mixing.orbitals import DipoleBlocks, Orbitals, joined_m, outward_phases
from starkdecay._physics.quantum.rates import total_rates

_AMPLITUDE_ERROR = 2e-6  # that interpolation may have, as a share of the largest amplitude


def orbitals(n: int, conditions: Conditions, electric: Floats) -> dict[int, Orbitals]:
    """For each m."""
    scales = conditions.scales
    m, n1 = np.nonzero(np.arange(n) < n - np.arange(n)[:, None])
    each_n1, each_m, field = (a.ravel() for a in np.broadcast_arrays(n1, m, electric[:, None]))
    least, width_rate = SLOWEST_IONIZATION_PER_S * scales.time_s, 1 / (scales.time_s * scales.rate)
    scanned = scan(n, each_n1, each_m, field, conditions.kt, least, width_rate)
    photons, width, shift = (column.reshape(len(electric), -1) for column in scanned)

    # A dissolved state keeps the energy of the series, which its neighbours need in tilted fields.
    mu, field = 2 * n1 + m + 1 - n, electric[:, None]
    quadratic = n**4 / 16 * (17 * n * n - 3 * mu**2 - 9 * m**2 + 19)
    shift = np.where(np.isnan(shift), 1.5 * n * mu * field - quadratic * field**2, shift)

    # Beside a far faster ionization, an interpolated rate of photons may come out below zero.
    photons = np.fmax(photons, 0)

    field_free, by_m = total_rates(n, conditions.kt), {}
    for order in range(n):
        states, own = _states(n, order), m == order
        # Spin mixes Stark states only in weak fields, so the decay matrix keeps its field-free
        # correlations, and is scaled to the exact rates on its diagonal.
        free = states.T * field_free[order:] @ states
        size = np.sqrt(np.diag(free))
        correlation = np.divide(free, np.outer(size, size), out=np.ones_like(free), where=size > 0)
        scaled = states * np.sqrt(scales.rate * photons[:, None, own])
        contact = _contact(n, conditions, electric) if order == 0 else 0 * shift[:, own]
        by_m[order] = by_m[-order] = Orbitals(
            states * shift[:, None, own] @ states.T,
            scaled @ correlation @ scaled.mT,
            (-1) ** (n - 1) * contact * np.isfinite(width[:, own]) @ states.T,
            np.broadcast_to(states, scaled.shape),
            width[:, own] / scales.time_s,
        )
    return by_m


def dipoles(n: int, n_final: int, electric: Floats) -> DipoleBlocks:
    """For each pair of m of which neither is negative."""
    pairs = joined_m(n, n_final)
    initial, final = (
        [_states(shell, m) for m in range(min(shell, n_final + 1))] for shell in (n, n_final)
    )

    def sample(field: float) -> Sample:
        solved = list(islice(blocks(np.unique([n, n_final]), field), n_final + 1))
        matrices = []
        for m, m_final in pairs:
            start, end = solved[m], solved[m_final]
            r = end.z if m_final == m else end.outward if m_final > m else -start.outward.T
            own = signed_size(r[np.ix_(end.n == n_final, start.n == n)])
            matrices.append(final[m_final] @ own @ initial[m].T)
        return [(block, _AMPLITUDE_ERROR * np.abs(block).max()) for block in matrices]

    matrices = interpolated(lambda fields, _: map(sample, fields), electric, 0 * electric)
    return dict(zip(pairs, matrices, strict=True))


def _states(n: int, m: int) -> Floats:
    return outward_phases(n, m) * parabolic_states(n, m)


def _contact(n: int, conditions: Conditions, electric: Floats) -> Floats:
    """Only positronium has a use for the true amplitudes, so the others are spared the work."""
    if not conditions.species.is_positronium:
        return np.full((len(electric), n), n**-0.5)

    def solve(fields: Floats, _: Floats) -> Iterator[Sample]:
        for field in fields:
            amplitudes = signed_size(np.nan_to_num(contact_amplitudes(n, field)))
            yield [(amplitudes * np.sqrt(np.pi * n**3), _AMPLITUDE_ERROR / n**0.5)]

    return interpolated(solve, electric, 0 * electric)[0]
