"""The tables of `shell_rates` and `branching`, from arrays in the paper's atom's units."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.atom import Scales
from starkdecay._core.state import transition_frequency

POLARIZATIONS = pd.CategoricalDtype(["sigma-", "pi", "sigma+"])


def shell_table(n: int, n_final: Ints, rate: Floats, scales: Scales) -> pd.DataFrame:
    """A row for each final shell, with the field-free photon energy."""
    return pd.DataFrame(
        {
            "delta_n": n - n_final,
            "n_final": n_final,
            "photon_energy_eV": transition_frequency(n, n_final) * scales.energy_ev,
            "rate_per_s": rate * scales.rate,
        }
    )


def channel_table(
    final: dict[str, Ints], photon_m: Ints, frequency: Floats, rate: Floats, scales: Scales
) -> pd.DataFrame:
    """A row for each line, from the final states' quantum numbers by name.

    `photon_m` is the photon's angular momentum along the field, or -2 for no polarization.
    """
    return pd.DataFrame(
        {
            **{f"{name}_final": column for name, column in final.items()},
            "photon_energy_eV": frequency * scales.energy_ev,
            "polarization": pd.Categorical.from_codes(photon_m + 1, dtype=POLARIZATIONS),
            "rate_per_s": rate * scales.rate,
            "fraction": _fractions(rate),
        },
        copy=False,
    )


def with_processes(
    listed: pd.DataFrame, is_absorbed: ArrayLike, rest: dict[str, float]
) -> pd.DataFrame:
    """Name each row's process, and add a row for each of the `rest`, which have no one final state.

    The rates of the `rest` are the atom's own, per second.
    """
    nullable = dict.fromkeys(listed.select_dtypes("integer").columns, "Int64")
    table = listed.astype(nullable).reindex(pd.RangeIndex(len(listed) + len(rest)))
    table["rate_per_s"] = rate = np.append(listed["rate_per_s"], list(rest.values()))
    table["process"] = [*np.where(is_absorbed, "absorption", "emission").tolist(), *rest]
    return table.assign(fraction=_fractions(rate)) if "fraction" in table else table


def _fractions(rate: Floats) -> Floats:
    """Each rate's share; NaN if nothing decays."""
    return rate / (rate.sum() or np.nan)
