"""The paper's assumptions about the field, tested on the exact states (sections I and II B).

The paper names no field, only the range in which shells do not mix. So each claim is tested at the
top of that range, the Inglis-Teller field.
"""

from collections.abc import Iterator

import numpy as np

import starkdecay as sd
from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM
from starkdecay._core.state import shell_states
from starkdecay._physics.classical.orbits import inglis_teller_field
from starkdecay._physics.field import rates
from starkdecay._study.audit import N
from starkdecay._study.audit.criteria import CLOSE, Claim, more_than
from starkdecay._study.audit.measures import extreme, percent


def claims() -> Iterator[Claim]:
    mixing = inglis_teller_field(N)
    volts = mixing * ATOMIC_FIELD_V_PER_CM
    n1, m = shell_states(N)
    free, shown = 1 / sd.manifold(N)["lifetime_s"].to_numpy(), m <= 3

    def change(field: float) -> float:
        """The largest change of a rate of figure 5, in percent, in this field in atomic units."""
        return percent(free[shown], rates.radiative_rates(N, n1[shown], m[shown], field))

    # The change is nearly linear in the field, so each rescaling gains two digits.
    at_mixing = change(mixing)
    one_percent = mixing / at_mixing
    for _ in range(2):
        one_percent /= change(one_percent)
    one_percent *= ATOMIC_FIELD_V_PER_CM
    yield Claim(
        "mixing_ignored",
        "Section I",
        "In fields too weak to mix shells, the rates of zero field serve.",
        f"Largest change in figure 5, at the Inglis–Teller field of {volts:.0f} V/cm (%)",
        CLOSE,
        at_mixing,
        figures=(5,),
        note=f"Figure 5's quantum lifetimes hold to 1% up to {one_percent:.0f} V/cm. "
        "The change is of first order in the field, so it starts long before shells cross.",
    )

    onset = sd.ionization_field(extreme(0), 0.01 / sd.lifetime(extreme(0)))
    yield Claim(
        "ionization_ignored",
        "Section I",
        "In those fields, ionization may be ignored.",
        "The field in which the most fragile state ionizes at 1% of its radiative rate, "
        "over the Inglis–Teller field",
        more_than(1),
        onset / volts,
        note=f"That field is {onset:.0f} V/cm.",
    )

    within = rates.radiative_rates(N, n1, m, mixing, lowest_shell=N)
    yield Claim(
        "same_shell_ignored",
        "Section II B",
        "Transitions within a shell are weak, and may be ignored.",
        "Their largest share of a field-free rate of n = 20, at the Inglis–Teller field (%)",
        CLOSE,
        100 * np.max(within / free),
        note="Their rates grow as the cube of the field.",
    )
