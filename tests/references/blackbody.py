"""Blackbody rates in a field from the whole spectrum of a box, with no final state named.

The box is a finite basis of Laguerre functions in xi and eta. The spectrum that r psi holds is
condensed into a Gauss rule by a rational Krylov space. It shares no code with the library, and
serves for states that hardly ionize.
"""

import numpy as np
from scipy.linalg import eigh


class Box:
    """The states of one m >= 0, as matrices of coefficients [xi, eta], with x = length * rho."""

    def __init__(self, m, field, length, size):
        j = np.arange(size + 1)
        step = np.diag(np.sqrt(j * (j + m))[1:], 1)
        rho = np.diag(2 * j + m + 1.0) - step - step.T
        self.x, square = length * rho[:-1, :-1], length**2 * (rho @ rho)[:-1, :-1]
        kinetic = (np.diag(j + (m + 1) / 2) - rho / 4)[:-1, :-1] / length
        self.sides = [kinetic + sign * field * square / 4 for sign in (1, -1)]
        self.square = square

    def overlap(self, psi):
        return (self.x @ psi + psi @ self.x) / 2

    def hamiltonian(self, psi):
        return self.sides[0] @ psi + psi @ self.sides[1] - psi

    def oscillators(self, energy):
        return [eigh(side - energy * self.x / 2) for side in self.sides]

    def spectrum(self, source, centre, shifts, steps):
        """The frequencies from `centre`, and the strengths, of the state whose overlap is given."""
        basis, overlaps = np.zeros((2, 0, source.size))
        for shift in shifts:
            (b1, u), (b2, v) = self.oscillators(centre + shift)
            pushed = source
            for _ in range(steps):
                new = (u @ (u.T @ pushed @ v / (b1[:, None] + b2 - 1)) @ v.T).ravel()
                for _ in range(2):
                    new -= overlaps @ new @ basis
                pushed = self.overlap(new.reshape(source.shape))
                size = np.sqrt(new @ pushed.ravel())
                pushed /= size
                basis, overlaps = (
                    np.vstack([basis, new / size]),
                    np.vstack([overlaps, pushed.ravel()]),
                )
        moved = [self.hamiltonian(row.reshape(source.shape)).ravel() for row in basis]
        energies, vectors = eigh(basis @ np.transpose(moved))
        return energies - centre, (basis @ source.ravel() @ vectors) ** 2


def spectrum(n, n1, m, field, energy, size, steps=20):
    """The frequencies and squared dipoles out of a state, whose `energy` need only be close."""
    length = n / 2
    box = Box(m, field, length, size)
    (b1, u), (b2, v) = box.oscillators(energy)
    psi = np.outer(u[:, n1], v[:, np.argmin(np.abs(b1[n1] + b2 - 1))])
    psi /= np.sqrt(np.sum(psi * box.overlap(psi)))
    energy = np.sum(psi * box.hamiltonian(psi))

    def root_of_x(lower):
        """From the basis of the order `lower` to the next."""
        j = np.arange(size)
        return np.sqrt(length) * (np.diag(np.sqrt(j + lower + 1)) - np.diag(np.sqrt(j[1:]), 1))

    lines = []
    for m_final in np.abs([m - 1, m, m + 1]):
        there = Box(m_final, field, length, size)
        if m_final == m:
            source = (box.square @ psi - psi @ box.square) / 4
        else:
            root = root_of_x(m) if m_final > m else root_of_x(m_final).T
            source = there.overlap(root @ psi @ root.T) / np.sqrt(2)
        shifts = np.array([0.37, 3.41, -3.43, -30.7, -300.3]) / n**3
        lines.append(there.spectrum(source, energy, shifts, steps))
    return np.hstack(lines)


def driven(lines, kt):
    """The sum of |omega|^3 d^2 times Planck's number of photons."""
    frequency = np.abs(lines[0]) + 1e-30
    return np.sum(frequency**3 * lines[1] * np.exp(-frequency / kt) / -np.expm1(-frequency / kt))
