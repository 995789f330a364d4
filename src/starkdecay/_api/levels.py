"""The public function for the levels of a shell."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import inverse
from starkdecay._api.spin_request import SpinRequest
from starkdecay._api.validity import warn_of_muon
from starkdecay._core.atom import Atom
from starkdecay._core.progress import meter
from starkdecay._physics.levels.eigenstates import eigenstates, total_rate
from starkdecay._physics.shell.shell import shell_of


@public
def levels(
    n: int,
    *,
    atom: Atom | str = "H_inf",
    field: ArrayLike = 0,
    magnetic_field: ArrayLike = 0,
    angle: float | str = 0,
    temperature: float | str = 0,
    hyperfine: bool = False,
) -> pd.DataFrame:
    """The real levels of a shell, with spin, in electric and magnetic fields at any angle.

    Parameters
    ----------
    n : int
        The shell: up to 100, or 30 in fields whose tilt matters. Hyperfine structure lowers both.
    atom : str or Atom, default "H_inf"
        A built-in atom's name, or an `Atom`.
    field : float, str or a list of them, default 0
        The electric field, in V/cm or with its unit. A list gives a map.
    magnetic_field : float, str or a list of them, default 0
        In tesla or with its unit. Two lists give every pair.
    angle : float or str, default 0
        Degrees between the fields. θ, -θ and 180° - θ give the same table.
    temperature : float or str, default 0
        Of the blackbody radiation, in kelvin.
    hyperfine : bool, default False
        Whether to add the core's spin: for H, anti-H, D, Mu, or an `Atom` that was given one.

    Returns
    -------
    pandas.DataFrame
        A row for each eigenstate, by rising energy: 2n² rows, or 4n² in positronium. A core of
        spin I multiplies them by 2I + 1.

        - ``field_V_per_cm``, ``magnetic_field_T``: only for a field given as a list.
        - ``energy_GHz``: from the Bohr level of the atom, with its reduced mass.
        - ``lifetime_s``: one over the sum of the three rates; infinite if nothing decays.
        - ``radiative_rate_per_s``: emission, the two photons of 2s, and blackbody processes.
        - ``annihilation_rate_per_s``: 0 except in positronium.
        - ``m_j``: along the magnetic field, or the electric one if that is alone. It is NaN
          where it is not conserved: in tilted fields, and with hyperfine structure.
        - ``label``, ``label_weight``: the state's largest component, and its probability.
        - ``ionization_rate_per_s``: by the electric field.
        - ``m_f``: only with hyperfine structure, and along the same axis as ``m_j``.
        - ``mean_m``: the mean orbital m along that axis, which in tilted fields is the magnetic
          field's. Hydrogen with ``mean_m > 0`` seeks low magnetic fields, and so does anti-H with
          ``mean_m < 0``.

        A level that has dissolved in the field comes last, with NaN for its energy and rates.

    Warns
    -----
    RangeWarning
        Where a rate may be over 3% off, where a level has dissolved, and where the muon's decay
        or relativity matters.

    See Also
    --------
    spectrum : The lines between these levels.
    operators : Their matrices and eigenvectors.

    Examples
    --------
    >>> sd.levels(2, atom="H")["label"].unique().tolist()
    ['2p₁/₂', '2s₁/₂', '2p₃/₂']

    A weak field quenches 2s.

    >>> table = sd.levels(2, atom="H", field="10 V/cm")
    >>> print(f"{table['lifetime_s'].max():.3g} s")
    3.56e-06 s
    """
    request = SpinRequest(
        "levels",
        [n],
        atom=atom,
        field=field,
        magnetic_field=magnetic_field,
        angle=angle,
        temperature=temperature,
        hyperfine=hyperfine,
    )
    request.warn_of_range()
    with meter(request.work()) as advance:
        shell = shell_of(request.shells[0], request.conditions)
        records = eigenstates(shell, request.fields, advance).levels.ravel()
    lifetimes = inverse(total_rate(records))
    warn_of_muon(request.conditions, lifetimes)
    columns = {
        "energy_GHz": records["energy"] * request.ghz,
        "lifetime_s": lifetimes,
        "radiative_rate_per_s": records["radiative"],
        "annihilation_rate_per_s": records["annihilation"],
        "m_j": np.nan if hyperfine else records["m"],
        "label": shell.labels.names(records["label"]),
        "label_weight": records["weight"],
        "ionization_rate_per_s": records["ionization"],
    }
    if hyperfine:
        columns["m_f"] = records["m"]
    columns["mean_m"] = records["orbital_m"].round(12) + 0.0
    rows = np.arange(len(request.fields)).repeat(len(shell.basis))
    return request.table(rows, columns, subject=f"the levels of n={shell.n}")
