"""Populations against time."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.kinetics.limits import warn_of_model
from starkdecay._api.kinetics.sample import Sample
from starkdecay._api.kinetics.times import TimeSteps, checked_times
from starkdecay._api.validity import warn_of_atom
from starkdecay._core.atom import Atom
from starkdecay._core.numbers import whole_number
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.kinetics import solve
from starkdecay._physics.regimes.cascade_reasons import strayed
from starkdecay._tables.inputs import States

MAX_SAMPLES = 2_000_000
_COLUMNS = r"time_s|initial|shell_\d+|higher_shells|ionized|standard_error"


@public
@np.errstate(over="ignore")
def evolve(
    state: States,
    times_s: ArrayLike | TimeSteps | None = None,
    *,
    atom: Atom | str | None = None,
    temperature: float | str | None = None,
    field: float | str | None = None,
    magnetic_field: float | str | None = None,
    watch: Mapping[str, States] | None = None,
    samples: int = 100_000,
    seed: int = 0,
) -> pd.DataFrame:
    """Where the atoms are at each time, with repopulation and ionization.

    Where the temperature is too low to matter, the rate equations are solved exactly. Otherwise,
    and for Stark states past n=60, random atoms are followed from jump to jump.

    Parameters
    ----------
    state : State, Spherical, DataFrame or path
        Where the atoms start, as for `cascade`.
    times_s : array_like, optional
        Up to 10,000 times in seconds, or with their units, in any order. The default is 20 steps
        from 0 to five times the longest lifetime that an initial state has in no field.
    atom, field, magnetic_field : optional
        As for `cascade`.
    temperature : float or str, optional
        Of blackbody radiation, in kelvin: the one given, or else the table's, or else 0. It
        stimulates emission, is absorbed, and ionizes.
    watch : dict, optional
        Up to 100 names, each for a state or a table of states that is counted in a column. In a
        magnetic field, the rows of a `cascade` in that field stand for its levels.
    samples, seed : int
        How many atoms are followed, up to 2 million. The same seed gives the same result.

    Returns
    -------
    DataFrame
        A row for each time. The shells, ``higher_shells`` and ``ionized`` sum to 1.

        - ``time_s``.
        - ``initial``: the initial states together, with their repopulation.
        - ``shell_1``, ``shell_2``, ...: up to the highest initial n at 0 K, and to 300 above it.
        - ``higher_shells``: all the rest. Atoms lifted past n=300 are not followed further.
        - ``ionized``, by the radiation or by the field.
        - ``standard_error``: a bound on that of every population in the row, and 0 if exact.
        - Each name in `watch`.
        - In an electric field alone: ``stark_shift_eV`` and ``stark_shift_GHz``, the mean shift of
          the initial states.

    Warns
    -----
    RangeWarning
        As `cascade` does, and if so many atoms are lifted past the exact levels of a field that a
        population may be off by 0.01.

    Examples
    --------
    >>> sd.evolve(sd.Spherical(3, 1), ["5 ns", "0.1 s"]).iloc[:, :5].round(3)
       time_s  initial  shell_1  shell_2  shell_3
    0     0.0    0.387    0.540    0.073    0.387
    1     0.1    0.000    0.948    0.052    0.000
    """
    given = {"temperature": temperature, "field": field, "magnetic_field": magnetic_field}
    sample = Sample.of(state, "evolve", ["magnetic_field"], atom=atom, **given)
    times, shift = checked_times(times_s, sample), sample.mean_shift()
    samples, seed = whole_number("samples", samples), whole_number("seed", seed)
    if not 1 <= samples <= MAX_SAMPLES:
        raise ValueError(f"samples must be from 1 to {MAX_SAMPLES:,}, not {samples}")
    if seed < 0:
        raise ValueError(f"seed must be 0 or more, not {seed}")
    watched = sample.watched(watch, _COLUMNS)
    warn_of_atom(sample.conditions, times.max())
    warn_of_model(sample)

    grid, place = np.unique(times, return_inverse=True)
    problem, sets = sample.problem, list(watched.values())
    if problem.model.is_sampled(sample.start.top):
        shares, error, lifted = solve.sampled(problem, grid, sets, samples, seed)
        warn_of_range(strayed(lifted, problem.model.exact_top, problem.model.conditions))
    else:
        shares, error, _ = solve.swept(problem, grid, sets)
    places, in_sets = np.split(shares[place], [shares.shape[1] - len(sets)], axis=1)
    ionized, *shells, higher, initial = places.T
    if sample.conditions.kt:  # the columns are the same if it is too low to matter
        shells += [np.zeros(len(times))] * (solve.CEILING - len(shells))
    columns = {
        "time_s": times,
        "initial": initial,
        **{f"shell_{n}": shell for n, shell in enumerate(shells, 1)},
        "higher_shells": higher,
        "ionized": ionized,
        "standard_error": error[place],
        **dict(zip(watched, in_sets.T, strict=True)),
    }
    columns |= {name: value for name, value in shift.items() if name not in watched}
    span = [int(sample.start.n.min()), sample.start.top]
    return sample.table("evolve", columns, initial_shells=span, watched=list(watched))
