"""A short basis of radial functions for each l, which holds every shell up to a highest one.

A level of the shell n is a few Sturmians of scale n, with indices near n. Those of all the shells
overlap so much that a singular value decomposition leaves few beyond the field-free functions.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from scipy import linalg

from starkdecay._core.arrays import Floats, Ints, Numbers
from starkdecay._physics.magnetic.sturmians import Grid, sturmians

Integrals: TypeAlias = dict[tuple[int, int], Floats]  # a matrix for each (l', l)

_WIDEST_WINDOW = 60


class RadialBasis:
    """Orthonormal eigenfunctions of H0. For each l the first are the atom's own, from n = l + 1."""

    def __init__(self, amplitudes: Floats, faintest: float) -> None:
        """`amplitudes` are those of each shell's Sturmians, as [n - 1, index - 1].

        Any below `faintest` are left out.
        """
        weights = amplitudes * (amplitudes > faintest)
        size = int(np.flatnonzero(weights.any(axis=0))[-1]) + 1
        grid = Grid.reaching(len(weights), size)

        shell, index = (a + 1 for a in np.nonzero(weights.T)[::-1])
        samples = [sturmians(k, shell[index == k], grid) for k in range(1, size + 1)]
        energies, functions = [], []
        for l in range(size):
            n, k = shell[index > l], index[index > l]
            waves = np.vstack([sample[l] for sample in samples[l:]])
            h0_waves = waves * ((k / n - 1)[:, None] / grid.r - 0.5 / n[:, None] ** 2)
            own, weight = n == k, weights[n - 1, k - 1][n != k, None]
            energy, added = _added_functions(
                waves[own],
                -0.5 / n[own] ** 2,
                weight * waves[~own],
                weight * h0_waves[~own],
                faintest,
            )
            if not len(energy) + own.sum():
                break
            energies.append(np.append(-0.5 / n[own] ** 2, energy))
            functions.append(np.vstack([waves[own], added]))

        self.sizes = np.array([len(energy) for energy in energies])
        self.energies, self.l = (
            np.concatenate(energies),
            np.repeat(range(len(energies)), self.sizes),
        )
        self.starts = np.append(0, np.cumsum(self.sizes))
        shell = np.arange(len(self.l)) - self.starts[self.l] + self.l + 1
        self.n = np.where(shell <= len(weights), shell, 0)  # 0 if it is not the atom's own
        self.inverse_r = _integrals(functions, 1 / grid.r, steps=(0,))
        self.r = _integrals(functions, grid.r, steps=(1,))
        self.r_squared = _integrals(functions, grid.r**2, steps=(0, 2))
        # The first point is so near the nucleus that ratios there are those at contact.
        self.at_contact = functions[0][:, 0]

    def rows(self, l: int) -> slice:
        return slice(self.starts[l], self.starts[l + 1])

    def own(self, n: int, m: int) -> Ints:
        """The places of the field-free states |n l m>."""
        return self.starts[m:n] + n - 1 - np.arange(m, n)

    def matrix(self, integrals: Integrals, angular: Floats, least_l: int) -> Floats:
        """The product of a radial operator and an angular one, on the l from `least_l` up."""
        product = np.zeros((len(self.l), len(self.l)))
        for rows, columns, block in self._blocks(integrals, angular, least_l):
            product[rows, columns] = block
        return product

    def apply(
        self, integrals: Integrals, angular: Floats, least_l: int, vectors: Numbers
    ) -> Numbers:
        """That matrix times some columns, without its many zeros."""
        product = np.zeros(vectors.shape, vectors.dtype)
        for rows, columns, block in self._blocks(integrals, angular, least_l):
            product[rows] += block @ vectors[columns]
        return product

    def _blocks(
        self, integrals: Integrals, angular: Floats, least_l: int
    ) -> Iterator[tuple[slice, slice, Floats]]:
        for pair, radial in integrals.items():
            if min(pair) >= least_l and angular[pair]:
                yield self.rows(pair[0]), self.rows(pair[1]), angular[pair] * radial


def _integrals(functions: list[Floats], factor: Floats, steps: tuple[int, ...]) -> Integrals:
    integrals: Integrals = {}
    for step in steps:
        for l in range(len(functions) - step):
            integrals[l + step, l] = functions[l + step] * factor @ functions[l].T
            integrals[l, l + step] = integrals[l + step, l].T
    return integrals


def _added_functions(
    own: Floats, own_energy: Floats, waves: Floats, h0_waves: Floats, faintest: float
) -> tuple[Floats, Floats]:
    """The eigenvalues and functions of H0 in what `waves` add to `own`.

    Functions are [function, point of the grid], and `h0_waves` is H0 applied to `waves`.
    """
    overlap = waves @ own.T
    waves, h0_waves = waves - overlap @ own, h0_waves - overlap * own_energy @ own
    left, values, right = np.linalg.svd(waves, full_matrices=False)
    kept = values > faintest
    energy, rotation = np.linalg.eigh((left[:, kept] / values[kept]).T @ h0_waves @ right[kept].T)
    return energy, rotation.T @ right[kept]


def expected_amplitudes(top: int, field: float, diamagnetic: float) -> Floats:
    """Bounds on the Sturmians in a level of each shell, as [n - 1, index - 1].

    They are those of an s wave that feels both fields in full, whatever its direction.
    """
    amplitudes = np.zeros((top, top + _WIDEST_WINDOW))
    for n in range(1, top + 1):
        k = np.arange(1, n + _WIDEST_WINDOW + 4)
        step = np.diag(np.sqrt(k[1:] * k[:-1]), 1)
        r = n / 2 * (np.diag(2 * k) - step - step.T)
        h = np.diag(k / n - 1) + (diamagnetic * r + field * np.eye(len(k))) @ r @ r
        _, wave = linalg.eigh(h[:-3, :-3], r[:-3, :-3], subset_by_index=(n - 1, n - 1))
        size = np.abs(wave[:, 0]) / np.linalg.norm(wave)
        inward, outward = np.maximum.accumulate(size), np.maximum.accumulate(size[::-1])[::-1]
        amplitudes[n - 1, : len(size)] = np.minimum(inward, outward)
        amplitudes[n - 1, n - 1] = 1
    return amplitudes
