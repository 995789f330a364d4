"""A shell in a magnetic field, alone or with a parallel electric one, from its exact levels.

On the states |l m> its matrices are smooth in the fields, even where its own levels cross, so long
maps are interpolated there and turned to their eigenstates afterwards.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, take
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import ATOMIC_TIME_S, DIPOLE_RATE
from starkdecay._core.progress import track
from starkdecay._core.species import Species
from starkdecay._physics.magnetic.leaking import leaks, solver_for
from starkdecay._physics.magnetic.reach import highest_met
from starkdecay._physics.magnetic.solver import Levels, Solver
from starkdecay._physics.mixing.interpolation import Sample, interpolated
from starkdecay._physics.mixing.orbitals import Dipoles, Orbitals, joined_m, outward_phases
from starkdecay._physics.quantum.rates import total_rates

# The errors allowed to interpolation: of the binding energy, of the largest shift (which bounds
# that of the eigenvectors), of a rate, and of the largest amplitude.
_OF_BINDING, _OF_SHIFT, _OF_RATE, _OF_AMPLITUDE = 2e-8, 2e-6, 2e-5, 2e-6
_SLOW = 8 / DIPOLE_RATE  # 2s emits two photons so often, whatever else it does
_SPIN_SPLITTING = 1e-3  # more than any fine structure


class _Setting(NamedTuple):
    """One pair of fields, with a solver that reaches them."""

    solver: Solver
    field: float
    diamagnetic: float
    larmor: float

    def levels(self, m: int) -> Levels:
        return self.solver.levels(m, self.field, self.diamagnetic)

    def shell(self, levels: Levels, n: int, m: int) -> tuple[Levels, Floats]:
        """One shell's levels, and the states [l - m, level] that stand for them."""
        shell = take(levels, levels.n == n)
        return shell, outward_phases(n, m) * self.solver.states(shell.vectors, n, m, self.field)


def orbitals(
    n: int, conditions: Conditions, electric: Floats, magnetic: Floats
) -> dict[int, Orbitals]:
    """The electric fields are all zero, or none is."""
    species, scales = conditions.species, conditions.scales

    def solve(electric: Floats, magnetic: Floats) -> Iterator[Sample]:
        return (_sample(n, setting) for setting in _settings(n, species, electric, magnetic))

    *matrices, contact = interpolated(solve, electric, magnetic)
    driven = total_rates(n, conditions.kt) - total_rates(n)
    found = {}
    for m in range(n):
        hamiltonian, width, *decays = matrices[4 * m : 4 * m + 4]
        energy, states = _eigenstates(hamiltonian, by_parity=not electric.any())
        at_nucleus = np.einsum("fl,flk->fk", contact, states) if m == 0 else 0 * energy
        for signed, decay in zip((m, -m), decays, strict=True):
            radiative = states.mT @ (DIPOLE_RATE * decay + np.diag(driven[m:])) @ states
            found[signed] = Orbitals(
                states,
                energy + species.orbital_g / 2 * signed * magnetic[:, None],
                np.maximum(width, 0) / scales.time_s,
                scales.rate * radiative,
                at_nucleus,
            )
    return found


def dipoles(n: int, n_final: int, species: Species, electric: Floats, magnetic: Floats) -> Dipoles:
    pairs = joined_m(n, n_final)

    def sample(setting: _Setting) -> Sample:
        shells: dict[tuple[int, int], tuple[Levels, Floats]] = {}
        for m in range(min(n, n_final + 1)):
            levels = setting.levels(m)
            shells |= {(k, m): setting.shell(levels, k, m) for k in (n, n_final) if m < k}
        found = []
        for m, m_final in pairs:
            (kets, before), (bras, after) = shells[n, m], shells[n_final, m_final]
            between = setting.solver.dipoles(bras.vectors, m_final, kets.vectors, m)
            found.append(after @ between @ before.T)
        return [(block, _OF_AMPLITUDE * np.abs(block).max()) for block in found]

    def solve(electric: Floats, magnetic: Floats) -> Iterator[Sample]:
        return map(sample, _settings(n, species, electric, magnetic))

    return dict(zip(pairs, interpolated(solve, electric, magnetic), strict=True))


