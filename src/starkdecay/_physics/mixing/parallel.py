"""A shell in a magnetic field, alone or with a parallel electric one, from its exact levels.

On the states |l m> its matrices are smooth in the fields, even where its own levels cross, so long
maps are interpolated there. `field_point` solves the single points.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import ATOMIC_TIME_S, DIPOLE_RATE
from starkdecay._core.species import Species
from starkdecay._physics.magnetic.leaking import leaks
from starkdecay._physics.magnetic.solver import Levels
from starkdecay._physics.mixing.field_point import FieldPoint, driven, emission, field_points
from starkdecay._physics.mixing.interpolation import Sample, Solve, interpolated
from starkdecay._physics.mixing.orbitals import DipoleBlocks, Orbitals, joined_m, outward_phases

# The errors allowed to interpolation: in an energy, as shares of the binding energy and of the
# largest shift (which bounds that of the eigenvectors); in a rate; and in an amplitude.
_BINDING_ERROR, _SHIFT_ERROR, _RATE_ERROR, _AMPLITUDE_ERROR = 2e-8, 2e-6, 2e-5, 2e-6
_SLOWEST_DECAY = 8 / DIPOLE_RATE  # 2s emits two photons so often, whatever else it does
_SPIN_SPLITTING = 1e-3  # more than any fine structure


def orbitals(
    n: int, conditions: Conditions, electric: Floats, magnetic: Floats
) -> dict[int, Orbitals]:
    """For each m. The electric fields are all zero, or none is, and then the temperature is."""
    species, scales, kt = conditions.species, conditions.scales, conditions.kt

    def solve(electric: Floats, magnetic: Floats) -> Iterator[Sample]:
        points = field_points(n, species, electric, magnetic, warm=bool(kt))
        return (_sample(n, point, kt) for point in points)

    *matrices, contact = _interpolated(n, solve, electric, magnetic)
    by_m = {}
    for m in range(n):
        hamiltonian, width, *decays = matrices[4 * m : 4 * m + 4]
        states = np.linalg.eigh(hamiltonian)[1]
        for signed, decay in zip((m, -m), decays, strict=True):
            by_m[signed] = Orbitals(
                hamiltonian,
                scales.rate * DIPOLE_RATE * decay,
                (-1) ** (n - 1) * contact if m == 0 else 0 * width,
                states,
                np.maximum(width, 0) / scales.time_s,
            )
    return by_m


def dipoles(
    n: int, n_final: int, species: Species, electric: Floats, magnetic: Floats
) -> DipoleBlocks:
    """For each pair of m of which neither is negative."""
    pairs = joined_m(n, n_final)

    def sample(point: FieldPoint) -> Sample:
        shells: dict[tuple[int, int], tuple[Levels, Floats]] = {}
        for m in point.each_m(min(n, n_final + 1)):
            levels = point.levels(m)
            shells |= {(k, m): point.shell(levels, k, m) for k in (n, n_final) if m < k}
        blocks = []
        for m, m_final in pairs:
            (kets, before), (bras, after) = shells[n, m], shells[n_final, m_final]
            between = point.solver.dipoles(bras.vectors, m_final, kets.vectors, m)
            blocks.append(after @ between @ before.T)
        return [(block, _AMPLITUDE_ERROR * np.abs(block).max()) for block in blocks]

    def solve(electric: Floats, magnetic: Floats) -> Iterator[Sample]:
        return map(sample, field_points(n, species, electric, magnetic))

    return dict(zip(pairs, _interpolated(n, solve, electric, magnetic), strict=True))


def _interpolated(n: int, solve: Solve, electric: Floats, magnetic: Floats) -> list[Floats]:
    """Where the shell starts to ionize the solver changes, and no polynomial straddles that."""
    fields = np.unique(electric)
    first = bisect_left(fields, True, key=lambda field: leaks(n, field))
    return interpolated(solve, electric, magnetic, np.append(fields, np.inf)[first])


def _sample(n: int, point: FieldPoint, kt: float) -> Sample:
    """For each m >= 0 the Hamiltonian, the widths, and the decay of m and -m; then contact."""
    sample: Sample = []
    near = {0: point.levels(0)}
    spectrum = lru_cache(3)(lambda m: point.solver.spectrum(m, point.diamagnetic))
    for m in point.each_m(n):
        near.pop(m - 2, None)
        if m + 1 < point.solver.top:
            near[m + 1] = point.levels(m + 1)
        shell, states = point.shell(near[m], n, m)
        if m == 0:
            contact = states @ point.solver.contact(shell.vectors, n)
        shift = shell.shift.real
        width = point.solver.widths(shell, outward_phases(n, m) * states, m, point.field)
        decays = emission(point, shell, m, near)
        if kt:
            decays += driven(point, shell, m, spectrum, kt)
        decays = states @ decays @ states.T
        rates = np.diagonal(decays, axis1=1, axis2=2)
        # No level is slower than an electric field makes it, by mixing in the faster ones.
        mixed = min(point.field * n**2 / (np.ptp(shift) + _SPIN_SPLITTING), 0.5) ** 2
        roots = np.sqrt(rates + _SLOWEST_DECAY + mixed * rates.min(axis=0).max() / n)
        energy_error = min(_BINDING_ERROR / 2 / n**2, _SHIFT_ERROR * abs(shift).max())
        sample += [
            (states * shift @ states.T, energy_error),
            (width, _RATE_ERROR * (width + roots.min() ** 2 * DIPOLE_RATE * ATOMIC_TIME_S)),
            *((d, _RATE_ERROR * np.outer(r, r)) for d, r in zip(decays, roots, strict=True)),
        ]
    return [*sample, (contact, _AMPLITUDE_ERROR)]
