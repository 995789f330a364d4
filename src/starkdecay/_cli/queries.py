"""The commands that ask about a state or a shell. Each docstring is the command's help."""

import math
from argparse import Namespace

import numpy as np
import pandas as pd

import starkdecay as sd
from starkdecay._cli import output
from starkdecay._cli.request import Request
from starkdecay._cli.states_file import read_states
from starkdecay._kinetics.evolve import MAX_TIMES
from starkdecay._lifetimes import inverse
from starkdecay._methods import choose
from starkdecay._progress import track
from starkdecay._quantum.rates import SHELLS_LISTED_ABOVE
from starkdecay._state import MAX_N


def lifetime(options: Namespace) -> None:
    """The lifetime of a state, or of each state in a file."""
    request = Request(options)
    if options.states is None:
        state = request.state()
        states, heading = [state], request.heading(state)
        table = pd.DataFrame(
            [{name: getattr(state, name) for name in ("n", "n1", "n2", "mu", "m")}]
        )
        table["lifetime_s"] = sd.lifetime(state, options.method, **request.conditions)
    elif any(getattr(options, name) is not None for name in ("n", "n1", "mu", "m")):
        raise ValueError("give either --states, or one state by --n, --mu and --m")
    else:
        limit = choose(options.method, "manifold", request.kt).max_n
        table, states = read_states(options.states, options.encoding, limit)
        table["lifetime_s"] = _lifetimes(states, request)
        heading = request.heading(f"{len(states)} states")
    request.warn_of_field(*((state.n, state.m) for state in states))
    _show(request, request.with_shift(table, np.array([s.n * s.mu for s in states])), heading)


def rates(options: Namespace) -> None:
    """The rates from a state into each other shell."""
    request = Request(options)
    state = request.state()
    table = sd.shell_rates(state, options.method, **request.conditions)
    request.warn_of_field((state.n, state.m))
    table = request.with_shift(table, state.n * state.mu)
    _plot(request, "rates", table, request.heading(state))
    _show(request, table, request.heading(state), _total(table))


def branching(options: Namespace) -> None:
    """The rate and polarization of every channel out of a state."""
    request = Request(options)
    state = request.state()
    highest = state.n + SHELLS_LISTED_ABOVE * bool(options.temperature)
    request.check_plot_size(1.5 * (highest - abs(state.m)) ** 2)
    table = sd.branching(state, options.method, **request.conditions)
    request.warn_of_field((state.n, state.m))
    # The shift of the photon: the upper level's less the lower one's.
    n, mu = (table[name].to_numpy(float, na_value=np.nan) for name in ("n_final", "mu_final"))
    table = request.with_shift(table, np.sign(state.n - n) * (state.n * state.mu - n * mu))
    _plot(request, "branching", table, request.heading(state))
    _show(request, table, request.heading(state), _total(table), ranked_by="fraction")


def manifold(options: Namespace) -> None:
    """The lifetime of every state of a shell with m >= 0."""
    request = Request(options)
    request.check_plot_size(min(options.n, MAX_N) ** 2 / 2)
    table = sd.manifold(options.n, options.method, **request.conditions)
    request.warn_of_field((options.n, 0))
    table = request.with_shift(table, options.n * table["mu"].to_numpy())
    heading = request.heading(f"the shell n={options.n}")
    _plot(request, "manifold", table[np.isfinite(table["lifetime_s"])], heading)
    _show(request, table, heading)


def cascade(options: Namespace) -> None:
    """The probability of passing through each state on the way down, at 0 K."""
    request = Request(options)
    state = request.state()
    if options.lines:
        table, n_mu = sd.cascade_lines(state, atom=request.atom), np.array(state.n * state.mu)
    else:
        table = sd.cascade(state, atom=request.atom)
        n_mu = (table["n"] * table["mu"]).to_numpy()
    request.warn_of_field((state.n, state.m))
    heading, value = request.heading(state), table.columns[-1]
    _plot(request, "cascade", table, heading)
    _show(request, request.with_shift(table, n_mu), heading, ranked_by=value)


def evolve(options: Namespace) -> None:
    """The populations against time, with repopulation and ionization."""
    request = Request(options)
    state = request.state()
    if not 1 <= options.steps < MAX_TIMES:
        raise ValueError(f"--steps must be from 1 to {MAX_TIMES - 1}, not {options.steps}")
    end = 5 * sd.lifetime(state, **request.conditions) if options.until is None else options.until
    if not options.times and not 0 <= end < math.inf:
        raise ValueError("give --until a finite time of 0 or more, in seconds, or use --times")
    times = options.times or np.linspace(0, end, options.steps + 1)
    table = sd.evolve(
        state, times, **request.conditions, samples=options.samples, seed=options.seed
    )
    request.warn_of_field((state.n, state.m))

    shells = table.filter(like="shell_").to_numpy()
    brief = pd.DataFrame(
        {
            "time_s": table["time_s"],
            "initial": table["initial"],
            "same_shell": shells[:, state.n - 1],
            "above": shells[:, state.n :].sum(axis=1) + table["higher_shells"],
            "below": shells[:, : state.n - 1].sum(axis=1),
            "ground": shells[:, 0],
            "ionized": table["ionized"],
            "standard_error": table["standard_error"],
        }
    )
    _plot(request, "evolve", brief, request.heading(state))
    shown = request.with_shift(brief if options.format == "table" else table, state.n * state.mu)
    footing = "same_shell includes initial, and below includes ground. --format csv has each shell."
    _show(request, shown, request.heading(state), footing)


def _lifetimes(states: list[sd.State], request: Request) -> list[float]:
    """State by state, or a shell at once where that is quicker. Undefined is NaN."""
    name = request.options.method
    method = choose(name, "manifold")
    shells: dict[int, set[tuple[int, int]]] = {}
    for state in states:
        shells.setdefault(state.n, set()).add((state.n1, abs(state.m)))
    found = {}
    for n, wanted in track(shells.items(), "shells"):
        if len(wanted) > 10 + n // 10 and n <= method.max_manifold_n:
            whole = sd.manifold(n, name, **request.conditions).set_index(["n1", "m"])["lifetime_s"]
            found[n] = {key: whole.loc[key] for key in wanted}
        else:
            found[n] = {
                (n1, m): sd.lifetime(sd.State(n, n1, m), name, **request.conditions)
                for n1, m in wanted
                if m or method.shell_rates
            }
    return [found[s.n].get((s.n1, abs(s.m)), math.nan) for s in states]


def _total(table: pd.DataFrame) -> str:
    rate = float(table["rate_per_s"].sum())
    return f"Total rate {rate:.6g} 1/s; lifetime {inverse(rate):.6g} s."


def _plot(request: Request, name: str, table: pd.DataFrame, heading: str) -> None:
    if not request.options.plot:
        return
    if table.empty or ("rate_per_s" in table and not table["rate_per_s"].any()):
        raise ValueError("--plot: there is nothing to draw, since nothing decays")
    output.plot(name, table, heading, request.options.plot)


def _show(
    request: Request, table: pd.DataFrame, heading: str, footing: str = "", ranked_by: str = ""
) -> None:
    if request.options.format != "table":
        output.print_data(table, request.options.format)
        return
    if ranked_by:
        table = table.sort_values(ranked_by, ascending=False, kind="stable")
        if 0 < (top := request.options.top) < len(table):
            footing = (
                f"The largest {top} of {len(table)} rows; --top 0 shows all. {footing}".strip()
            )
            table = table.head(top)
    output.print_readable(table, heading, footing)
