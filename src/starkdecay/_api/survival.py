"""`survival`: the fates of atoms in an electric field that changes."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.validity import warn_of_atom, warn_of_spin
from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.atom import Atom
from starkdecay._core.attributes import remember
from starkdecay._core.conditions import Conditions
from starkdecay._core.heading import counted
from starkdecay._core.numbers import one_of, real_numbers
from starkdecay._core.progress import meter, portion
from starkdecay._core.state import State, described
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.classical.orbits import kepler_period
from starkdecay._physics.field import blackbody, ramps
from starkdecay._physics.field.adiabatic import transition_shares
from starkdecay._physics.field.ramp_rates import Ramp
from starkdecay._physics.field.rates import MAX_FIELD_N
from starkdecay._physics.regimes.spin import least_stark_field
from starkdecay._physics.regimes.weak_fields import is_like_no_field
from starkdecay._physics.thresholds import NOTABLE_SHARE
from starkdecay._tables.inputs import States, StateTable

MAX_RAMP_POINTS = 100_000
_LONGEST_S = 1e30


@public
def survival(
    states: States,
    times_s: ArrayLike,
    fields: ArrayLike | None = None,
    *,
    atom: Atom | str | None = None,
    temperature: float | str | None = None,
    field: ArrayLike | None = None,
) -> pd.DataFrame:
    """The share of atoms that a changing electric field has ionized by each time.

    The atoms start at the first time, and the field is linear between the points. Each state
    keeps its quantum numbers, and leaves at its exact rates. The shares are good to 1e-4, however
    few points are given.

    Parameters
    ----------
    states : State, DataFrame or path
        One Stark state or a table of them, up to n=200. A column ``weight`` gives their shares.
    times_s : array_like
        Up to 100,000 times that never decrease, in seconds or with their units. A time that is
        given twice makes a sudden step.
    fields : array_like
        The field at each time, in V/cm or with its unit, or one field to hold throughout.
    atom : str or Atom, optional
        As for `lifetime`: the one given, or else the table's, or else "H_inf".
    temperature : float or str, optional
        Of blackbody radiation, in kelvin: the one given, or else the table's, or else 0.
    field : array_like, optional
        Another name for `fields`.

    Returns
    -------
    DataFrame
        A row for each point. The three shares sum to 1.

        time_s, field_V_per_cm
            The ramp.
        initial
            Still in the state in which they started.
        ionized
            By the field, out of that state. A state that has dissolved counts as ionized.
        radiated
            Have left it by emitting a photon or, above 0 K, by absorbing one, even one that
            ionizes. They are followed no further, though a stronger field may ionize them too.

    Warns
    -----
    RangeWarning
        If the field changes so fast that 1% of the atoms may go into other states, as they do in
        a large sudden step. Also if the ramp passes through a field too weak to make Stark states,
        or if annihilation, relativity or the muon's decay matters.

    Examples
    --------
    >>> ramp = sd.survival(sd.State(20, 0, 0), [0, "2 us", "4 us"], [3000, 3300, 3600])
    >>> ramp[["field_V_per_cm", "initial", "ionized", "radiated"]].round(3)
       field_V_per_cm  initial  ionized  radiated
    0          3000.0    1.000    0.000     0.000
    1          3300.0    0.667    0.118     0.215
    2          3600.0    0.000    0.748     0.252
    """
    times, volts = _checked_ramp(times_s, one_of(fields=fields, field=field))
    table = StateTable.of(states)
    n, n1, m = table.stark(MAX_FIELD_N, "survival")
    weight = table.weights()
    given = table.shared_conditions("survival", atom=atom, temperature=temperature, field=volts)
    given = {"atom": "H_inf", "temperature": 0, **given}
    conditions = Conditions.of(**given)
    n, n1, m = (column[weight > 0] for column in (n, n1, np.abs(m)))
    weight = weight[weight > 0] / weight.max()

    scales = conditions.scales
    ramp = Ramp((times - times[0]) * scales.rate, volts / scales.field_v_per_cm)
    width_rate = 1 / (scales.time_s * scales.rate)
    batches = list(ramps.mixtures(n, n1, m, weight / weight.sum(), ramp))
    costs = [sum(ramps.expected_work(atoms, ramp)) for atoms in batches]
    shares, displaced = np.zeros((3, len(times))), np.zeros(len(times) - 1)
    with meter(sum(costs)) as advance:
        for atoms, cost in zip(batches, costs, strict=True):
            with portion(advance, cost):
                fates = ramps.fates(atoms, ramp, conditions.kt, width_rate)
            shares += fates
            # A leg can move only the atoms that are left as it starts.
            moved = transition_shares(*atoms, ramp.time * width_rate, ramp.field)
            displaced += fates[0, :-1] * moved

    _warn_of_speed(displaced, times, volts, int(n.max()), conditions)
    _warn_of_weak_field(n, m, volts, conditions)
    warn_of_range(blackbody.shortfall(n.min(), ramp.field.max(), conditions.kt))
    warn_of_atom(conditions, times - times[0])
    columns = dict(zip(("initial", "ionized", "radiated"), np.minimum(shares, 1), strict=True))
    result = pd.DataFrame({"time_s": times, "field_V_per_cm": volts, **columns})
    subject = described(states) if isinstance(states, State) else counted(len(table), "state")
    return remember(result, "survival", **given, subject=subject)


def _checked_ramp(times_s: ArrayLike, fields: ArrayLike | None) -> tuple[Floats, Floats]:
    if fields is None:
        raise TypeError("survival needs fields: one for each time, in V/cm")
    span = {"low": -_LONGEST_S, "high": _LONGEST_S}
    times = real_numbers("times_s", times_s, "s", most=MAX_RAMP_POINTS, **span)
    volts = real_numbers("fields", fields, "V/cm", most=MAX_RAMP_POINTS)
    if len(volts) not in (1, len(times)):
        raise ValueError(
            "give one field for each time, or one for all: "
            f"there are {len(volts):,} fields for {len(times):,} times"
        )
    if len(back := np.flatnonzero(np.diff(times) < 0)):
        late, early = times[back[0] : back[0] + 2]
        raise ValueError(f"times_s must not decrease, but {early:g} s follows {late:g} s")
    return times, volts + np.zeros(len(times))


def _warn_of_speed(
    displaced: Floats, times: Floats, volts: Floats, n: int, conditions: Conditions
) -> None:
    """`displaced` is the share of all the atoms that is in other states during each leg."""
    if not len(fast := np.flatnonzero(displaced > NOTABLE_SHARE)):
        return
    period = kepler_period(n) * conditions.scales.time_s
    warn_of_range(
        f"the ramp is too fast for the states to keep their quantum numbers: from "
        f"{times[fast[0]]:g} s and {volts[fast[0]]:g} V/cm on, it may move about "
        f"{displaced.max():.0%} of the atoms into other states, which the shares leave out. They "
        f"hold for a field that changes over many orbits, and one of n={n} takes {period:.2g} s"
    )


def _warn_of_weak_field(n: Ints, m: Ints, volts: Floats, conditions: Conditions) -> None:
    warn_of_spin(n, m, conditions, volts.max())
    # Blackbody radiation hides the fine structure from a lifetime, but not from the labels.
    least = least_stark_field(n, m, replace(conditions, kt=0.0)) * conditions.scales.field_v_per_cm
    worst = np.argmax(least)
    change = float(np.ptp(volts)) / conditions.scales.field_v_per_cm
    if volts.min() < least[worst] and not is_like_no_field(n[worst], m[worst], change, conditions):
        warn_of_range(
            f"the ramp passes through {volts.min():g} V/cm, below the {least[worst]:.3g} V/cm that "
            f"n={n[worst]}, m={m[worst]} needs to overcome the fine structure: there the states "
            "may not keep their labels. Start and stay above that field to follow Stark states"
        )
