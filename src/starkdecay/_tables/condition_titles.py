"""Which titles of columns name a condition, which only might, and the units that they give."""

import math
import re
from dataclasses import dataclass

from starkdecay._core.atom import MAX_TEMPERATURE_K
from starkdecay._core.conditions import MAX_MAGNETIC_FIELD_T
from starkdecay._core.unit_text import Scale, scale_to
from starkdecay._tables import spellings

# With one of these, a T, F, E or Z is plainly a time, an energy, a frequency, a force or a length.
_OTHER_UNITS = re.compile(
    r"[fpnuμmkgt]?(s|sec|ev|j|hz|n)|[nuμmc]?m|min|h|hartree|ry|cm[*^]*-1|1/cm", re.I
)
# An uncertainty, a unit, a mask or a result of ours is no condition, whatever else its title says.
_BESIDE_A_CONDITION = re.compile(
    r"(^|_)(err(or)?|unc(ertainty)?|sigma|σ|std|units?|mask|ionization_field)(_|$)|^[dδ]_?[tfeb](_|$)"
)
_GAPS = re.compile(r"[\s_]in[\s_]|[\s_/,(\[]|(?<=[a-z])(?=[A-Z])")


@dataclass(frozen=True)
class Condition:
    """A kind of condition, with the patterns of the titles that name it.

    The patterns match titles in lower case, with no spaces or underscores.
    """

    name: str
    title: str  # the one to suggest
    names: str  # which count as they stand
    symbols: str  # which count only with a unit
    hints: str  # which, among the words of any other title, call for a warning
    unit: str = ""
    low: float = 0
    high: float = math.inf

    @property
    def words(self) -> str:
        return self.name.replace("_", " ")

    @property
    def default(self) -> str | float:
        return 0.0 if self.unit else "H_inf"

    def described(self, value: object) -> str:
        return f"{self.words} {value:g} {self.unit}" if self.unit else f"{self.words} {value}"

    def scale(self, typed: str) -> Scale | None:
        """The conversion from a typed unit, or None if that is no unit of this condition."""
        text = re.sub(r"^[\s(\[]*in\s|[\s_()\[\]]", "", spellings.tidy(typed))
        return scale_to(self.unit.replace("_", ""), text) if self.unit and text else None

    def is_named(self, title: object) -> bool:
        return bool(re.fullmatch(self.names, _bare(title)))

    def is_symbol(self, title: object) -> bool:
        return bool(re.fullmatch(self.symbols, _bare(title)))

    def scale_in(self, title: object) -> Scale | None:
        """The unit in a title that names this condition and gives its unit."""
        return next(
            (
                scale
                for name, scale in self._splits(title)
                if self.is_named(name) or self.is_symbol(name)
            ),
            None,
        )

    def is_hinted(self, title: object) -> bool:
        name, note = spellings.split_note(title)
        if self.is_symbol(name) and not self.is_named(name):
            return not _OTHER_UNITS.fullmatch(note.strip())
        words = "_".join(re.findall(r"[^\W_]+", spellings.tidy(title)[:200].casefold()))
        if _BESIDE_A_CONDITION.search(words):
            return False
        # A lone C or F may be coulombs or farads, and only the field has an angle that matters.
        has_unit = self.unit != "deg" and note not in ("C", "F") and self.scale(note)
        return bool(has_unit or re.search(f"(^|_)({self.hints})(_|$)", words))

    def _splits(self, title: object) -> list[tuple[str, Scale]]:
        """Each way to cut the title into a name and a unit of this condition."""
        text = spellings.tidy(title)[:200]
        splits = [
            (text[: gap.start()], self.scale(text[gap.end() :])) for gap in _GAPS.finditer(text)
        ]
        return [(name, scale) for name, scale in splits if scale]


def _bare(title: object) -> str:
    return re.sub(r"[.:-]", "", spellings.fold(title)[:200])


_RADIATION = "(bb|bbr|blackbody|rad|radiation|env|environment|ambient)"
ATOM = Condition(
    "atom",
    "atom",
    names="(atom|(atomic|atom)?species|isotope|element)(name|type)?",
    symbols="system|particle|ion|nucleus",
    hints="species|isotope",
)
CHARGE = Condition(
    "core's charge",
    "core charge (e)",
    names="(nuclear|core)charge",
    symbols="z|charge|atomicnumber",
    hints="(nuclear|core)_charge",
    unit="e",
)
MASS = Condition(
    "core's mass",
    "core mass (m_e)",
    names="(?!)",  # a bare number is as likely to be in daltons
    symbols="(nuclear|core)mass",
    hints="mass",
    unit="m_e",
)
TEMPERATURE = Condition(
    "temperature",
    "temperature (K)",
    names=f"{_RADIATION}?temp(erature)?|t{_RADIATION}",
    symbols=f"t|{_RADIATION}",
    hints=r"temp|temp[eé]rature?a?s?\w*|^t(\d?|_\w+)_(m?k|c)$",
    unit="K",
    high=MAX_TEMPERATURE_K,
)
FIELD = Condition(
    "field",
    "field (V/cm)",
    names="(applied|static|dc)?(e|el|electric|stark)?field(strength)?[ef]?",
    symbols=r"\|?[ef](z|dc)?\|?",
    hints=r"(?<!magnetic_)(?<!^b_)e?(fields?|feld\w*)|k?v_(per_)?c?m|^[ef]_?[xy0]$",
    unit="V/cm",
)
MAGNETIC_FIELD = Condition(
    "magnetic_field",
    "magnetic field (T)",
    names="(applied|static|dc)?mag(n|netic)?(field|fluxdensity)(strength)?b?",
    symbols=r"\|?b[z0]?\|?(field)?|field",
    hints=r"magnetic_fields?|b_?fields?|magnetfeld|tesla|gauss|^b_?[xy](_|$)|^b_\w+_[mk]?[tg]$",
    unit="T",
    high=MAX_MAGNETIC_FIELD_T,
)
ANGLE = Condition(
    "angle",
    "angle (deg)",
    names="(field|tilt)?angle",
    symbols="tilt",
    hints="(?!)",
    unit="deg",
    low=-360,
    high=360,
)
ARGUMENTS = {c.name: c for c in (ATOM, TEMPERATURE, FIELD, MAGNETIC_FIELD, ANGLE)}
CONDITIONS = (*ARGUMENTS.values(), CHARGE, MASS)
WITH_UNITS = (TEMPERATURE, FIELD, MAGNETIC_FIELD, ANGLE)
