"""The public functions for where a state goes in one step."""

import numpy as np
import pandas as pd

from starkdecay._api.boundary import public
from starkdecay._api.decay import field_free, in_field
from starkdecay._api.decay.rows import inverse
from starkdecay._api.decay.shifts import shift_columns, stark_shifts
from starkdecay._api.validity import (
    warn_of_atom,
    warn_of_ionization,
    warn_of_spherical,
    warn_of_spin,
)
from starkdecay._core.arrays import Floats
from starkdecay._core.atom import Atom
from starkdecay._core.attributes import remember
from starkdecay._core.conditions import Conditions
from starkdecay._core.state import Spherical, State, described, require_state
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.methods import choose
from starkdecay._physics.regimes import lifetimes as regimes


@public
def shell_rates(
    state: State | Spherical,
    method: str = "quantum",
    *,
    atom: Atom | str = "H_inf",
    temperature: float | str = 0,
    field: float | str | None = None,
) -> pd.DataFrame:
    """The rate from a state into each other shell.

    Parameters
    ----------
    state : State or Spherical
        As for `lifetime`.
    method : {"quantum", "classical", "midpoint", "wkb"}
        As for `lifetime`.
    atom : str or Atom
        As for `lifetime`.
    temperature : float or str
        In kelvin. Above 0 K the table gains the next shells up (100 of them in no field), a row
        for all "higher shells" and one for "ionization".
    field : float or str, optional
        In V/cm. It adds a first row for the state's own shell, and a last one for "field
        ionization" unless that is 0.

    Returns
    -------
    DataFrame
        delta_n, n_final
            n - n_final, and the final shell.
        photon_energy_eV
            In a field, the mean over the shell's lines.
        rate_per_s
            The column's sum is one over the lifetime.
        process
            Only above 0 K or in a field: "emission", "absorption", or a row's name above.
        stark_shift_eV, stark_shift_GHz
            Only in a field: the initial state's shift.

    Warns
    -----
    RangeWarning
        As `lifetime` does.

    Examples
    --------
    >>> table = sd.shell_rates(sd.Spherical(3, 1))
    >>> [f"{rate:.4g}" for rate in table["rate_per_s"]]
    ['2.246e+07', '1.673e+08']
    """
    require_state(state, or_spherical=True)
    conditions = Conditions.of(atom, temperature, field)
    table, exact = _one_step(state, method, conditions, by_line=False)
    if isinstance(state, State) and conditions.field:
        shift = stark_shifts(state.n, state.n1, state.m, conditions.field, exact=exact)
        shift = shift.repeat(len(table))
        table = table.assign(**shift_columns(shift * conditions.scales.energy_ev))
    given = {"temperature": temperature, "field": field, "method": method}
    return remember(table, "shell_rates", atom=atom, **given, subject=described(state))


@public
def branching(
    state: State | Spherical,
    method: str = "quantum",
    *,
    atom: Atom | str = "H_inf",
    temperature: float | str = 0,
    field: float | str | None = None,
) -> pd.DataFrame:
    """Every dipole channel out of a state.

    Parameters
    ----------
    state : State or Spherical
        As for `lifetime`, but n may be only up to 1000.
    method : {"quantum", "midpoint"}
        As for `lifetime`.
    atom : str or Atom
        As for `lifetime`.
    temperature : float or str
        In kelvin. It adds absorption, and the rows that it adds to `shell_rates`.
    field : float or str, optional
        In V/cm. It adds lines within the shell, and a row for "field ionization".

    Returns
    -------
    DataFrame
        n_final, n1_final, n2_final, mu_final, m_final
            The final state. From a `Spherical` they are n_final, l_final and, if it has an m,
            m_final.
        photon_energy_eV
            Positive, whichever state is higher.
        polarization
            "sigma+", "pi" or "sigma-": the photon's angular momentum along the field.
        rate_per_s, fraction
            The channel's rate, and its share of the total.
        process
            Only above 0 K or in a field, as in `shell_rates`.
        stark_shift_eV, stark_shift_GHz
            Only in a field: the photon's shift.

    Warns
    -----
    RangeWarning
        As `lifetime` does.

    Examples
    --------
    >>> table = sd.branching(sd.State(n=3, n1=1, m=1))
    >>> table.groupby("n_final")["fraction"].sum().round(3).to_dict()
    {1: 0.658, 2: 0.342}
    """
    require_state(state, or_spherical=True)
    conditions = Conditions.of(atom, temperature, field)
    table, exact = _one_step(state, method, conditions, by_line=True)
    if isinstance(state, State) and conditions.field:
        shift = _photon_shifts(table, state, conditions.field, exact=exact)
        table = table.assign(**shift_columns(shift * conditions.scales.energy_ev))
    given = {"temperature": temperature, "field": field, "method": method}
    return remember(table, "branching", atom=atom, **given, subject=described(state))


def _one_step(
    state: State | Spherical, method: str, conditions: Conditions, *, by_line: bool
) -> tuple[pd.DataFrame, bool]:
    """The rates by line or by shell, with their warnings, and whether the field was solved."""
    field_free_table = field_free.branching if by_line else field_free.shell_rates
    if isinstance(state, Spherical):
        solved = regimes.for_spherical(state.n, state.l, conditions.field, method, conditions).model
        table = field_free_table(state, method, solved)
        warn_of_spherical(state.n, state.l, conditions, _lifetime(table))
        return table, False

    choose(method, "squared_dipoles" if by_line else "shell_rates")
    solved, _, reason = regimes.for_stark_states(state.n, method, conditions)
    warn_of_range(reason)
    if exact := bool(solved.field):
        table = (in_field.branching if by_line else in_field.shell_rates)(state, solved)
    else:
        table = field_free_table(state, method, solved)
    warn_of_atom(conditions, _lifetime(table))
    warn_of_spin(state.n, state.m, conditions)
    warn_of_ionization(state.n, state.n1, state.m, conditions, included=exact)
    return table, exact


def _lifetime(table: pd.DataFrame) -> Floats:
    return inverse(table["rate_per_s"].to_numpy().sum())


def _photon_shifts(table: pd.DataFrame, state: State, field: float, exact: bool) -> Floats:
    """The upper level's Stark shift less the lower one's, in the atom's hartree.

    It is NaN in a row that has no one final state.
    """
    named = table["n1_final"].notna().to_numpy()
    n, n1, m = table.loc[named, ["n_final", "n1_final", "m_final"]].to_numpy(np.int64).T
    own = stark_shifts(state.n, state.n1, state.m, field, exact=exact)
    absorbed = table.loc[named, "process"] == "absorption" if "process" in table else False
    shift = np.full(len(table), np.nan)
    shift[named] = np.where(absorbed, -1, 1) * (own - stark_shifts(n, n1, m, field, exact=exact))
    return shift + 0.0
