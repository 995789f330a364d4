"""The config's keys, types and defaults. config/README.md and the schema come from them."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from starkdecay._core.atom_records import RECORDS, atom_name
from starkdecay._core.number_text import after_number, read_number, read_whole, split_number

# The library's limits, whose modules would bring in NumPy. A test keeps them in step.
MAX_N, MAX_CASCADE_N, MAX_FIELD_MANIFOLD_N, MAX_TEMPERATURE_K = 2000, 100, 100, 1e6

_Item = TypeVar("_Item")


def _typed_as(read: Callable[[str], object]) -> BeforeValidator:
    """Text that starts with a number is read by the library's grammar. Other text is refused."""

    def validate(value: object) -> object:
        if isinstance(value, bool):
            raise ValueError("must be a number")
        is_typed = isinstance(value, str) and after_number(value) is not None
        return read(str(value)) if is_typed else value

    return BeforeValidator(validate)


def _place(value: object) -> int | str:
    text = str(value).strip().lower()
    if text in ("extreme", "central"):
        return text
    if after_number(text) is not None:
        number, unit = split_number(text)
        if unit == "%" and 0 <= number < 10**9:
            return f"{abs(number).normalize():f}%"
        if not unit and 0 <= number < 10**9:
            return read_whole(text)
    raise ValueError("must be a whole number, 'extreme', 'central' or a share of n such as 20%")


def _distinct(values: list[_Item]) -> list[_Item]:
    for index, value in enumerate(values):
        if value in values[:index]:
            raise ValueError(f"lists {value} twice")
    return values


Integer = Annotated[int, _typed_as(read_whole)]
Number = Annotated[
    float, _typed_as(lambda text: float(read_number(text))), Field(allow_inf_nan=False)
]
Place = Annotated[
    int | str,
    PlainValidator(_place),
    WithJsonSchema(
        {"type": ["integer", "string"], "minimum": 0, "pattern": r"^(extreme|central|[\d.]+%)$"}
    ),
]
AtomName = Annotated[
    str, PlainValidator(atom_name), WithJsonSchema({"type": "string", "enum": list(RECORDS)})
]
Distinct = Annotated[
    list[_Item], AfterValidator(_distinct), Field(json_schema_extra={"uniqueItems": True})
]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _empty_means_defaults(cls, value: Any) -> Any:
        return {} if value is None else value


class Pick(Section):
    """A state of the configured shell."""

    m: Integer
    """The azimuthal quantum number."""
    n1: Place
    """A whole number, extreme, central, or a share of n such as 20%."""


def _picks(*pairs: tuple[int, str]) -> list[Pick]:
    return [Pick(m=m, n1=n1) for m, n1 in pairs]


class Panels(Section):
    l_weights: list[Place] = Field(
        default=["extreme", "20%", "central"], min_length=1, max_length=4
    )
    """n1 of each row of figure 1."""
    rates_m0: list[Place] = Field(
        default=["extreme", "20%", "35%", "central"], min_length=1, max_length=6
    )
    """n1 of each panel of figure 4."""
    rates_m1: list[Place] = Field(
        default=["extreme", "15%", "30%", "central"], min_length=1, max_length=6
    )
    """n1 of each panel of figure 6."""
    eccentricity: list[Pick] = Field(
        default=_picks((1, "extreme"), (1, "30%"), (3, "extreme"), (3, "30%")),
        min_length=1,
        max_length=6,
    )
    """The state of each panel of figure 7; m is not 0."""
    oscillators: list[Pick] = Field(
        default=_picks((3, "extreme"), (3, "30%")), min_length=1, max_length=4
    )
    """The state of each row of figure 8."""


class Orbits(Section):
    states: list[Pick] = Field(
        default=_picks((3, "extreme"), (3, "central")), min_length=1, max_length=4
    )
    """The state of each panel of figures 2 and 3."""
    field_inglis_teller: Number = Field(default=0.45, gt=0)
    """The field, in units of the Inglis-Teller field 1/(3 n^5)."""
    field_v_per_cm: Number | None = Field(default=None, gt=0)
    """The field in V/cm. If set, it is used in place of the key above."""
    cloud_breathing_periods: Number = Field(default=20, gt=0, le=1000)
    """The duration of figure 2, in periods of the eccentricity."""
    cloud_points: Integer = Field(default=6000, ge=10, le=200_000)
    """Points in each panel of figure 2."""
    cloud_orbits: Integer = Field(default=1, ge=1, le=1000)
    """1 draws one orbit; more draws an ensemble, spread evenly about the field's axis."""
    early_kepler_periods: Number = Field(default=6, ge=0.1, le=100)
    """The duration of figure 3, in revolutions."""
    snapshots_per_period: Integer = Field(default=12, ge=1, le=200)
    """Markers on each revolution of figure 3."""


class Figures(Section):
    dpi: Integer = Field(default=200, ge=30, le=1200)
    """Resolution of the PNG files."""
    style_file: str | None = None
    """A Matplotlib style file to apply on top of config/style.mplstyle."""


class Extensions(Section):
    largest_n: Integer = Field(default=60, ge=6, le=MAX_CASCADE_N)
    """The extensions use principal_n or this, whichever is less: their cost grows as n^5."""
    state: Pick = Pick(m=1, n1="20%")
    """The state of the branching maps and of the cascade."""
    atom: AtomName = "H"
    """The atom of the figures against temperature and field."""
    hottest_k: Number = Field(default=1000, ge=10, le=MAX_TEMPERATURE_K)
    """The end of that temperature axis, in kelvin."""


class SurveySection(Section):
    shells: Distinct[Annotated[Integer, Field(ge=1, le=MAX_N)]] = Field(
        default=[10, 20, 30, 50], min_length=1, max_length=1000
    )
    """Principal quantum numbers."""
    atoms: Distinct[AtomName] = Field(
        default=["H", "Ps"], min_length=1, description=f"Any of {', '.join(RECORDS)}."
    )
    temperatures_k: Distinct[Annotated[Number, Field(ge=0, le=MAX_TEMPERATURE_K)]] = Field(
        default=[0.0, 300.0], min_length=1, max_length=1000
    )
    """Temperatures in kelvin."""
    fields_v_per_cm: Distinct[Annotated[Number, Field(ge=0)]] = Field(
        default=[0.0], min_length=1, max_length=1000
    )
    """Electric fields; any but 0 needs shells up to 100. The lists may make at most 1000 shards."""


class Config(Section):
    format_version: Annotated[Literal[1], _typed_as(read_whole)] = 1
    """The version of this file's format."""
    principal_n: Integer = Field(default=20, ge=6, le=MAX_N)
    """The shell of every figure and table."""
    m_values: Distinct[Annotated[Integer, Field(ge=0)]] = Field(
        default=[0, 1, 2, 3], min_length=1, max_length=6
    )
    """The values of m in figures 1 and 5, lifetimes.csv and shell_rates.csv."""
    broadening_l: Number = Field(default=0.2, ge=0.05, le=2)
    """The standard deviation, in l, of the quantum peaks of figure 7."""
    panels: Panels = Panels()
    orbits: Orbits = Orbits()
    figures: Figures = Figures()
    extensions: Extensions = Extensions()
    survey: SurveySection = SurveySection()


def departures_from_the_paper(config: Config) -> dict[str, Any]:
    """The keys that change the paper's own figures and tables, but for the path of a style."""
    unrelated: dict[str, Any] = {"extensions": True, "survey": True, "figures": {"style_file"}}
    changed = config.model_dump(exclude_defaults=True, exclude=unrelated)
    return {key: value for key, value in changed.items() if value != {}}
