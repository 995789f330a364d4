"""The public functions for the lifetime of one state, and for the l content behind it."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import field_list, level_lifetimes, paired, row_decay, warn_of_rows
from starkdecay._core.atom import Atom
from starkdecay._core.attributes import remember
from starkdecay._core.conditions import Conditions
from starkdecay._core.numbers import is_list
from starkdecay._core.state import (
    Spherical,
    State,
    as_arrays,
    described,
    principal_number,
    require_state,
)
from starkdecay._physics.methods import check_defined, choose


@public
def lifetime(
    state: State | Spherical,
    method: str = "quantum",
    *,
    atom: Atom | str = "H_inf",
    temperature: float | str = 0,
    field: ArrayLike | None = None,
) -> Any:
    """The lifetime of a state, in seconds.

    Parameters
    ----------
    state : State or Spherical
        A `Spherical` needs the method "quantum", and a field too weak to mix it with other l.
        For a table, use `lifetimes`.
    method : {"quantum", "classical", "fitted", "simple", "midpoint", "wkb"}
        "quantum" is exact. "classical", "fitted" and "simple" are the paper's, and the last two
        are undefined at m=0. "midpoint" reaches n=1000.
    atom : str or Atom
        "H_inf" (the paper's, with a fixed nucleus), "H", "D", "anti-H", "He+", "Ps" or "Mu".
    temperature : float or str
        In kelvin. It adds stimulated emission, absorption and photoionization to "quantum". The
        other methods take only a temperature too low to change a rate by 1e-4.
    field : float, str or a list of them, optional
        In V/cm, or with a unit, as in ``"2 kV/cm"``. "quantum" then takes the exact states and
        includes field ionization, up to n=200. A long list is cheap, since it is interpolated
        to 1e-6. Without a field, the rates are those of a field that is just strong enough to
        make Stark states.

    Returns
    -------
    float or ndarray
        An array for a list of fields. It is ``inf`` for a state that cannot decay, and NaN for
        one that has dissolved.

    Warns
    -----
    RangeWarning
        If the state has dissolved, or ionizes at over 1% of its radiative rate; if spin,
        annihilation, two-photon decay, the muon's decay or relativity would change the answer;
        or if the method or n cannot take the field, and the field would change a rate by 1e-4.
        The rates are then those of zero field.

    Examples
    --------
    >>> state = sd.State(n=20, n1=4, m=1)
    >>> print(f"{sd.lifetime(state):.4g} s")
    1.451e-05 s
    >>> (sd.lifetime(state, atom="H", field=[100, "2 kV/cm"]) * 1e6).round(2)
    array([14.56, 16.04])
    """
    require_state(state, or_spherical=True)
    fields = field_list(field)
    conditions = Conditions.of(atom, temperature, None if field is None else 0)
    if isinstance(state, Spherical):
        n, l = np.full(len(fields), state.n), np.full(len(fields), state.l)
        seconds = level_lifetimes(n, l, fields, method, conditions)
    else:
        principal_number(state.n, choose(method, "manifold").max_n, f"method {method!r}")
        check_defined(method, state.m)
        rows = paired(*as_arrays(state), fields)
        seconds, _ = row_decay(rows, method, conditions)
        warn_of_rows(rows, method, conditions, seconds)
    return seconds if is_list(field) else seconds.item()


@public
def l_weights(state: State, method: str = "quantum") -> pd.DataFrame:
    """The probability of each l in a Stark state.

    Parameters
    ----------
    state : State
        The Stark state.
    method : {"quantum", "classical", "wkb"}
        "quantum" is exact, and "classical" is the share of time that the orbit spends near l.

    Returns
    -------
    DataFrame
        l
            From abs(m) to n - 1.
        weight
            The weights sum to 1.

    Examples
    --------
    >>> sd.l_weights(sd.State(n=2, n1=1, m=0))
       l  weight
    0  0     0.5
    1  1     0.5
    """
    require_state(state)
    weight = choose(method, "l_weights").l_weights(state)
    l = np.arange(abs(state.m), state.n)
    table = pd.DataFrame({"l": l, "weight": weight[l]})
    subject = f"the {method} weights of {described(state)}"
    return remember(table, "l_weights", subject=subject.capitalize())
