"""The field-free shell, which every field of a map shares."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from scipy import sparse

from starkdecay._core.conditions import Conditions
from starkdecay._physics.shell import fine_structure, hyperfine
from starkdecay._physics.shell.basis import Basis
from starkdecay._physics.shell.blocks import Blocks, axial_blocks, tilted_blocks
from starkdecay._physics.shell.labels import Labels

_Function = TypeVar("_Function", bound=Callable[..., Any])
_LARGEST_KEPT = 10


class Shell:
    """Its basis, labels and blocks, and `field_free`, its Hamiltonian in the atom's hartree."""

    def __init__(self, n: int, conditions: Conditions) -> None:
        self.n, self.conditions = n, conditions
        self.species = species = conditions.species
        self.basis = basis = Basis.of(n, species)
        self.labels = Labels(species, basis)
        self.field_free = sparse.diags_array(
            fine_structure.energies(species, n, basis.l, basis.s, basis.j), format="csc"
        )
        if species.core_spin:
            self.field_free += basis.coupled(hyperfine.coupling(species, n))
        self._blocks = {
            False: axial_blocks(basis),
            True: tilted_blocks(basis, species.is_positronium),
        }

    def blocks(self, tilted: bool) -> Blocks:
        return self._blocks[tilted]


def kept_for_low_shells(function: _Function) -> _Function:
    """Remember what does not depend on the fields. The first argument is a shell, or its n.

    A fit asks for the same low shell many times, and building it is most of that work. A high
    shell takes far longer to solve than to build, and is too large to keep.
    """
    kept = lru_cache(maxsize=16)(function)

    @wraps(function)
    def call(shell: Shell | int, *more: Any) -> Any:
        n = shell.n if isinstance(shell, Shell) else shell
        return (kept if n <= _LARGEST_KEPT else function)(shell, *more)

    return cast(_Function, call)


@kept_for_low_shells
def shell_of(n: int, conditions: Conditions) -> Shell:
    return Shell(n, conditions)
