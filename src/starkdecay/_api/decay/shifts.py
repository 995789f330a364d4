"""The Stark shifts that go with a table of rates, and their columns."""

import numpy as np

from starkdecay._core.arrays import Floats, Real, Whole
from starkdecay._core.constants import GHZ_PER_EV
from starkdecay._physics.field.resonances import resonances


def stark_shifts(n: Whole, n1: Whole, m: Whole, field: Real, *, exact: bool) -> Floats:
    """The exact shifts, or else (3/2) n mu F. They are flat arrays, in the atom's hartree."""
    if exact:
        return resonances(n, n1, m, field).shift.real + 0.0
    return np.ravel(1.5 * field * n * (2 * n1 + np.abs(m) + 1 - n)) + 0.0


def shift_columns(shift_ev: Floats) -> dict[str, Floats]:
    return {"stark_shift_eV": shift_ev, "stark_shift_GHz": shift_ev * GHZ_PER_EV}
