"""The atom, temperature and fields of a question, checked and scaled once."""

from dataclasses import dataclass
from typing import Self

from starkdecay._core import constants as const
from starkdecay._core.atom import MAX_TEMPERATURE_K, Atom, Scales
from starkdecay._core.numbers import real_number
from starkdecay._core.species import Species

MAX_MAGNETIC_FIELD_T = 1e6  # far beyond any laboratory, yet no square overflows


@dataclass(frozen=True)
class Conditions:
    """The conditions in the atom's own atomic units, in which it is the paper's hydrogen."""

    species: Species
    scales: Scales
    kt: float  # in the atom's hartree
    field: float  # in the atom's unit of field
    magnetic: float  # in units of `species.magnetic_unit_t`
    # With none given, the question is about a weak field that still makes Stark states.
    field_given: bool = False

    @classmethod
    def of(
        cls,
        atom: Atom | str,
        temperature: object = 0,
        field: object = None,
        magnetic_field: object = 0,
    ) -> Self:
        """From a temperature in kelvin, a field in V/cm and a magnetic field in tesla."""
        species = Species.of(atom)
        scales = Scales.of(species.atom)
        kelvin = real_number("temperature", temperature, "K", high=MAX_TEMPERATURE_K)
        # Below 1e-20, not even the gaps of n=2000 hold a photon that a double can count.
        kt = max(const.BOLTZMANN_EV_PER_K * kelvin / scales.energy_ev, 1e-20) if kelvin else 0.0
        given = field is not None
        electric = real_number("field", field, "V/cm") / scales.field_v_per_cm if given else 0.0
        teslas = real_number("magnetic_field", magnetic_field, "T", high=MAX_MAGNETIC_FIELD_T)
        return cls(species, scales, kt, electric, teslas / species.magnetic_unit_t, given)

    @property
    def atom(self) -> Atom:
        return self.species.atom

    @property
    def field_v_per_cm(self) -> float:
        return self.field * self.scales.field_v_per_cm

    @property
    def magnetic_field_t(self) -> float:
        return self.magnetic * self.species.magnetic_unit_t
