"""The part of a shell's matrices that is a series in the fields, with all that acts on spin.

It is whole in weak fields. Where an exact solution is added, the orders that it holds are left out.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import sparse

from starkdecay._core.arrays import Floats, Ints
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.mixing import first_order
from starkdecay._physics.mixing.exact import Term
from starkdecay._physics.quantum.rates import total_rates
from starkdecay._physics.shell import decay
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.hamiltonian import field_terms
from starkdecay._physics.shell.shell import Shell, kept_for_low_shells

# Operators between the shell's blocks, each with its factor in every pair of fields.
Sum: TypeAlias = list[tuple[Floats, Sparse]]


class Series(NamedTuple):
    energy: Sum
    radiative: Sum
    contact: Sum  # amplitudes [spin, state], whose squares add up to the rate of annihilation


def series(shell: Shell, fields: Fields, exact: list[Term]) -> Series:
    """What has to be added to these exact solutions, each of which holds the field-free rates."""
    tilt, ones = fields.tilt, np.ones(len(fields))
    electric = fields.electric * all(not term.electric.any() for term in exact)
    magnetic = fields.magnetic * all(not term.magnetic.any() for term in exact)
    cold = ones - sum(term.weight for term in exact)
    warm = ones - sum(term.weight for term in exact if term.is_warm)

    field_free, two_photon, spontaneous, driven, contact = _without_fields(shell, tilt > 0)
    energy: Sum = [(ones, field_free)]
    radiative: Sum = [(ones, two_photon), (cold, spontaneous), (warm, driven)]
    contacts: Sum = [(cold, contact)]
    if fields.magnetic.any() or electric.any():
        terms = _energy_terms(shell, tilt)
        energy += [(electric**p * magnetic**q, terms[p, q]) for p, q in ((1, 0), (2, 0), (0, 2))]
        energy += [(fields.electric**p * fields.magnetic, terms[p, 1]) for p in (0, 1)]
    if electric.any() or magnetic.any():
        *slopes, contact_slope = _rate_terms(shell, tilt)
        factors = first_order.decay_factors(shell.n, shell.conditions, electric, magnetic)
        radiative += zip(factors, slopes, strict=True)
        contacts.append((factors.electric, contact_slope))
    return Series(energy, radiative, contacts)


class BlockSum:
    """One block of a `Sum`, which is called with some pairs of fields to give their matrices."""

    def __init__(self, terms: Sum, part: tuple[slice, slice]) -> None:
        first, *rest = terms
        kept = [first, *((factor, operator) for factor, operator in rest if factor.any())]
        self._terms = [(factor, operator[part].toarray()) for factor, operator in kept]

    def __call__(self, rows: Ints) -> Floats:
        return np.asarray(sum(factor[rows, None, None] * matrix for factor, matrix in self._terms))


@kept_for_low_shells
def _without_fields(shell: Shell, tilted: bool) -> list[Sparse]:
    """The energy; the two-photon, spontaneous and blackbody rates; and the contact amplitudes."""
    n, conditions, blocks = shell.n, shell.conditions, shell.blocks(tilted)
    cold, warm = (total_rates(n, kt) * conditions.scales.rate for kt in (0, conditions.kt))
    rates = decay.two_photon_rates(shell.species, n), cold, warm - cold
    return [
        blocks.arranged(shell.field_free),
        *(blocks.arranged(sparse.diags_array(by_l[shell.basis.l])) for by_l in rates),
        _contact(shell, tilted, np.eye(1, n * n)),
    ]


@kept_for_low_shells
def _energy_terms(shell: Shell, tilt: float) -> dict[tuple[int, int], Sparse]:
    terms = field_terms(shell.species, shell.basis, tilt)
    return {powers: shell.blocks(tilt > 0).arranged(term) for powers, term in terms.items()}


@kept_for_low_shells
def _rate_terms(shell: Shell, tilt: float) -> list[Sparse]:
    """The operators of `first_order.decay_terms`, and then the slope of the contact amplitudes."""
    n, blocks = shell.n, shell.blocks(tilt > 0)
    terms = first_order.decay_terms(n, shell.conditions, tilt)
    from_p = first_order.contact_slope(n) * np.eye(1, n * n, 2)  # the state l=1, m=0
    return [
        *(blocks.arranged(shell.basis.spinless(term)) for term in terms),
        _contact(shell, tilt > 0, from_p),
    ]


def _contact(shell: Shell, tilted: bool, at_origin: Floats) -> Sparse:
    """From the amplitudes of |l m> at the nucleus, as one row."""
    amplitudes = decay.annihilation_amplitudes(shell.species, shell.n)
    states = shell.basis.uncoupled @ shell.blocks(tilted).states
    return sparse.csr_array(sparse.kron(at_origin, amplitudes) @ states)
