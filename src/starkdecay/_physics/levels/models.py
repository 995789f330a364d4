"""The two ways to a block's matrices in the fields: a series, or the exact spinless states."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import sparse

from starkdecay._core.arrays import Floats, Ints
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.mixing import exact, first_order
from starkdecay._physics.shell import decay
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.blocks import Block, orbital_parts
from starkdecay._physics.shell.hamiltonian import field_terms, spin_zeeman
from starkdecay._physics.shell.shell import Shell, kept_for_low_shells

_Terms: TypeAlias = dict[tuple[int, int], Sparse]  # what multiplies F^p B^q, for each (p, q)

_ELEMENTS_AT_ONCE = 200_000


class Matrices(NamedTuple):
    """Of one block in some pairs of fields, which are the first axis of each."""

    rows: Ints
    states: Floats | None  # the columns that the rest are written in, if not the block's own
    energy: Floats
    radiative: Floats
    contact: Floats  # [row, spin, state]: amplitudes whose squares add up to annihilation rates
    ionization: Floats  # [row, state]: a diagonal, which is NaN where a state has dissolved

    @property
    def decay(self) -> Floats:
        total = self.radiative + self.contact.mT @ self.contact
        _diagonal(total)[:] += np.nan_to_num(self.ionization)
        return total

    def in_block(self, matrix: Floats) -> Floats:
        """One of the matrices, between the block's own states."""
        return matrix if self.states is None else self.states @ matrix @ self.states.mT


class Series:
    """Energies to second order in the fields and rates to first, at any angle."""

    def __init__(self, shell: Shell, fields: Fields, tilt: float) -> None:
        self.blocks = shell.blocks(tilt != 0)
        self._fields = fields.electric, fields.magnetic
        self._clamped = first_order.clamp_fields(shell.n, shell.species, *self._fields)
        self._terms = _series_terms(shell, tilt, bool(np.any(self._fields)))

    def matrices(self, block: Block, rows: Ints) -> Iterator[Matrices]:
        square = block.span, block.span
        energy = _Polynomial(self._terms.energy, square, self._fields)
        radiative = _Polynomial(self._terms.radiative, square, self._clamped)
        contact = _Polynomial(self._terms.contact, (slice(None), block.span), self._clamped)
        for some in _batches(rows, block):
            none = np.zeros((len(some), block.size))
            yield Matrices(some, None, energy(some), radiative(some), contact(some), none)


class Exact:
    """Spin as a matrix between the exact spinless states, which parallel fields allow.

    Their energies and ionization stay on the diagonal, so that a narrow width keeps its digits
    beside a broad one.
    """

    def __init__(self, shell: Shell, fields: Fields) -> None:
        self._shell, self._fields = shell, (fields.electric, fields.magnetic)
        self._orbitals = exact.orbitals(shell.n, shell.conditions, *self._fields)
        self.blocks = shell.blocks(False)
        spin = {(0, 0): shell.field_free, (0, 1): spin_zeeman(shell.species, shell.basis, 0)}
        self._spin = {powers: self.blocks.arranged(term) for powers, term in spin.items()}

    def matrices(self, block: Block, rows: Ints) -> Iterator[Matrices]:
        shell, size = self._shell, block.size
        spin = _Polynomial(self._spin, (block.span, block.span), self._fields)
        two_photon = decay.two_photon_rates(shell.species, shell.n)[shell.basis.l]
        two_photon = two_photon @ block.states.power(2)
        amplitudes = decay.annihilation_amplitudes(shell.species, shell.n)
        parts = orbital_parts(shell.basis, shell.species, block)

        for some in _batches(rows, block):
            states, radiative = np.zeros((2, len(some), size, size))
            shifts, ionization = np.zeros((2, len(some), size))
            contact, first = np.zeros((len(some), len(amplitudes), size)), 0
            for place, (m, overlaps) in parts.items():
                orbitals, own = self._orbitals[m], slice(first, first := first + len(overlaps))
                states[:, :, own] = overlaps.T @ orbitals.states[some]
                shifts[:, own], ionization[:, own] = (
                    orbitals.energy[some],
                    orbitals.ionization[some],
                )
                radiative[:, own, own] = orbitals.radiative[some]
                contact[:, :, own] = amplitudes[:, place, None] * orbitals.contact[some, None]
            radiative += (states.mT * two_photon) @ states
            energy = states.mT @ spin(some) @ states
            _diagonal(energy)[:] += shifts

            # A dissolved state is cut off from the rest, and so stays an eigenstate of its own.
            lost = np.isnan(shifts)
            cut = lost[:, :, None] | lost[:, None, :]
            energy[cut], radiative[cut], ionization[lost] = 0, 0, np.nan
            yield Matrices(some, states, energy, radiative, contact, ionization)


class _SeriesTerms(NamedTuple):
    energy: _Terms
    radiative: _Terms
    contact: _Terms


@kept_for_low_shells
def _series_terms(shell: Shell, tilt: float, any_field: bool) -> _SeriesTerms:
    n, basis, species, blocks = shell.n, shell.basis, shell.species, shell.blocks(tilt != 0)
    energy = {(0, 0): shell.field_free}
    radiative = {(0, 0): sparse.diags_array(decay.radiative_rates(n, shell.conditions)[basis.l])}
    at_origin = {(0, 0): np.eye(1, n * n)}
    if any_field:
        energy |= field_terms(species, basis, tilt)
        changes = first_order.decay_terms(n, shell.conditions, tilt)
        radiative |= {powers: basis.spinless(term) for powers, term in changes.items()}
        at_origin[1, 0] = first_order.contact_slope(n) * np.eye(1, n * n, 2)  # from p, with m=0
    amplitudes, states = decay.annihilation_amplitudes(species, n), basis.uncoupled @ blocks.states
    return _SeriesTerms(
        {powers: blocks.arranged(term) for powers, term in energy.items()},
        {powers: blocks.arranged(term) for powers, term in radiative.items()},
        {
            powers: sparse.csr_array(sparse.kron(row, amplitudes) @ states)
            for powers, row in at_origin.items()
        },
    )


class _Polynomial:
    """The sum of one part of each term."""

    def __init__(
        self, terms: _Terms, part: tuple[slice, slice], fields: tuple[Floats, Floats]
    ) -> None:
        self._terms = [
            (strength, term[part].toarray())
            for (p, q), term in terms.items()
            if (strength := fields[0] ** p * fields[1] ** q).any()
        ]

    def __call__(self, rows: Ints) -> Floats:
        return np.asarray(sum(size[rows, None, None] * matrix for size, matrix in self._terms))


def _batches(rows: Ints, block: Block) -> Iterator[Ints]:
    step = max(_ELEMENTS_AT_ONCE // block.size**2, 1)
    return (rows[first : first + step] for first in range(0, len(rows), step))


def _diagonal(matrices: Floats) -> Floats:
    """A view that can be written to."""
    return np.einsum("...kk->...k", matrices)
