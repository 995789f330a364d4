"""How many atoms a changing field moves into other states, by first-order perturbation theory.

In the basis of the states of each instant, the amplitude to go from the state i to the state k is

    c = g integral of exp(i integral of omega dt) dF,    g = <k| z |i> / omega,

where omega = E_k - E_i. A slow ramp gives g (dF/dt) / omega, which is the usual adiabatic
criterion, and a jump gives g times its size. A field along z keeps m, which leaves two ways out:

- To other shells, at the Kepler frequency or above. The squares of those dipoles add up to the
  variance of z, which is n^2 (n^2 - m^2 + 3) / 4.
- To the neighbours n1 +- 1 in the same shell, at the Stark frequency 3 n F. The second-order Stark
  Hamiltonian has the term -(3/2) n^4 F^2 L^2, which gives g = n^3 <k| L^2 |i> / 2.

The frequencies and dipoles are those of a weak field, so near ionization this is an estimate.
"""

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers
from starkdecay._core.state import transition_frequency

_SUDDEN_PHASE = 1e-3  # a leg that gains less phase than this is a jump
_STRONGEST = 1e30  # far past where every state has dissolved, and no phase overflows


def transition_shares(
    n: int, n1: Ints, m: Ints, share: Floats, time: Floats, field: Floats
) -> Floats:
    """The share of these atoms that is in other states, at its greatest in each leg of a ramp.

    The states have m >= 0, and `share` weighs them. The field is linear between its points, and
    both it and the time are in atomic units.
    """
    field, n2 = np.minimum(field, _STRONGEST), n - m - 1 - n1
    kepler = float(transition_frequency(n, n + 1))
    between_shells = n**2 * (n**2 - m**2 + 3) / (4 * kepler**2)
    l_squared = (n1 + 1) * (n1 + m + 1) * n2 * (n2 + m) + (n2 + 1) * (n2 + m + 1) * n1 * (n1 + m)
    within_shell = n**6 / 4 * l_squared
    expected = share @ between_shells * _peaks(time, field, kepler, 0) ** 2
    expected += share @ within_shell * _peaks(time, field, 0, 3 * n) ** 2
    return -np.expm1(-expected / share.sum())


def _peaks(time: Floats, field: Floats, offset: float, gain: float) -> Floats:
    """The envelope of |c| / g in each leg, for the frequency omega = offset + gain F."""
    omega, step, span = offset + gain * field, np.diff(field), np.diff(time)
    gained = span * (omega[1:] + omega[:-1]) / 2
    phasor = np.exp(1j * np.append(0, np.cumsum(gained)))
    # Each leg's integral is a term at its start, less one at its end. A jump has only the first.
    start, end = step * phasor[:-1], np.zeros(len(step), complex)
    slow = np.flatnonzero(gained > _SUDDEN_PHASE)
    slope = step[slow] / span[slow]
    start[slow] = _onward(omega[slow], slope, gain) * phasor[slow]
    end[slow] = _onward(omega[slow + 1], slope, gain) * phasor[slow + 1]
    before = np.append(0, np.cumsum(start - end))[:-1]
    return np.minimum(np.abs(before + start) + np.abs(end), np.abs(before) + np.abs(step))


def _onward(omega: Floats, slope: Floats, gain: float) -> Numbers:
    """The integral of exp(i phase) dF from a point on, if the field kept its `slope` for ever.

    With a frequency that changes it is a Fresnel integral, here written with Faddeeva's function.
    A falling field has the same form with time reversed, which keeps omega from passing zero.
    """
    from scipy.special import wofz  # slow to load

    if not gain:
        return 1j * slope / omega
    root = np.sqrt(1j * np.abs(slope) / (2 * gain))
    with np.errstate(all="ignore"):  # a field that holds has an infinite argument, and adds 0
        rising = np.nan_to_num(np.sqrt(np.pi) * root * wofz(1j * omega / (2 * gain * root)))
    return np.where(slope > 0, rising, rising.conj())
