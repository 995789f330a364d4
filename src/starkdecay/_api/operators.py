"""The public function for the matrices that other programs can take away."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import inverse
from starkdecay._api.spin_request import SpinRequest
from starkdecay._api.validity import warn_of_muon
from starkdecay._core.arrays import Complexes, Floats
from starkdecay._core.atom import Atom
from starkdecay._core.numbers import is_list
from starkdecay._core.progress import meter
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.levels import matrices
from starkdecay._physics.regimes.spin import MAX_AXIAL_N
from starkdecay._physics.shell.shell import Shell, shell_of
from starkdecay._physics.thresholds import RATE_TOLERANCE

MAX_STATES = 4000  # the arrays then take 1.3 GB


@dataclass(frozen=True, eq=False, repr=False)
class Operators:
    """What `operators` returns, and describes."""

    basis: pd.DataFrame
    hamiltonian: Floats
    decay: Floats
    dipole: Complexes
    eigenvectors: Complexes

    def __repr__(self) -> str:
        return f"<basis, hamiltonian, decay, dipole and eigenvectors of {len(self.basis)} states>"


@public
def operators(
    n: int | Iterable[int],
    *,
    atom: Atom | str = "H_inf",
    field: float | str = 0,
    magnetic_field: float | str = 0,
    angle: float | str = 0,
    temperature: float | str = 0,
    hyperfine: bool = False,
) -> Operators:
    """The matrices behind `levels`, as NumPy arrays, for lasers and pulses in another program.

    Parameters
    ----------
    n : int or a list of them
        The shells, in the order that their states are to have. They may hold 4,000 in all.
    atom, temperature, hyperfine
        As for `levels`.
    field : float or str, default 0
        One electric field, in V/cm or with its unit. It is along z.
    magnetic_field : float or str, default 0
        One magnetic field, in tesla or with its unit.
    angle : float or str, default 0
        The magnetic field's degrees from z towards +x, even if it is the only field.

    Returns
    -------
    Operators
        A record of a table and four arrays, over the N field-free states of the shells.

        - ``basis``: a row for each state, with ``n``, ``l``, ``s``, ``j``, ``m_j`` and ``label``.
          With hyperfine structure it has ``f`` and ``m_f`` in place of ``m_j``. The axis is z.
        - ``hamiltonian``: H/h in GHz, with each shell from its own Bohr level. It is real and
          symmetric, N by N, and does not join shells.
        - ``decay``: Γ per second, from all causes, in the same form. Amplitudes evolve under
          H/ħ - iΓ/2.
        - ``dipole``: the x, y and z of the field-free states' dipole in e a₀, 3 by N by N. It is
          -e r in matter and +e r in anti-H, so that a field E always adds -d·E.
        - ``eigenvectors``: those of H/ħ - iΓ/2 as unit columns, shell by shell in the order of
          `levels`. The largest component of each is real and positive.

        The phases are Condon and Shortley's. l is coupled to s and then j to the core's spin,
        and each radial function is positive near the origin.

    Warns
    -----
    RangeWarning
        Where `levels` does, and where the fields change the dipoles by more than about 3%.

    Examples
    --------
    >>> ops = sd.operators([1, 2], atom="H", field=500)
    >>> ops.dipole.shape
    (3, 10, 10)
    >>> ops.basis.loc[[1, 3, 5], ["label", "m_j"]]
       label  m_j
    1  1s₁/₂  0.5
    3  2s₁/₂  0.5
    5  2p₁/₂  0.5
    >>> ops.dipole[2, [1, 3], 5].real.round(3)
    array([ 0.43 , -1.733])
    """
    for name, value in (("field", field), ("magnetic_field", magnetic_field)):
        if is_list(value):
            raise ValueError(f"{name} must be one value for operators, not a list")
    request = SpinRequest(
        "operators",
        _shells(n),
        atom=atom,
        field=field,
        magnetic_field=magnetic_field,
        angle=angle,
        temperature=temperature,
        hyperfine=hyperfine,
    )
    conditions = request.conditions
    if len(set(request.shells)) < len(request.shells):
        raise ValueError(f"n must name each shell once, not {request.shells}")
    size = conditions.species.spin_states * sum(n * n for n in request.shells)
    if size > MAX_STATES:
        raise ValueError(
            f"{size:,} states are past the limit of operators, which is {MAX_STATES:,}"
        )

    request.warn_of_range()
    _warn_of_dipoles(request)
    with meter(request.work()) as advance:
        shells = [shell_of(n, conditions) for n in request.shells]
        hamiltonian, decay, eigenvectors, rates = matrices.of_shells(
            shells, request.fields, advance
        )
        dipole = matrices.dipole(shells)
    warn_of_muon(conditions, inverse(rates))
    hamiltonian *= request.ghz
    dipole *= conditions.scales.dipole_ea0
    return Operators(_basis(shells, request), hamiltonian, decay, dipole, eigenvectors)


def _shells(n: Any) -> list[Any]:
    # A longer list must hold a shell twice, or one past the limit.
    if shells := list(islice(n, MAX_AXIAL_N + 1)) if is_list(n) else [n]:
        return shells
    raise ValueError("n must name at least one shell")


def _warn_of_dipoles(request: SpinRequest) -> None:
    n = max(request.shells)
    if matrices.dipole_error(n, request.conditions.species, request.fields) > RATE_TOLERANCE:
        warn_of_range(
            "the dipole is that of no field, and these fields may change it by over "
            f"{RATE_TOLERANCE:.0%} for n={n}: `spectrum` gives the lines with that change"
        )


def _basis(shells: list[Shell], request: SpinRequest) -> pd.DataFrame:
    def joined(name: str) -> Any:
        return np.concatenate([getattr(shell.basis, name) for shell in shells])

    columns = {"n": np.repeat(request.shells, [len(shell.basis) for shell in shells])}
    columns |= {name: joined(name) for name in ("l", "s", "j")}
    if request.conditions.species.core_spin:
        columns |= {"f": joined("f"), "m_f": joined("m")}
    else:
        columns["m_j"] = joined("m")
    columns["label"] = np.concatenate([s.labels.names(s.labels.level_of) for s in shells])
    subject = "n=" + ", ".join(map(str, request.shells))
    return request.table(np.zeros(len(columns["n"]), int), columns, subject=subject)
