"""The built-in atoms: one record of measured facts for each, and no other list of them.

To add an atom, add its record to `RECORDS`. This module loads no NumPy, so that the config and
`--help` can take the names from it and still start quickly.

Masses, moments and radii are from CODATA 2022 (Mohr, Newell, Taylor and Tiesinga, NIST).
"""

import math
import re
import unicodedata
from typing import NamedTuple

# A mass rounded to three digits is within this share of the true one, and no other core is.
MASS_TOLERANCE = 0.01


class AtomRecord(NamedTuple):
    """An atom's names, and the facts of its core. The defaults are a stable, spinless point."""

    name: str
    charge: float  # in e
    mass: float  # in electron masses
    aliases: tuple[str, ...] = ()
    anti: bool = False  # an anti-atom keeps the charge and the moment of its atom here
    spin: float = 0
    moment: float = 0  # in nuclear magnetons
    radius_fm: float = 0  # of the charge, root mean square
    lifetime_s: float = math.inf
    # The measured size of the interval, from which the nucleus's hyperfine correction follows.
    hyperfine_1s_mhz: float | None = None
    is_lepton: bool = False  # then it has no structure, and theory gives its hyperfine recoil


_HYDROGEN = AtomRecord(
    "H",
    aliases=("hydrogen",),
    charge=1,
    mass=1836.152673426,
    spin=0.5,
    moment=2.79284734463,
    radius_fm=0.84075,
    hyperfine_1s_mhz=1420.405751768,  # Hellwig and others (1970)
)
RECORDS = {
    record.name: record
    for record in (
        AtomRecord("H_inf", charge=1, mass=math.inf),  # the paper's atom, whose core is fixed
        _HYDROGEN,
        AtomRecord(
            "D",
            aliases=("deuterium",),
            charge=1,
            mass=3670.482967655,
            spin=1.0,
            moment=0.8574382335,
            radius_fm=2.12778,
            hyperfine_1s_mhz=327.3843525222,  # Wineland and Ramsey (1972)
        ),
        _HYDROGEN._replace(name="anti-H", aliases=("antihydrogen", "hbar"), anti=True),
        AtomRecord("He+", charge=2, mass=7294.29954171, radius_fm=1.6785),
        # The positron's spin is always coupled to the electron's, so it is no core spin.
        AtomRecord("Ps", aliases=("positronium",), charge=1, mass=1, is_lepton=True),
        AtomRecord(
            "Mu",
            aliases=("muonium",),
            charge=1,
            mass=206.7682827,
            spin=0.5,
            moment=8.89059704,
            lifetime_s=2.1969811e-6,  # Particle Data Group, Review of Particle Physics (2024)
            is_lepton=True,
        ),
    )
}


def _normalized(name: str) -> str:
    """In lower case, and without the spaces, hyphens and underscores between its words."""
    return re.sub(r"[\s_-](?=.)", "", unicodedata.normalize("NFKC", name).strip()).lower()


_SPELLINGS = {
    _normalized(spelling): name
    for name, record in RECORDS.items()
    for spelling in (name, *record.aliases)
}


def atom_name(text: object) -> str:
    """The proper spelling of a built-in atom's name, given in any letter case or in full."""
    if isinstance(text, str) and (name := _SPELLINGS.get(_normalized(text))):
        return name
    raise ValueError(f"unknown atom {text!r}: choose from {', '.join(RECORDS)}")


def record_of(charge: float, mass: float) -> AtomRecord:
    """The first record with this charge and about this mass, or else a nameless point core's.

    The positron's mass is 1 by definition, and positronium's formulas hold for no other.
    """
    for record in RECORDS.values():
        tolerance = 0 if record.mass == 1 else MASS_TOLERANCE
        if charge == record.charge and math.isclose(mass, record.mass, rel_tol=tolerance):
            return record
    return AtomRecord("", charge, mass)