def _settings(n: int, species: Species, electric: Floats, magnetic: Floats) -> Iterator[_Setting]:
    """Points share a solver if they can, so that the error of its basis is smooth too."""
    diamagnetic, larmor = species.diamagnetism * magnetic**2, species.orbital_g * magnetic / 2
    kinds = {}
    for field in np.unique(electric).tolist():
        top = highest_met(n, species, field, magnetic.max())
        kinds[field] = top, leaks(top, field)
    strongest = {kind: field for field, kind in kinds.items()}
    solvers = {
        kind: solver_for(kind[0], field, diamagnetic.max()) for kind, field in strongest.items()
    }
    for field, *magnetic_terms in zip(electric.tolist(), diamagnetic, larmor, strict=True):
        yield _Setting(solvers[kinds[field]], field, *magnetic_terms)


def _sample(n: int, setting: _Setting) -> Sample:
    """For each m >= 0 the Hamiltonian, the widths, and omega^3 d^2 for m and -m; then contact."""
    found: Sample = []
    near = {0: setting.levels(0)}
    for m in track(range(n), "values of m"):
        near.pop(m - 2, None)
        if m + 1 < setting.solver.top:
            near[m + 1] = setting.levels(m + 1)
        shell, states = setting.shell(near[m], n, m)
        if m == 0:
            contact = states @ setting.solver.contact(shell.vectors, n)
        shift = shell.shift.real
        width = setting.solver.widths(shell, outward_phases(n, m) * states, m, setting.field)
        decays = [states @ decay @ states.T for decay in _emission(setting, shell, m, near)]
        rates = np.diagonal(decays, axis1=1, axis2=2)
        # No level is slower than an electric field makes it, by mixing in the faster ones.
        mixed = min(setting.field * n**2 / (np.ptp(shift) + _SPIN_SPLITTING), 0.5) ** 2
        roots = np.sqrt(rates + _SLOW + mixed * rates.min(axis=0).max() / n)
        found += [
            (states * shift @ states.T, min(_OF_BINDING / 2 / n**2, _OF_SHIFT * abs(shift).max())),
            (width, _OF_RATE * (width + roots.min() ** 2 * DIPOLE_RATE * ATOMIC_TIME_S)),
        ]
        found += [(d, _OF_RATE * np.outer(r, r)) for d, r in zip(decays, roots, strict=True)]
    return [*found, (contact, _OF_AMPLITUDE)]


def _emission(setting: _Setting, shell: Levels, m: int, near: dict[int, Levels]) -> Floats:
    """The sum over lines of omega^3 d^2, as [m or -m, level, level]."""
    total = np.zeros((2, len(shell.n), len(shell.n)))
    for m_final in (m - 1, m, m + 1):
        if (final := near.get(abs(m_final))) is None:
            continue
        dipole = setting.solver.dipoles(final.vectors, m_final, shell.vectors, m)
        bohr = 0.5 / final.n**2 - 0.5 / shell.n[0] ** 2
        gap = bohr[:, None] + (shell.shift.real - final.shift.real[:, None])
        for side, sign in enumerate((1, -1)):
            amplitude = dipole * np.maximum(gap + sign * (m - m_final) * setting.larmor, 0) ** 1.5
            total[side] += amplitude.T @ amplitude
    return total


def _eigenstates(hamiltonian: Floats, by_parity: bool) -> tuple[Floats, Floats]:
    if not by_parity:
        return np.linalg.eigh(hamiltonian)
    energy, states = np.zeros(hamiltonian.shape[:2]), np.zeros(hamiltonian.shape)
    for own in (slice(0, None, 2), slice(1, None, 2)):
        energy[:, own], states[:, own, own] = np.linalg.eigh(hamiltonian[:, own, own])
    return energy, states
