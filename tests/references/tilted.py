"""The spinless atom in fields at any angle, as one sparse matrix over many r, l and m.

It shares no code with the library. The electric field is along z, and the magnetic one is tilted
towards x. Atomic units. With `rotation`, r is turned into the complex plane, and the eigenvalues
are resonances, E - i Gamma / 2.
"""

import numpy as np
from scipy import sparse, special
from scipy.linalg import eigh
from scipy.sparse import linalg

RATE = 4 / 3 * 7.2973525643e-3**3 / 2.4188843265864e-17


class Atom:
    """H = H0 + F z + g B L_b / 2 + B^2 (r^2 - r_b^2) / 8, in Sturmians up to the index `size`."""

    def __init__(self, electric, magnetic, degrees, size, scale, rotation=0, g=1, largest_m=None):
        self.size, turn = size, np.exp(1j * rotation) if rotation else 1
        self.x, self.weights = special.roots_laguerre(size + 4)
        self.length = scale / 2 * turn  # r = length x
        largest_m = size if largest_m is None else largest_m
        self.orders = [np.arange(-min(l, largest_m), min(l, largest_m) + 1) for l in range(size)]
        cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))

        one, momentum, (x, y, z) = self._angles(size + 1)
        along = cosine * z + sine * x
        self.position = [self._product(1, part) for part in (x, y, z)]
        self.overlap, inverse_r = self._product(0, one), self._product(-1, one)
        index = np.concatenate(
            [np.tile(np.arange(l, size) + 1, len(m)) for l, m in enumerate(self.orders)]
        )
        kinetic = inverse_r * index / (2 * self.length) - self.overlap / (8 * self.length**2)
        zeeman = g * magnetic / 2 * (cosine * momentum[1] + sine * momentum[0])
        self.hamiltonian = (
            kinetic
            - inverse_r
            + electric * self.position[2]
            + self._product(0, zeeman)
            + self._product(2, magnetic**2 / 8 * (one - along @ along))
        ).tocsc()

    def near(self, energy, count):
        """The eigenvalues that lie nearest to an energy."""
        factors = linalg.splu((self.hamiltonian - energy * self.overlap).tocsc())
        inverse = linalg.LinearOperator(
            factors.shape, lambda v: factors.solve(self.overlap @ v), dtype=self.hamiltonian.dtype
        )
        start = np.cos(np.arange(factors.shape[0]))
        return energy + 1 / linalg.eigs(inverse, count, v0=start, return_eigenvectors=False)

    def shell(self, n):
        """The energies and radiative rates of a shell that overlaps no other, with no rotation."""
        count = n * (n + 1) * (2 * n + 1) // 6
        matrices = self.hamiltonian.toarray(), self.overlap.toarray()
        energies, vectors = eigh(*matrices, subset_by_index=(0, count - 1))
        squares = sum(abs(vectors.T @ (r @ vectors)) ** 2 for r in self.position)
        photons = np.maximum(energies - energies[:, None], 0)
        return energies[-n * n :], RATE * np.sum(photons**3 * squares, axis=0)[-n * n :]

    def _angles(self, size):
        """1, (L_x, L_z), and the unit vector with i y in place of y, on |l m>."""
        l = np.repeat(np.arange(size), 2 * np.arange(size) + 1)
        m = np.arange(size * size) - l * (l + 1)
        raising = np.diag(np.sqrt((l - m) * (l + m + 1))[:-1], -1)
        z = np.zeros((size * size,) * 2)
        k = np.flatnonzero(abs(m) < l)
        z[k - 2 * l[k], k] = np.sqrt((l * l - m * m)[k] / (4 * l[k] ** 2 - 1))
        z += z.T
        l_x, i_l_y = (raising + raising.T) / 2, (raising - raising.T) / 2
        unit = z @ i_l_y - i_l_y @ z, z @ l_x - l_x @ z, z
        return np.eye(size * size), (l_x, np.diag(m)), unit

    def _product(self, power, angular):
        """r to a power, times an angular operator."""
        rows = []
        for final, bras in enumerate(self.orders):
            rows.append([])
            for l, kets in enumerate(self.orders):
                part = angular[np.ix_(final * (final + 1) + bras, l * (l + 1) + kets)]
                part = np.where(abs(part) > 1e-12 * abs(angular).max(), part, 0)
                radial = np.zeros((self.size - final, self.size - l))
                if part.any():
                    radial = self._radial(final) * self.x**power @ self._radial(l).T
                    radial[abs(radial) < 1e-11 * abs(radial).max()] = 0
                rows[-1].append(
                    sparse.kron(sparse.csr_array(part), sparse.csr_array(radial), "csr")
                )
        return sparse.block_array(rows, format="csr") * self.length**power

    def _radial(self, l):
        """r R(r), times the roots of Gauss's weights."""
        k = np.arange(self.size - l)[:, None]
        log_norm = (special.gammaln(k + 1) - special.gammaln(k + 2 * l + 2)) / 2
        factor = np.sqrt(self.weights) * self.x ** (l + 1) * np.exp(log_norm)
        return factor * special.eval_genlaguerre(k, 2 * l + 1, self.x)
