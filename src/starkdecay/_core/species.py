"""An atom with its record, its spins, and the factors of its orbit's terms in a magnetic field."""

from dataclasses import dataclass, replace
from typing import Self

from starkdecay._core import constants as const
from starkdecay._core.atom import ATOMS, Atom, Scales
from starkdecay._core.atom_records import RECORDS, AtomRecord, atom_name, record_of


@dataclass(frozen=True)
class Species:
    """An atom, or its anti-atom. The core has no spin until `with_hyperfine` gives it one.

    The positron is no such core: its spin is always added to the electron's.
    """

    atom: Atom
    anti: bool = False
    core_spin: float = 0
    core_g: float = 0  # the moment over the spin, in Bohr magnetons, as it is in matter

    @classmethod
    def of(cls, atom: Atom | str) -> Self:
        """An `Atom` is matter: antihydrogen is known by its name alone."""
        if isinstance(atom, Atom):
            return cls(atom)
        name = atom_name(atom)
        return cls(ATOMS[name], anti=RECORDS[name].anti)

    @property
    def record(self) -> AtomRecord:
        """The facts of the built-in atom that has this core, or those of a stable point core.

        Take the charge and mass from `atom`, which keeps what the user gave.
        """
        return record_of(self.atom.charge, self.atom.mass)

    def with_hyperfine(self) -> Self:
        """With the core's spin and moment: those that the `Atom` was given, or its record's."""
        spin, moment = self.atom.spin, self.atom.moment
        if spin is None or moment is None:
            spin, moment = self.record.spin, self.record.moment
        if not spin:
            if self.is_positronium:
                reason = "positronium's levels always have both spins"
            elif name := self.record.name:
                reason = f"the atom {name} has a core with no spin"
            else:
                reason = "this Atom was given no spin"
            names = ", ".join(name for name, record in RECORDS.items() if record.spin)
            raise ValueError(
                f"{reason}, so leave out hyperfine=True: hyperfine structure is for {names}, "
                "and an Atom with its core's spin and moment"
            )
        return replace(self, core_spin=spin, core_g=moment / spin / const.PROTON_MASS)

    @property
    def is_positronium(self) -> bool:
        return self.atom.charge == self.atom.mass == 1

    @property
    def spins(self) -> tuple[float, ...]:
        """The values of s: the electron's spin, or in positronium the sum of both."""
        return (0, 1) if self.is_positronium else (0.5,)

    @property
    def spin_states(self) -> int:
        return 4 if self.is_positronium else round(4 * self.core_spin + 2)

    @property
    def reduced_mass(self) -> float:
        return Scales.of(self.atom).reduced_mass

    @property
    def dipole_charge(self) -> float:
        return Scales.of(self.atom).dipole_charge

    @property
    def magnetic_unit_t(self) -> float:
        """The field in which a Bohr magneton has half of the atom's hartree."""
        return self.atom.charge**2 * self.reduced_mass * const.ATOMIC_MAGNETIC_FIELD_T

    @property
    def orbital_g(self) -> float:
        """g_L. The core circles too, and in positronium its current cancels the electron's."""
        g = self.reduced_mass * (1 - self.atom.charge / self.atom.mass / self.atom.mass)
        return -g if self.anti else g

    @property
    def diamagnetism(self) -> float:
        """The factor of B^2 (x^2 + y^2), which is 1/8 for a fixed core.

        The second term is the kinetic energy that a dipole across B gives the centre of mass.
        """
        total_mass = self.atom.mass + 1
        return self.orbital_g**2 / 8 + self.dipole_charge**2 / (2 * total_mass * self.reduced_mass)
