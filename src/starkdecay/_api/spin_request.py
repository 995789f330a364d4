"""The arguments that `levels`, `spectrum` and `operators` share, checked once."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.atom import Atom
from starkdecay._core.attributes import remember
from starkdecay._core.conditions import MAX_MAGNETIC_FIELD_T, Conditions
from starkdecay._core.constants import GHZ_PER_EV
from starkdecay._core.numbers import is_list, real_number, real_numbers
from starkdecay._core.state import principal_number
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.levels import limits
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.regimes import levels as regime
from starkdecay._physics.regimes.common_axis import LARGEST_AXIS_ERROR, choose_axis
from starkdecay._physics.regimes.spin import MAX_AXIAL_N

_HIGHEST_V_PER_CM = 1e12  # far beyond any laboratory, yet no square overflows


class SpinRequest:
    """Every pair of the given fields, for shells within the limits of `function`."""

    def __init__(
        self,
        function: str,
        shells: list[Any],
        *,
        atom: Atom | str,
        field: object,
        magnetic_field: object,
        angle: object,
        hyperfine: object,
        temperature: object = None,
    ) -> None:
        self._function = function
        self.shells = [principal_number(n, MAX_AXIAL_N, function) for n in shells]
        if not isinstance(hyperfine, bool | np.bool_):
            raise ValueError(f"hyperfine must be True or False, not {hyperfine!r}")
        self.conditions = plain = Conditions.of(atom, 0 if temperature is None else temperature)
        if hyperfine:
            self.conditions = replace(plain, species=plain.species.with_hyperfine())
        self.ghz = plain.scales.energy_ev * GHZ_PER_EV

        volts = _strengths("field", field, "V/cm", _HIGHEST_V_PER_CM)
        teslas = _strengths("magnetic_field", magnetic_field, "T", MAX_MAGNETIC_FIELD_T)
        degrees = real_number("angle", angle, "deg", -360, 360)
        scales = plain.scales.field_v_per_cm, plain.species.magnetic_unit_t

        def pairs(volts: Floats, teslas: Floats) -> Fields:
            electric, magnetic = volts / scales[0], teslas / scales[1]
            return Fields(*regime.without_negligible(max(self.shells), electric, magnetic), degrees)

        strongest = pairs(volts.max(keepdims=True), teslas.max(keepdims=True))
        may_tilt = max(self.shells) <= limits.largest_n(self.conditions.species, tilted=True)
        self._check_size(len(volts) * len(teslas), may_tilt and strongest.tilt > 0)
        volts, teslas = (grid.ravel() for grid in np.meshgrid(volts, teslas, indexing="ij"))
        self.fields = pairs(volts, teslas)
        self._axis_warning: str | None = None
        if self.fields.tilt and not may_tilt:
            self._give_one_axis()
        axes = {"field_V_per_cm": (field, volts), "magnetic_field_T": (magnetic_field, teslas)}
        self._axes = {name: values for name, (given, values) in axes.items() if is_list(given)}
        self._attributes: dict[str, Any] = {
            "atom": atom,
            "temperature": temperature,
            "field": None if is_list(field) else field,
            "magnetic_field": None if is_list(magnetic_field) else magnetic_field,
            "angle": degrees,
            "hyperfine": bool(hyperfine),
        }

    def work(self, *, with_dipoles: bool = False) -> float:
        """Estimate the cost of solving every shell, for the progress bar."""
        highest = max(self.shells)
        return sum(
            limits.work(n, self.conditions, self.fields, with_dipoles=with_dipoles and n == highest)
            for n in set(self.shells)
        )

    def warn_of_range(self) -> None:
        """Warn of an atom whose levels are rough, and of fields in which rates may be off."""
        conditions, fields = self.conditions, self.fields
        warn_of_range(regime.atom_warning(conditions.species))
        warn_of_range(self._axis_warning)
        for n in self.shells:
            choice = regime.choose(n, conditions, fields.electric, fields.magnetic, fields.tilt)
            warn_of_range(choice.reason)

    def table(self, rows: Ints, columns: dict[str, Any], **attributes: Any) -> pd.DataFrame:
        """The result, led by any field that was given as a list. `rows` gives each row's pair."""
        axes = {name: values[rows] for name, values in self._axes.items()}
        table = pd.DataFrame(axes | columns)
        return remember(table, self._function, **self._attributes, **attributes)

    def _give_one_axis(self) -> None:
        """Leave out the tilt, or refuse the shell if the tilt matters."""
        fields = self.fields
        axis = choose_axis(
            self.shells, self.conditions, fields.electric, fields.magnetic, fields.tilt
        )
        if axis.error > LARGEST_AXIS_ERROR:
            self._check_size(len(fields), tilted=True)
        self.fields, self._axis_warning = fields.aligned(axis.model), axis.reason

    def _check_size(self, count: int, tilted: bool) -> None:
        species, n = self.conditions.species, max(self.shells)
        work = self._function + " with hyperfine structure" * bool(species.core_spin)
        principal_number(n, limits.largest_n(species, tilted), work + " in tilted fields" * tilted)
        if count > (most := limits.most_fields(n, species, tilted)):
            raise ValueError(
                f"a map of {count:,} fields is past the limit of {work}, which for n={n} of this "
                f"atom in {'tilted' if tilted else 'parallel'} fields is {most:,}"
            )


def _strengths(name: str, value: object, unit: str, high: float) -> Floats:
    if is_list(value):
        return real_numbers(name, value, unit, most=limits.MAX_ROWS, high=high)
    return np.array([real_number(name, value, unit, high=high)])
