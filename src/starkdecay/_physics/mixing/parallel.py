"""A shell in a magnetic field, alone or with a parallel electric one, from its exact levels.

On the states |l m> its matrices are smooth in the fields, even where its own levels cross, so long
maps are interpolated there. The decay matrix is the sum over the lines to every lower level,
and what blackbody radiation drives is the sum over the whole spectrum.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, take
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import ATOMIC_TIME_S, DIPOLE_RATE
from starkdecay._core.species import Species
from starkdecay._physics.magnetic.blackbody import driving
from starkdecay._physics.magnetic.leaking import leaks, solver_for
from starkdecay._physics.magnetic.reach import highest_met
from starkdecay._physics.magnetic.solver import Levels, Solver
from starkdecay._physics.mixing.interpolation import Sample, Solve, interpolated
from starkdecay._physics.mixing.orbitals import DipoleBlocks, Orbitals, joined_m, outward_phases

# The errors allowed to interpolation: in an energy, as shares of the binding energy and of the
# largest shift (which bounds that of the eigenvectors); in a rate; and in an amplitude.
_BINDING_ERROR, _SHIFT_ERROR, _RATE_ERROR, _AMPLITUDE_ERROR = 2e-8, 2e-6, 2e-5, 2e-6
_SLOWEST_DECAY = 8 / DIPOLE_RATE  # 2s emits two photons so often, whatever else it does
_SPIN_SPLITTING = 1e-3  # more than any fine structure


class _Setting(NamedTuple):
    """One pair of fields, with a solver that reaches them."""

    solver: Solver
    field: float
    diamagnetic: float
    larmor: float

    def levels(self, m: int) -> Levels:
        return self.solver.levels(m, self.field, self.diamagnetic)

    def photons(self, gap: Floats, step: int) -> Floats:
        """The frequencies of lines that lower |m| by `step`, for m and for -m as a first axis."""
        return np.array([gap + step * self.larmor, gap - step * self.larmor])

    def shell(self, levels: Levels, n: int, m: int) -> tuple[Levels, Floats]:
        """One shell's levels, and the states [l - m, level] that stand for them."""
        shell = take(levels, levels.n == n)
        return shell, outward_phases(n, m) * self.solver.states(shell.vectors, n, m, self.field)


def orbitals(
    n: int, conditions: Conditions, electric: Floats, magnetic: Floats
) -> dict[int, Orbitals]:
    """For each m. The electric fields are all zero, or none is, and then the temperature is."""
    species, scales, kt = conditions.species, conditions.scales, conditions.kt

    def solve(electric: Floats, magnetic: Floats) -> Iterator[Sample]:
        settings = _settings(n, species, electric, magnetic, warm=bool(kt))
        return (_sample(n, setting, kt) for setting in settings)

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

    def sample(setting: _Setting) -> Sample:
        shells: dict[tuple[int, int], tuple[Levels, Floats]] = {}
        for m in range(min(n, n_final + 1)):
            levels = setting.levels(m)
            shells |= {(k, m): setting.shell(levels, k, m) for k in (n, n_final) if m < k}
        blocks = []
        for m, m_final in pairs:
            (kets, before), (bras, after) = shells[n, m], shells[n_final, m_final]
            between = setting.solver.dipoles(bras.vectors, m_final, kets.vectors, m)
            blocks.append(after @ between @ before.T)
        return [(block, _AMPLITUDE_ERROR * np.abs(block).max()) for block in blocks]

    def solve(electric: Floats, magnetic: Floats) -> Iterator[Sample]:
        return map(sample, _settings(n, species, electric, magnetic))

    return dict(zip(pairs, _interpolated(n, solve, electric, magnetic), strict=True))


def _interpolated(n: int, solve: Solve, electric: Floats, magnetic: Floats) -> list[Floats]:
    """Where the shell starts to ionize the solver changes, and no polynomial straddles that."""
    fields = np.unique(electric)
    first = bisect_left(fields, True, key=lambda field: leaks(n, field))
    return interpolated(solve, electric, magnetic, np.append(fields, np.inf)[first])


