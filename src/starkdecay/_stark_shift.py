"""The linear Stark shift, and the range of fields in which Stark states are the right basis."""

from starkdecay._arrays import Real, Whole
from starkdecay._atom import Atom, Scales
from starkdecay._classical.orbits import inglis_teller_field
from starkdecay._constants import FINE_STRUCTURE


def stark_shift_ev(n_times_mu: Whole, field_v_per_cm: float, atom: Atom) -> Real:
    """(3/2) n mu F, scaled to the atom."""
    scales = Scales.of(atom)
    return 1.5 * n_times_mu * field_v_per_cm / scales.field_v_per_cm * scales.energy_ev


def field_warning(n: int, m: int, field_v_per_cm: float, atom: Atom) -> str | None:
    """Why the weak-field picture fails in this field, if it does."""
    unit = Scales.of(atom).field_v_per_cm
    start = f"{field_v_per_cm:g} V/cm is"
    # The saddle point meets the energy of the lowest Stark state at F = 1 / (9 n^4).
    if field_v_per_cm > (ionizing := unit / (9 * n**4)):
        return (
            f"{start} above the Inglis-Teller field of n={n}, and above the {ionizing:.3g} V/cm "
            "at which the shell starts to ionize"
        )
    if field_v_per_cm > (mixing := unit * inglis_teller_field(n)):
        return f"{start} above the Inglis-Teller field of n={n}, {mixing:.3g} V/cm: shells mix"
    # Dirac's spread over the j that this m allows, against the spacing 3 n F of its states.
    spread = (atom.charge * FINE_STRUCTURE) ** 2 / (2 * n**3) * (1 / max(abs(m), 1) - 1 / n)
    if field_v_per_cm < (least := unit * spread / (3 * n)):
        return (
            f"{start} below the {least:.3g} V/cm at which the Stark splitting of n={n}, m={m} "
            "passes the fine structure: the states are not yet Stark states"
        )
    return None
