"""Rate equations in a magnetic field and blackbody radiation, from the whole spectrum of a box.

The box is the parabolic basis of `magnetic`, and no code is shared with the library. Each line runs
down at A (1 + N) and up at A N. The box's states above the shell `top`, bound or free, form a
single sink.
"""

import numpy as np
from scipy import linalg

from references import magnetic

KELVIN, TESLA = 1 / 315775.02480398, 1 / 235051.757077
TWO_PHOTON = 8.22935


class Box(magnetic.Atom):
    """`levels[m]` has every state of the basis. The shells up to `top` must not overlap."""

    def _solve(self, m, electric):
        def product(p, q):
            return self._product(m, m, p, q)

        matrix = np.diag(((self.first + self.second + m + 1) / self.scale - 1) / 2)
        matrix += self.magnetic**2 / 8 * (product(2, 1) + product(1, 2)) / 4
        energies, vectors = linalg.eigh(matrix, (product(1, 0) + product(0, 1)) / 4)
        return energies - 0.5 / self.scale**2, vectors


def rates(top, tesla, kelvin, size=24):
    """Each level's n, rank and m, and the rates as [final, initial] with the sink last."""
    box = Box(top, 0, tesla * TESLA, size, scale=top / 2, orders=range(top + 1))
    keys = [
        (n, rank, m)
        for m in range(1 - top, top)
        for n in range(abs(m) + 1, top + 1)
        for rank in range(n - abs(m))
    ]
    places = {m: [i for i, key in enumerate(keys) if key[2] == m] for m in range(-top, top + 1)}
    energy = {m: box.levels[abs(m)][0] + box.magnetic * m / 2 for m in places}
    matrix = np.zeros((len(keys) + 1, len(keys) + 1))
    for m in range(1 - top, top):
        for final in (m - 1, m, m + 1):
            count, kept = len(places[m]), len(places[final])
            gap = energy[m][:count] - energy[final][:, None]
            photon = np.maximum(np.abs(gap), 1e-30)
            occupation = 1 / np.expm1(np.minimum(photon / (kelvin * KELVIN), 700))
            squares = box.dipoles(abs(final), abs(m))[:, :count] ** 2
            lines = magnetic.RATE * photon**3 * squares * (occupation + (gap > 0))
            matrix[np.ix_(places[final], places[m])] = lines[:kept]
            matrix[-1, places[m]] += lines[kept:].sum(axis=0)
    matrix[keys.index((1, 0, 0)), keys.index((2, 1, 0))] += TWO_PHOTON
    return keys, matrix