def _settings(
    n: int, species: Species, electric: Floats, magnetic: Floats, warm: bool = False
) -> Iterator[_Setting]:
    """Points share a solver if they can, so that the error of its basis is smooth too."""
    diamagnetic, larmor = species.diamagnetism * magnetic**2, species.orbital_g * magnetic / 2
    kinds = {}
    for field in np.unique(electric).tolist():
        top = highest_met(n, species, field, magnetic.max())
        kinds[field] = top, leaks(top, field)
    strongest = {kind: field for field, kind in kinds.items()}
    solvers = {
        kind: Solver(kind[0], field, diamagnetic.max(), around=n)
        if warm
        else solver_for(kind[0], field, diamagnetic.max())
        for kind, field in strongest.items()
    }
    for field, *magnetic_terms in zip(electric.tolist(), diamagnetic, larmor, strict=True):
        yield _Setting(solvers[kinds[field]], field, *magnetic_terms)


def _sample(n: int, setting: _Setting, kt: float) -> Sample:
    """For each m >= 0 the Hamiltonian, the widths, and the decay of m and -m; then contact."""
    sample: Sample = []
    near = {0: setting.levels(0)}
    spectrum = lru_cache(3)(lambda m: setting.solver.spectrum(m, setting.diamagnetic))
    for m in range(n):
        near.pop(m - 2, None)
        if m + 1 < setting.solver.top:
            near[m + 1] = setting.levels(m + 1)
        shell, states = setting.shell(near[m], n, m)
        if m == 0:
            contact = states @ setting.solver.contact(shell.vectors, n)
        shift = shell.shift.real
        width = setting.solver.widths(shell, outward_phases(n, m) * states, m, setting.field)
        decays = _emission(setting, shell, m, near)
        if kt:
            decays += _driven(setting, shell, m, spectrum, kt)
        decays = states @ decays @ states.T
        rates = np.diagonal(decays, axis1=1, axis2=2)
        # No level is slower than an electric field makes it, by mixing in the faster ones.
        mixed = min(setting.field * n**2 / (np.ptp(shift) + _SPIN_SPLITTING), 0.5) ** 2
        roots = np.sqrt(rates + _SLOWEST_DECAY + mixed * rates.min(axis=0).max() / n)
        energy_error = min(_BINDING_ERROR / 2 / n**2, _SHIFT_ERROR * abs(shift).max())
        sample += [
            (states * shift @ states.T, energy_error),
            (width, _RATE_ERROR * (width + roots.min() ** 2 * DIPOLE_RATE * ATOMIC_TIME_S)),
            *((d, _RATE_ERROR * np.outer(r, r)) for d, r in zip(decays, roots, strict=True)),
        ]
    return [*sample, (contact, _AMPLITUDE_ERROR)]


def _emission(setting: _Setting, shell: Levels, m: int, near: dict[int, Levels]) -> Floats:
    """The sum of omega^3 d^2 over the lines to lower levels, as [m or -m, level, level].

    `near` holds the levels of every shell for m - 1, m and m + 1.
    """
    total = np.zeros((2, len(shell.n), len(shell.n)))
    for m_final in (m - 1, m, m + 1):
        if (final := near.get(abs(m_final))) is not None:
            bohr = 0.5 / final.n**2 - 0.5 / shell.n[0] ** 2
            gap = bohr[:, None] + (shell.shift.real - final.shift.real[:, None])
            dipole = setting.solver.dipoles(final.vectors, m_final, shell.vectors, m)
            amplitude = dipole * np.maximum(setting.photons(gap, m - m_final), 0) ** 1.5
            total += amplitude.mT @ amplitude
    return total


def _driven(
    setting: _Setting,
    shell: Levels,
    m: int,
    spectrum: Callable[[int], tuple[Floats, Floats]],
    kt: float,
) -> Floats:
    """The same sum for blackbody radiation. `spectrum` gives all the states of any |m|."""
    total = np.zeros((2, len(shell.n), len(shell.n)))
    for m_final in (m - 1, m, m + 1):
        energies, vectors = spectrum(abs(m_final))
        gap = shell.shift - 0.5 / shell.n**2 - energies[:, None]
        dipole = setting.solver.dipoles(vectors, m_final, shell.vectors, m)
        amplitude = dipole * np.sqrt(driving(setting.photons(gap, m - m_final), kt))
        total += amplitude.mT @ amplitude
    return total
