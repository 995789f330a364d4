"""What the rates of a cascade leave out, as reasons for the call's RangeWarning."""

import numpy as np

from starkdecay._api.kinetics.metastable import lifetime_of_2s
from starkdecay._api.kinetics.sample import Sample
from starkdecay._api.validity import warn_of_spin
from starkdecay._core.constants import FINE_STRUCTURE
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.field.drift import blackbody_drift, spontaneous_drift
from starkdecay._physics.kinetics.ionization import AT_ONCE, Losses
from starkdecay._physics.kinetics.networks.magnetic import MagneticNetwork
from starkdecay._physics.thresholds import RATE_TOLERANCE, SPIN_TOLERANCE


def warn_of_stark_states(sample: Sample, losses: Losses | None, shortfall: str | None) -> None:
    """`shortfall` says why the radiative rates are those of zero field, if they are."""
    start, conditions = sample.start, sample.conditions
    warn_of_spin(start.n, start.m, conditions)
    if not losses:
        return
    is_gone = losses(start.states) == AT_ONCE
    if len(gone := np.flatnonzero(is_gone)):
        n, n1, m = (numbers[gone[0]] for numbers in start.states)
        more = f", as have {len(gone) - 1:,} more of the initial states" * (len(gone) > 1)
        warn_of_range(
            f"n={n}, n1={n1}, m={m} has dissolved in {conditions.field_v_per_cm:g} V/cm{more}: "
            "it counts as ionized at once"
        )
    cold = sample.field_free_rates(cold=True)
    if shortfall:
        total, states = sample.field_free_rates(), (*start.states, conditions.field)
        change = cold * spontaneous_drift(*states)
        change += (total - cold) * blackbody_drift(*states, conditions.kt)
        drift = np.max(change / np.where(total, total, 1), where=~is_gone, initial=0)
        if drift > RATE_TOLERANCE:
            amount = f"{drift:.0%} off" if drift < 1 else "far off"
            warn_of_range(
                f"{shortfall}, so the radiative rates are those of zero field, and may be {amount}"
            )
    if _reaches_2s(sample) and (life := lifetime_of_2s(sample)) and life * cold[cold > 0].min() > 1:
        warn_of_range(
            f"in {conditions.field_v_per_cm:g} V/cm, 2s is not yet a Stark state: it lives "
            f"{life:.2g} s, longer than the initial states, and the cascade leaves that out"
        )


def warn_of_fine_structure(sample: Sample, network: MagneticNetwork) -> None:
    """A rate is off by about the fine structure of its n and m, over what the fields split.

    That holds up to the spread of the rates over l. Alone, a magnetic field mixes every second l.
    """
    start, conditions = sample.start, sample.conditions
    for n, m in np.unique([start.n, np.abs(start.m)], axis=1).T.tolist():
        if n > 2 and n - m > max(1 if conditions.field else 2, SPIN_TOLERANCE * m):
            first = int(network.first(n, m))
            fine = (conditions.atom.charge * FINE_STRUCTURE) ** 2 * (1 / max(m, 0.5) - 1 / n)
            if fine / (2 * n**3) > SPIN_TOLERANCE * np.ptp(network.shift[first : first + n - m]):
                warn_of_range(
                    f"the fields are too weak to overcome the fine structure of n={n}, m={m}, "
                    "which is left out. `levels` gives the lifetimes with spin"
                )
                return


def warn_of_annihilation(sample: Sample) -> None:
    if sample.conditions.species.is_positronium and _reaches_2s(sample):
        warn_of_range(
            "annihilation is left out, which ends positronium's S states, and above all 2s, "
            "long before they radiate. `levels` gives the lifetimes with spin"
        )


def _reaches_2s(sample: Sample) -> bool:
    """Circular states come down through circular states. Every other can end in 2s."""
    start = sample.start
    l = np.abs(start.m) + start.rank * (start.basis == "spherical")
    return bool(np.any(l < start.n - 1))
