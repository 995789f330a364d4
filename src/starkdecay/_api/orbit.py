"""`orbit`: the classical path of a state's electron, exact or to first order in the field."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.validity import warn_of_atom
from starkdecay._core.arrays import Floats
from starkdecay._core.atom import Atom
from starkdecay._core.attributes import remember
from starkdecay._core.conditions import Conditions
from starkdecay._core.numbers import real_numbers
from starkdecay._core.progress import track
from starkdecay._core.state import State, described, require_state
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.classical import coordinates, orbits, phase_curves
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.classical.angles import from_action_angle
from starkdecay._physics.classical.exact_orbits import exact_orbit

MAX_ORBIT_TIMES = 1_000_000
_TIMES_PER_BATCH = 20_000
# In Kepler periods. The exact orbit takes time, and the perturbed one's phase loses digits.
_LONGEST = {"exact": 1e4, "perturbed": 1e9}


@public
def orbit(
    state: State,
    times_s: ArrayLike,
    method: str = "exact",
    *,
    atom: Atom | str = "H_inf",
    field: float | str | None = None,
) -> pd.DataFrame:
    """The classical electron of a state, from a perihelion.

    Parameters
    ----------
    state : State
        Its quantum numbers give the orbit's actions.
    times_s : array_like
        Up to a million times, in seconds. They may reach 10,000 Kepler periods, or 1e9 for
        the perturbed orbit.
    method : {"exact", "perturbed"}
        "exact" integrates the motion that has the state's actions in the field. "perturbed" is
        the paper's: the field-free ellipse, with frequencies to first order in the field.
    atom : str or Atom
        As for `lifetime`.
    field : float or str, optional
        In V/cm, along z. It must be below the state's classical ionization threshold.

    Returns
    -------
    DataFrame
        time_s
            The times.
        x_bohr, y_bohr, z_bohr
            The position, from the core.
        px_au, py_au, pz_au
            The momentum, in ħ per bohr.
        eccentricity
            Of the ellipse that the electron follows at that instant.

    Warns
    -----
    RangeWarning
        If the perturbed orbit is asked for past the Inglis-Teller field, or relativity or the
        muon's decay matters.

    Examples
    --------
    >>> path = sd.orbit(sd.State(20, 4, 1), ["0 ps", "1 ps"], field="100 V/cm")
    >>> path["eccentricity"].round(2).tolist()
    [1.0, 1.0]
    """
    require_state(state)
    if method not in list(_LONGEST):
        raise ValueError(f"method must be one of {', '.join(_LONGEST)} here, not {method!r}")
    conditions, actions = Conditions.of(atom, field=field), Actions.of(state)
    scales, strength = conditions.scales, conditions.field
    seconds = real_numbers("times_s", times_s, "s", most=MAX_ORBIT_TIMES)
    period = orbits.kepler_period(state.n) * scales.time_s
    if seconds.max() > _LONGEST[method] * period:
        raise ValueError(
            f"times_s reaches {seconds.max():g} s, past the limit of the {method} orbit, "
            f"which is {_LONGEST[method]:,.0f} Kepler periods of {period:.3g} s"
        )
    if strength >= (limit := phase_curves.threshold(actions)):
        raise ValueError(
            f"this state has no bound orbit past {limit * scales.field_v_per_cm:.6g} V/cm, "
            f"its classical ionization threshold, so none in {conditions.field_v_per_cm:g} V/cm"
        )

    follow = _exact if method == "exact" else _perturbed
    point = follow(actions, strength, seconds / scales.time_s)
    if method == "perturbed" and strength > (mixing := orbits.inglis_teller_field(state.n)):
        warn_of_range(
            f"the field is past the Inglis-Teller field of n={state.n}, "
            f"{mixing * scales.field_v_per_cm:.3g} V/cm, so the perturbed orbit, which is of first "
            "order in the field, is rough: use the method 'exact'"
        )
    warn_of_atom(conditions, seconds.max())
    table = pd.DataFrame(
        {
            "time_s": seconds,
            **{f"{a}_bohr": x * scales.length_bohr for a, x in zip("xyz", point[0], strict=True)},
            **{f"p{a}_au": p / scales.length_bohr for a, p in zip("xyz", point[1], strict=True)},
            "eccentricity": np.linalg.norm(coordinates.runge_lenz(point), axis=0),
        }
    )
    return remember(table, "orbit", atom=atom, field=field, method=method, subject=described(state))


def _exact(actions: Actions, field: float, times: Floats) -> coordinates.Cartesian:
    """The motion on the torus that has these actions in the field. All is in atomic units."""
    x, y, _ = from_action_angle(actions, np.array(orbits.near_nucleus(actions))).position
    phases = orbits.STARTING_PHASE * np.array([1, -1])
    start = phase_curves.point_on_torus(actions, field, phases, np.arctan2(y, x))
    return exact_orbit(coordinates.to_cartesian(start), field, times)


def _perturbed(actions: Actions, field: float, times: Floats) -> coordinates.Cartesian:
    """The ellipse that precesses at the frequencies of first order. All is in atomic units."""
    start = orbits.near_nucleus(actions)
    batches = track(np.array_split(times, 1 + len(times) // _TIMES_PER_BATCH), "batches")
    parts = [orbits.perturbed_orbit(actions, field, batch, start) for batch in batches]
    return coordinates.Cartesian(*np.concatenate(parts, axis=-1))
