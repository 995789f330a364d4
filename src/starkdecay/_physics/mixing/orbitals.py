"""The form in which an exact solution for a spinless shell is handed over."""

from typing import NamedTuple, TypeAlias

import numpy as np

from starkdecay._core.arrays import Floats

# For each (m, m'), <final| r_q |initial> with q = m' - m, as [pair of fields, l' - |m'|, l - |m|].
DipoleBlocks: TypeAlias = dict[tuple[int, int], Floats]


class Orbitals(NamedTuple):
    """The operators of one m, on l from |m|. The pairs of fields are the first axis of each."""

    hamiltonian: Floats  # from the Bohr level, and without the Zeeman term
    radiative: Floats  # the decay matrix, with the blackbody's share but no two-photon decay
    contact: Floats  # [l]: the amplitude at the nucleus, over that of the field-free ns
    states: Floats  # [l, k]: the eigenstates of `hamiltonian`
    ionization: Floats  # [k]: the rate of each, which is NaN if it has dissolved


def outward_phases(n: int, m: int) -> Floats:
    """A column that takes radial functions positive at the origin to those positive far out."""
    return (-1.0) ** (n - 1 - np.arange(abs(m), n))[:, None]


def joined_m(n: int, n_final: int) -> list[tuple[int, int]]:
    """The (m, m') that a dipole joins, with neither negative. The others mirror them."""
    return [(m, k) for m in range(n) for k in (m - 1, m, m + 1) if 0 <= k < n_final]
