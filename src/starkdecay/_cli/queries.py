"""The commands about states without spin. Each prints the table of one function."""

from argparse import Namespace

import numpy as np
import pandas as pd

import starkdecay as sd
from starkdecay._cli import given
from starkdecay._cli.output import report, with_shifts
from starkdecay._core.attributes import remembered
from starkdecay._core.heading import counted

_RAMP_STEPS = 50


def lifetime(options: Namespace) -> None:
    states, conditions = given.states(options, enough=()), given.scan(options)
    table = sd.lifetimes(states, options.method, **conditions)
    report(options, table, subject=_count(states), preface=_own_conditions(table))


def rates(options: Namespace) -> None:
    table = sd.shell_rates(given.state(options), options.method, **given.conditions(options))
    report(options, _in_order(options, table), footing=_total(table))


def branching(options: Namespace) -> None:
    table = sd.branching(given.state(options), options.method, **given.conditions(options))
    report(options, _in_order(options, table), footing=_total(table), ranked_by="fraction")


def manifold(options: Namespace) -> None:
    table = sd.manifold(options.n, options.method, m=options.m, **given.scan(options))
    report(options, with_shifts(options, table))


def spherical_lifetimes(options: Namespace) -> None:
    report(options, sd.spherical_lifetimes(options.n, **given.conditions(options)))


def l_weights(options: Namespace) -> None:
    report(options, sd.l_weights(given.state(options), options.method))


def stark_map(options: Namespace) -> None:
    is_shell = options.states is None and options.mu is None and options.n1 is None
    if is_shell and options.n is None:
        raise ValueError("the map needs --n")
    states, m = (options.n, options.m) if is_shell else (given.states(options), None)
    is_usual = options.field is None and options.steps is not None
    more = given.conditions(options) if is_usual else given.scan(options)
    if is_usual:
        more["steps"] = given.checked_steps(options.steps, 1)
    try:
        table = sd.stark_map(states, None, m, options.method, lifetimes=options.lifetimes, **more)
    except ValueError as error:  # of a temperature, if it is high enough to matter
        raise ValueError(str(error).replace("lifetimes=True", "--lifetimes")) from None
    report(options, table, subject=_count(states))


def ionization_field(options: Namespace) -> None:
    states = given.states(options, enough=("n", "m"))
    rows = sd.states(states.n, mu=states.mu, m=states.m) if isinstance(states, sd.State) else states
    table = sd.ionization_field(rows, options.rate, options.method, **given.conditions(options))
    rate = table.attrs.get("rate_per_s")
    footing = f"Each state ionizes at {rate:g}/s in its field." if rate else ""
    report(options, table, subject=_count(table), footing=footing)


def survival(options: Namespace) -> None:
    conditions = given.conditions(options)
    fields, steps = np.atleast_1d(conditions.pop("field")), 1 if options.times else _RAMP_STEPS
    times = options.times or np.linspace(0, options.until, max(len(fields), 2))
    if len(fields) not in (1, len(times)):
        raise ValueError(f"--field needs one value, or one for each of the {len(times)} times")
    steps = steps if options.steps is None else options.steps
    ramp = [given.stepped(ends, steps) for ends in np.broadcast_arrays(times, fields)]
    states = given.states(options, enough=("n", "m"))
    report(options, sd.survival(states, ramp[0], ramp[1], **conditions))


def transitions(options: Namespace) -> None:
    initial = given.states(options, enough=())
    table = sd.transitions(initial, _final(options), **given.scan(options))
    footing = "The rate is the Einstein A, from the upper state to the lower."
    report(
        options,
        table,
        footing=footing if len(table) else "No electric dipole transition joins these states.",
    )


def _final(options: Namespace) -> sd.State | sd.Spherical | int | list[int]:
    n, n1, mu, l, m = (getattr(options, f"to_{name}") for name in ("n", "n1", "mu", "l", "m"))
    if n1 is mu is l is m is None:
        return n
    if isinstance(n, list):
        raise ValueError("several --to-n are whole shells, so they take no other quantum number")
    if l is not None:
        return sd.Spherical(n, l, m)
    if m is None or n1 is mu is None:
        raise ValueError("the final state needs --to-m, and one of --to-mu, --to-n1 and --to-l")
    return sd.State.from_mu(n, mu, m) if n1 is None else sd.State(n, n1, m)


def _count(states: object) -> str | None:
    return counted(len(states), "state") if isinstance(states, pd.DataFrame) else None


def _own_conditions(table: pd.DataFrame) -> str:
    """The start of a heading that names the conditions which differ between the rows."""
    used = ["atom", "temperature"] + ["field"] * ("stark_shift_eV" in table)
    own = [name for name in used if name not in remembered(table)]
    names = " and ".join(filter(None, [", ".join(own[:-1]), *own[-1:]]))
    return names and f"Each row's {names}, "


def _in_order(options: Namespace, table: pd.DataFrame) -> pd.DataFrame:
    """At 0 K the shifts follow the rates directly, as they do where `process` is absent."""
    return with_shifts(options, table, *([] if options.temperature else ["process"]))


def _total(table: pd.DataFrame) -> str:
    rate = float(table["rate_per_s"].sum(skipna=False))
    if np.isnan(rate):
        return "The state has dissolved in this field, so it has no rates."
    return f"Total rate {rate:.6g} 1/s; lifetime {1 / rate if rate else np.inf:.6g} s."
