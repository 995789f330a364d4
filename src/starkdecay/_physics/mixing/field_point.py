"""The exact levels at one pair of parallel fields, and the sums over their lines.

Spontaneous emission is the sum of omega^3 d^2 over every lower level, of any shell. What blackbody
radiation drives is the sum of `magnetic.blackbody` over the whole spectrum.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, take
from starkdecay._core.progress import meter
from starkdecay._core.species import Species
from starkdecay._physics.magnetic.blackbody import driving
from starkdecay._physics.magnetic.leaking import leaks, solver_for
from starkdecay._physics.magnetic.reach import highest_met
from starkdecay._physics.magnetic.solver import Levels, Solver
from starkdecay._physics.mixing.orbitals import outward_phases


class FieldPoint(NamedTuple):
    """One pair of fields, with a solver that reaches them."""

    solver: Solver
    field: float
    diamagnetic: float
    larmor: float

    def levels(self, m: int) -> Levels:
        return self.solver.levels(m, self.field, self.diamagnetic)

    def each_m(self, count: int) -> Iterator[int]:
        """From 0 up, advancing the progress bar by about the cost of each diagonalization."""
        starts = self.solver.basis.starts
        costs = (starts[-1] - starts[:count]) ** 3.0
        with meter(costs.sum()) as advance:
            for m, cost in enumerate(costs):
                yield m
                advance(cost)

    def photons(self, gap: Floats, step: int) -> Floats:
        """The frequencies of lines that lower |m| by `step`, for m and for -m as a first axis."""
        return np.array([gap + step * self.larmor, gap - step * self.larmor])

    def shell(self, levels: Levels, n: int, m: int) -> tuple[Levels, Floats]:
        """One shell's levels, and the states [l - m, level] that stand for them."""
        shell = take(levels, levels.n == n)
        return shell, outward_phases(n, m) * self.solver.states(shell.vectors, n, m, self.field)


def field_points(
    n: int, species: Species, electric: Floats, magnetic: Floats, warm: bool = False
) -> Iterator[FieldPoint]:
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
        yield FieldPoint(solvers[kinds[field]], field, *magnetic_terms)


def emission(point: FieldPoint, shell: Levels, m: int, near: dict[int, Levels]) -> Floats:
    """The sum of omega^3 d^2 over the lines to lower levels, as [m or -m, level, level].

    `near` holds the levels of every shell for m - 1, m and m + 1.
    """
    total = np.zeros((2, len(shell.n), len(shell.n)))
    for m_final in (m - 1, m, m + 1):
        if (final := near.get(abs(m_final))) is not None:
            bohr = 0.5 / final.n**2 - 0.5 / shell.n[0] ** 2
            gap = bohr[:, None] + (shell.shift.real - final.shift.real[:, None])
            dipole = point.solver.dipoles(final.vectors, m_final, shell.vectors, m)
            amplitude = dipole * np.maximum(point.photons(gap, m - m_final), 0) ** 1.5
            total += amplitude.mT @ amplitude
    return total


def driven(
    point: FieldPoint,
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
        dipole = point.solver.dipoles(vectors, m_final, shell.vectors, m)
        amplitude = dipole * np.sqrt(driving(point.photons(gap, m - m_final), kt))
        total += amplitude.mT @ amplitude
    return total
