"""The public functions for the lifetimes of whole shells."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import field_list, level_lifetimes, paired, row_decay, warn_of_rows
from starkdecay._api.decay.shifts import shift_columns
from starkdecay._api.states import Choice, chosen_shells, shell_rows
from starkdecay._core.atom import Atom
from starkdecay._core.attributes import remember
from starkdecay._core.conditions import Conditions
from starkdecay._core.heading import shells_text
from starkdecay._core.numbers import is_list
from starkdecay._core.state import principal_number, state_columns
from starkdecay._physics.field.rates import MAX_FIELD_MANIFOLD_N, MAX_FIELD_N
from starkdecay._physics.methods import choose


@public
def manifold(
    n: Choice,
    method: str = "quantum",
    *,
    m: Choice = None,
    atom: Atom | str = "H_inf",
    temperature: float | str = 0,
    field: ArrayLike | None = None,
) -> pd.DataFrame:
    """The lifetime of every Stark state of a shell.

    Parameters
    ----------
    n : int or iterable of int
        The shell, or several. A whole shell reaches n=2000; n=500 by "wkb"; and n=100 by
        "midpoint", or with the exact rates in a field.
    method : str
        As for `lifetime`.
    m : int or iterable of int, optional
        By default every m >= 0, since the sign of m changes nothing.
    atom, temperature
        As for `lifetime`.
    field : float, str or a list of them, optional
        In V/cm. A list gives a row for each state in each field.

    Returns
    -------
    DataFrame
        n, n1, n2, mu, m
            The state.
        field_V_per_cm
            Only for a list of fields.
        lifetime_s
            NaN where the method leaves it undefined, or the state has dissolved.
        stark_shift_eV, stark_shift_GHz
            Only in a field.

    Warns
    -----
    RangeWarning
        As `lifetime` does.

    Examples
    --------
    >>> table = sd.manifold(20, m=1)
    >>> len(table), f"{table['lifetime_s'].max():.3g} s"
    (19, '1.46e-05 s')
    """
    shells, scanned = chosen_shells(n), is_list(field)
    conditions = Conditions.of(atom, temperature, None if field is None else 0)
    chosen = choose(method, "manifold")
    most, work = (chosen.max_manifold_n, "a manifold by ") if m is None else (chosen.max_n, "")
    principal_number(shells[-1], most, f"{work}method {method!r}")
    fields = field_list(field)
    rows = paired(*shell_rows(shells, m), fields)
    reach = MAX_FIELD_MANIFOLD_N if m is None else MAX_FIELD_N
    seconds, shift = row_decay(rows, method, conditions, reach)
    warn_of_rows(rows, method, conditions, seconds, reach)
    columns: dict[str, Any] = state_columns(rows.n, rows.n1, rows.m)
    columns |= {"field_V_per_cm": rows.field.copy()} if scanned else {}
    columns["lifetime_s"] = seconds
    columns |= shift_columns(shift) if scanned or fields.any() else {}
    given = {"temperature": temperature, "field": None if scanned else field, "method": method}
    table = pd.DataFrame(columns, copy=False)
    return remember(table, "manifold", atom=atom, **given)


@public
def spherical_lifetimes(
    n: Choice, *, atom: Atom | str = "H_inf", temperature: float | str = 0
) -> pd.DataFrame:
    """The lifetime of every field-free state (n, l) of a shell.

    Parameters
    ----------
    n : int or iterable of int
        The shell, or several, up to 2000.
    atom, temperature
        As for `lifetime`.

    Returns
    -------
    DataFrame
        n
            Only for a list of shells.
        l
            From 0 to n - 1.
        lifetime_s
            For the emission or absorption of one photon, so 2s has ``inf`` at 0 K.

    Warns
    -----
    RangeWarning
        If annihilation, two-photon decay, the muon's decay or relativity would change the answer.

    Examples
    --------
    >>> (sd.spherical_lifetimes(3, atom="H")["lifetime_s"] * 1e9).round(1).tolist()
    [158.4, 5.3, 15.5]
    """
    shells = chosen_shells(n)
    shell, l = np.repeat(shells, shells), np.concatenate([np.arange(size) for size in shells])
    seconds = level_lifetimes(
        shell, l, np.zeros(len(l)), "quantum", Conditions.of(atom, temperature)
    )
    table = pd.DataFrame({**({"n": shell} if is_list(n) else {}), "l": l, "lifetime_s": seconds})
    subject = None if is_list(n) else shells_text(shells)
    given = {"temperature": temperature, "method": "quantum", "subject": subject}
    return remember(table, "spherical_lifetimes", atom=atom, **given)
