"""The cascade of a whole shell in three magnetic fields, from `evolve` and `cascade`."""

import numpy as np
import pandas as pd

import starkdecay as sd

LARGEST_N = 21  # past this, 3 T takes positronium out of the exact range
_FIELDS_T = (0.0, 1.0, 3.0)
_TIMES = 80


def magnetic_cascade(n: int, atom: str) -> pd.DataFrame:
    """A whole shell in equal shares, at 0 K.

    `kind` is "population", with a row for each time, or "lifetime", with a row for each m: the
    inverse of the mean rate of the shell's levels with that m.
    """
    n = min(n, LARGEST_N)
    shell = sd.states(n=n)
    # With no field at all the atoms keep their l. A mean rate is the same in either set of states.
    spherical = pd.DataFrame({"n": n, "l": range(n), "weight": range(1, 2 * n, 2)})
    lifetimes = sd.manifold(n, atom=atom)["lifetime_s"]
    times = np.geomspace(lifetimes.min() / 10, 20 * lifetimes.max(), _TIMES)
    parts = []
    for tesla in _FIELDS_T:
        shares = sd.evolve(shell if tesla else spherical, times, atom=atom, magnetic_field=tesla)
        # 2s outlasts all the rest of the cascade, so the atoms count as arrived there too.
        arrived = shares["shell_1"] + shares["shell_2"]
        columns = {"time_s": times, "arrived": arrived}
        parts.append(pd.DataFrame({"kind": "population", "magnetic_field_T": tesla, **columns}))

        top = sd.cascade(shell, atom=atom, magnetic_field=tesla).query("n == @n")
        rates = (top["probability"] / top["mean_time_s"]).groupby(top["m"]).mean()
        columns = {"m": rates.index, "lifetime_s": 1 / rates.to_numpy()}
        parts.append(pd.DataFrame({"kind": "lifetime", "magnetic_field_T": tesla, **columns}))
    table = pd.concat(parts, ignore_index=True)
    return pd.DataFrame({"atom": atom, "n": n}, index=table.index).join(table)
