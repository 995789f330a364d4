"""The matrices of a shell with spin in the fields: the series plus the exact spinless solutions."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.progress import Advance, portion
from starkdecay._physics.levels import limits
from starkdecay._physics.levels.components import along_axis, between
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.levels.ionization import Ionization, IonizingStates
from starkdecay._physics.levels.series import BlockSum, series
from starkdecay._physics.regimes.levels import Model
from starkdecay._physics.shell.blocks import Block
from starkdecay._physics.shell.decay import annihilation_amplitudes
from starkdecay._physics.shell.shell import Shell

_ELEMENTS_AT_ONCE = 200_000


class Matrices(NamedTuple):
    """The operators of one block in some pairs of fields, which are the first axis of each."""

    rows: Ints  # which pairs those are
    energy: Floats
    radiative: Floats
    contact: Floats  # [spin, state]: amplitudes whose squares add up to annihilation rates
    ionizing: IonizingStates

    @property
    def decay(self) -> Floats:
        return self.radiative + self.contact.mT @ self.contact + self.ionizing.matrix


class Assembly:
    """A shell in pairs of fields that one model serves. The exact solutions are found at once."""

    def __init__(self, shell: Shell, fields: Fields, model: Model, advance: Advance) -> None:
        self._shell, self.fields = shell, fields
        self.blocks = shell.blocks(Model.TILTED in model)
        terms = fields.terms(model, warm=bool(shell.conditions.kt))
        self._series = series(shell, fields, terms)
        self._ionization = Ionization(shell, fields)
        # For each axis and m, the sums of the Hamiltonians, decay matrices and contact amplitudes.
        self._sums: dict[float, dict[int, list[Floats]]] = defaultdict(dict)
        for term in terms:
            with portion(advance, limits.solving_work(shell.n, term)):
                orbitals = term.orbitals(shell.n, shell.conditions)
            self._ionization.take_from(term, orbitals)
            sums = self._sums[term.tilt]
            for m, one in orbitals.items():
                before = sums.get(m, [np.zeros(1)] * 3)
                sums[m] = [a + term.weight * b for a, b in zip(before, one[:3], strict=True)]

    def matrices(self, block: Block, rows: Ints) -> Iterator[Matrices]:
        """For these rows of the fields, a few at a time."""
        shell, square = self._shell, (block.span, block.span)
        energies, decays = (BlockSum(terms, square) for terms in self._series[:2])
        contacts = BlockSum(self._series.contact, (slice(None), block.span))
        annihilation = annihilation_amplitudes(shell.species, shell.n)
        axes = [(sums, along_axis(shell, block, tilt)) for tilt, sums in self._sums.items()]
        step = max(_ELEMENTS_AT_ONCE // block.size**2, 1)
        for some in np.split(rows, range(step, len(rows), step)):
            energy, radiative, contact = energies(some), decays(some), contacts(some)
            for sums, parts in axes:
                for kind, matrix in enumerate((energy, radiative)):
                    matrix += between(parts, {(m, m): sums[m][kind] for _, m in parts}, parts, some)
                for spin in (spin for spin, m in parts if m == 0):
                    contact += annihilation[:, spin, None] * (
                        sums[0][2][some, None] @ parts[spin, 0]
                    )
            ionizing = self._ionization.states(block, some)
            energy, radiative = ionizing.decoupled(energy), ionizing.decoupled(radiative)
            yield Matrices(some, energy, radiative, contact, ionizing)
