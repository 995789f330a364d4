"""Hydrogen-like atoms, and the factors that scale the paper's atom into each of them."""

import math
from dataclasses import KW_ONLY, dataclass
from numbers import Integral

from starkdecay._core import constants as const
from starkdecay._core.atom_records import RECORDS, atom_name
from starkdecay._core.numbers import as_float, real_number
from starkdecay._core.units import magnitude

# Far beyond any atom, yet narrow enough that no scale factor overflows.
_SMALLEST, _LARGEST_CHARGE = 1e-3, 1e3
_LARGEST_SPIN, _LARGEST_MOMENT = 4.5, 1e3
MAX_TEMPERATURE_K = 1e6


@dataclass(frozen=True)
class Atom:
    """An electron bound to a core, for any atom or ion that has no name of its own here.

    The names are ``"H_inf"``, ``"H"``, ``"D"``, ``"anti-H"``, ``"He+"``, ``"Ps"`` and ``"Mu"``.
    An `Atom` with the charge of one of those, and its mass to within 1%, has that atom's core:
    its radius, spin, moment and lifetime. It keeps the values given here, and is always matter.
    Only a mass of exactly 1 is positronium.

    Parameters
    ----------
    charge : float, default 1
        The core's, in units of e, from 0.001 to 1000. An anti-atom decays like its atom, so
        give the size of its charge.
    mass : float, default infinite
        The core's, in electron masses.
    spin : float, optional
        The core's, from 1/2 to 9/2. Only ``hyperfine=True`` uses it.
    moment : float, optional
        The core's magnetic moment, in nuclear magnetons and with its sign. It goes with `spin`.

    Examples
    --------
    Tritium's ground state has two hyperfine levels.

    >>> tritium = sd.Atom(1, 5496.92, spin=0.5, moment=2.97896)
    >>> energies = sd.levels(1, atom=tritium, hyperfine=True)["energy_GHz"]
    >>> print(f"{energies.max() - energies.min():.3f} GHz")
    1.517 GHz
    """

    __module__ = "starkdecay"  # pickles then name the public path
    charge: float = 1
    mass: float = math.inf
    _: KW_ONLY
    # A pickle of version 0.1 holds neither, and so gets these defaults from the class.
    spin: float | None = None
    moment: float | None = None

    def __post_init__(self) -> None:
        for name, unit, top in (("charge", "e", _LARGEST_CHARGE), ("mass", "m_e", math.inf)):
            value = magnitude(f"the core's {name}", getattr(self, name), unit)
            if not _SMALLEST <= as_float(value) <= top:
                raise ValueError(
                    f"the core's {name} must be a number from {_SMALLEST} to {top:g}, not {value!r}"
                )
            # A narrow NumPy type would overflow, or round, in the scale factors.
            plain = int(value) if isinstance(value, Integral) else float(value)
            object.__setattr__(self, name, plain)
        if self.spin is not None or self.moment is not None:
            self._check_spin_and_moment()

    def _check_spin_and_moment(self) -> None:
        if self.spin is None or self.moment is None:
            raise ValueError("give both the core's spin and its moment, or neither")
        if self.charge == self.mass == 1:
            raise ValueError(
                "charge 1 with mass 1 is positronium, whose spins are built in: "
                "leave out spin and moment"
            )
        spin = real_number("the core's spin", self.spin, "", 0.5, _LARGEST_SPIN)
        if spin % 0.5:
            raise ValueError(f"the core's spin must be a multiple of 1/2, not {self.spin!r}")
        name = "the core's moment, in nuclear magnetons,"
        moment = real_number(name, self.moment, "", -_LARGEST_MOMENT, _LARGEST_MOMENT)
        object.__setattr__(self, "spin", spin)
        object.__setattr__(self, "moment", moment)

    def __repr__(self) -> str:
        spin = "" if self.spin is None else f", spin={self.spin}, moment={self.moment}"
        return f"Atom(charge={self.charge}, mass={self.mass}{spin})"


ATOMS = {name: Atom(record.charge, record.mass) for name, record in RECORDS.items()}


@dataclass(frozen=True)
class Scales:
    """The factors that turn the numbers of the paper's atom into those of another."""

    reduced_mass: float  # in electron masses
    dipole_charge: float  # in e
    rate: float  # multiplies every rate
    energy_ev: float  # the atom's hartree
    field_v_per_cm: float  # the atom's unit of electric field
    time_s: float  # hbar over its hartree
    length_bohr: float  # its Bohr radius
    dipole_ea0: float  # the dipole of that separation

    @classmethod
    def of(cls, atom: Atom | str) -> "Scales":
        core = atom if isinstance(atom, Atom) else ATOMS[atom_name(atom)]
        z = float(core.charge)
        reduced_mass = 1 / (1 + 1 / core.mass)
        # The core recoils and radiates too: the dipole is this charge times the separation.
        dipole_charge = 1 + (z - 1) / (core.mass + 1)
        return cls(
            reduced_mass=reduced_mass,
            dipole_charge=dipole_charge,
            rate=z**4 * reduced_mass * dipole_charge**2,
            energy_ev=z**2 * reduced_mass * const.HARTREE_EV,
            field_v_per_cm=z**3 * reduced_mass**2 / dipole_charge * const.ATOMIC_FIELD_V_PER_CM,
            time_s=const.ATOMIC_TIME_S / (z**2 * reduced_mass),
            length_bohr=1 / (z * reduced_mass),
            dipole_ea0=dipole_charge / (z * reduced_mass),
        )
