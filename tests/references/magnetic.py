"""Hydrogen in parallel fields, slowly and plainly. It shares no code with the library.

The basis is parabolic: products of Laguerre functions of xi = r + z and eta = r - z, all of one
scale, with every integral done by quadrature. Atomic units, a fixed core and no spin.
"""

import numpy as np
from scipy import linalg, special

RATE = 4 / 3 * 7.2973525643e-3**3 / 2.4188843265864e-17


class Atom:
    """`levels[m]` has the energies and vectors of the shells up to n, which must not overlap."""

    def __init__(self, n, electric, magnetic, size=26, scale=2.0, orders=None):
        self.n, self.magnetic, self.size, self.scale = n, magnetic, size, scale
        nodes, weights = special.roots_legendre(8 * size)
        end = np.sqrt(6 * size + 8 * n + 60)
        root = (nodes + 1) * end / 2
        self.x, self.dx = root**2, weights * end * root
        self.first, self.second = np.nonzero(np.add.outer(range(size), range(size)) < size)
        self.levels = {m: self._solve(m, electric) for m in orders or range(n)}

    def energies(self, m):
        """Of the shell n, with the Zeeman term."""
        return self.levels[abs(m)][0][abs(m) - self.n :] + self.magnetic * m / 2

    def rates(self, m):
        total = 0
        for final in (k for k in (m - 1, m, m + 1) if abs(k) < self.n):
            lower = self.levels[abs(final)][0] + self.magnetic * final / 2
            photons = np.maximum(self.energies(m) - lower[:, None], 0)
            squares = self.dipoles(abs(final), abs(m))[:, abs(m) - self.n :] ** 2
            total += RATE * np.sum(photons**3 * squares, axis=0)
        return total

    def dipoles(self, final, m):
        """z, or (x + iy) / sqrt(2), between all the levels."""
        if final == m:
            matrix = (self._product(m, m, 2, 0) - self._product(m, m, 0, 2)) / 8
        else:
            matrix = self._product(final, m, 1.5, 0.5) + self._product(final, m, 0.5, 1.5)
            matrix /= 4 * np.sqrt(2)
        return self.levels[final][1].T @ matrix @ self.levels[m][1]

    def densities_at_contact(self):
        return self.levels[0][1][:, -self.n :].sum(axis=0) ** 2 / (2 * np.pi * self.scale**2)

    def _solve(self, m, electric):
        def product(p, q):
            return self._product(m, m, p, q)

        volume = (product(1, 0) + product(0, 1)) / 4
        matrix = np.diag(((self.first + self.second + m + 1) / self.scale - 1) / 2)
        matrix += electric * (product(2, 0) - product(0, 2)) / 8
        matrix += self.magnetic**2 / 8 * (product(2, 1) + product(1, 2)) / 4
        energies, vectors = linalg.eigh(matrix, volume, subset_by_index=self._kept(m))
        return energies - 0.5 / self.scale**2, vectors

    def _kept(self, m):
        return 0, (self.n - m) * (self.n - m + 1) // 2 - 1

    def _product(self, final, m, p, q):
        """The matrix of xi^p eta^q."""
        bras, kets = self._functions(final), self._functions(m)
        xi, eta = (bras * (self.scale * self.x) ** power * self.dx @ kets.T for power in (p, q))
        return xi[np.ix_(self.first, self.first)] * eta[np.ix_(self.second, self.second)]

    def _functions(self, m):
        k = np.arange(self.size)[:, None]
        log_norm = (special.gammaln(k + 1) - special.gammaln(k + m + 1)) / 2
        envelope = np.exp(log_norm - self.x / 2) * self.x ** (m / 2)
        return envelope * special.eval_genlaguerre(k, m, self.x)


class Box(Atom):
    """With every state of the basis, bound or not, and no electric field."""

    def __init__(self, n, magnetic, size):
        super().__init__(n, 0, magnetic, size, scale=n, orders=range(n + 1))

    def driven(self, m, kt):
        """What blackbody radiation adds to the rates of the shell n."""
        count = super()._kept(abs(m))[1] + 1
        own, total = slice(count - self.n + abs(m), count), 0
        for final in (m - 1, m, m + 1):
            others = self.levels[abs(final)][0][:, None] + self.magnetic * (final - m) / 2
            photons = np.abs(self.levels[abs(m)][0][own] - others) + 1e-30
            squares = self.dipoles(abs(final), abs(m))[:, own] ** 2
            total += np.sum(photons**3 * squares / np.expm1(np.minimum(photons / kt, 600)), axis=0)
        return RATE * total

    def _kept(self, m):
        return None
