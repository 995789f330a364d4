"""The matrices of several shells in one pair of fields, in the user's frame and phases."""

from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.spatial.transform import Rotation

from starkdecay._core.arrays import Complexes, Floats
from starkdecay._core.progress import Advance
from starkdecay._core.species import Species
from starkdecay._physics.levels.assembly import Assembly
from starkdecay._physics.levels.dipoles import cartesian
from starkdecay._physics.levels.eigenstates import diagonalized, total_rate
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.shell.basis import Basis, Sparse
from starkdecay._physics.shell.operators import position, wigner_rotation
from starkdecay._physics.shell.shell import Shell


class ShellMatrices(NamedTuple):
    hamiltonian: Floats
    decay: Floats
    eigenvectors: Complexes
    rates: Floats  # of those levels, from all causes


def of_shells(shells: list[Shell], fields: Fields, advance: Advance) -> ShellMatrices:
    """The matrices of all these shells, with a block on the diagonal for each."""
    *blocks, rates = zip(*(_within_shell(shell, fields, advance) for shell in shells), strict=True)
    hamiltonian, decay, eigenvectors = (linalg.block_diag(*each) for each in blocks)
    return ShellMatrices(hamiltonian, decay, eigenvectors, np.concatenate(rates))


def _within_shell(shell: Shell, fields: Fields, advance: Advance) -> ShellMatrices:
    to_user = _frame_change(shell.basis, fields.frames[0])
    # An anti-atom is solved with z against the field, so parity undoes the change of phases.
    if not shell.species.anti:
        to_user = _phases(shell.basis) @ to_user

    ((rows, model),) = fields.by_model(shell.n, shell.species)
    assembly = Assembly(shell, fields, model, advance)
    parts = [next(assembly.matrices(block, rows)) for block in assembly.blocks]
    if any(np.isnan(part.ionizing.rates).any() for part in parts):
        raise ValueError(
            f"states of n={shell.n} have dissolved in this field, and have no matrix: "
            "take a weaker field, or use `levels` for the states that remain"
        )
    states = to_user @ assembly.blocks.states

    def whole(name: str) -> Floats:
        own = linalg.block_diag(*(getattr(part, name)[0] for part in parts))
        # Both fields lie in the xz plane, which keeps it real.
        matrix = (states @ (states.conj() @ own).T).real
        return np.asarray(matrix + matrix.T) / 2

    vectors = np.zeros((len(shell.basis),) * 2, complex)
    solution = diagonalized(shell, fields, [(rows, assembly)], advance, with_vectors=True)
    for solved in solution.parts:
        vectors[:, solved.places[0]] = to_user @ solved.block.states @ solved.vectors[0]
    largest = vectors[np.abs(vectors).round(9).argmax(axis=0), np.arange(len(vectors))]
    vectors *= np.abs(largest) / largest
    return ShellMatrices(whole("energy"), whole("decay"), vectors, total_rate(solution.levels[0]))


def dipole(shells: list[Shell]) -> Complexes:
    """The atom's charge times r, between all the field-free states: [axis, final, initial]."""
    ends = np.cumsum([0] + [len(shell.basis) for shell in shells])
    charge = 1 if shells[0].species.anti else -1
    vector = np.zeros((3, ends[-1], ends[-1]), complex)
    for column, before in enumerate(shell.basis for shell in shells):
        for row, after in enumerate(shell.basis for shell in shells):
            for axis, r in enumerate(cartesian(position(before.n, after.n), before, after)):
                block = (charge * _phases(after) @ r @ _phases(before)).tocoo()
                vector[axis, ends[row] + block.row, ends[column] + block.col] = block.data
    return vector


def dipole_error(n: int, species: Species, fields: Fields) -> float:
    """About the largest relative change that the fields make to a strong line's dipole.

    The factors are read from the exact lines of n=2 to 10.
    """
    diamagnetic = species.diamagnetism * (n**3 * fields.magnetic[0]) ** 2
    return float(2 * n**4 * fields.electric[0] + 6 * diamagnetic)


def _phases(basis: Basis) -> Sparse:
    """From radial functions that are positive far out to those positive at the origin."""
    return sparse.diags_array((-1.0) ** (basis.n - basis.l - 1))


def _frame_change(basis: Basis, frame: Floats) -> Sparse:
    """What a rotation or a reflection of space does to the states."""
    parity = round(np.linalg.det(frame))
    about = Rotation.from_matrix(parity * frame).as_rotvec()
    rotation = wigner_rotation(basis.f, basis.m, about)
    return (sparse.diags_array(float(parity) ** basis.l) @ rotation).tocsr()
