"""A shell's lifetimes with spin in a rising electric field, from `levels`.

They join those of the field-free states (n, l) to those of the paper's Stark states.
"""

import numpy as np
import pandas as pd

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.levels.limits import one_shell_field
from starkdecay._physics.regimes.spin import least_stark_field

# A larger shell looks the same, and its curves cannot be told apart.
LARGEST_N = 10
_FIELDS = 300


def lifetime_spin(n: int, atom: str) -> pd.DataFrame:
    """The levels with m_j >= 0 as the field rises, between their two limits without spin.

    `kind` is "level", "spherical" (a row for each l) or "stark" (one for each n1 and m >= 0).
    """
    n = min(n, LARGEST_N)
    conditions = Conditions.of(atom)
    # The states of high l are the nearest to degenerate, and mix long before those of m=0.
    crossover = float(least_stark_field(n, 0, conditions))
    ends = crossover / (1000 * n**2), min(100 * crossover, one_shell_field(n))
    fields = np.geomspace(*ends, _FIELDS) * conditions.scales.field_v_per_cm
    parts = {
        "level": sd.levels(n, atom=atom, field=fields).query("m_j >= 0"),
        "spherical": sd.spherical_lifetimes(n, atom=atom),
        "stark": sd.manifold(n, atom=atom),
    }
    table = pd.concat([part.assign(kind=kind) for kind, part in parts.items()], ignore_index=True)
    order = ["atom", "n", "kind", "field_V_per_cm", "m_j", "l", "n1", "m", "lifetime_s"]
    return table.assign(atom=atom, n=n)[order]
