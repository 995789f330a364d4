"""The public function for the lines between real levels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import inverse
from starkdecay._api.decay.tables import POLARIZATIONS
from starkdecay._api.spin_request import SpinRequest
from starkdecay._api.validity import warn_of_muon, warn_of_unnamed_atom
from starkdecay._core.atom import Atom
from starkdecay._core.constants import EV_TIMES_NM
from starkdecay._core.numbers import is_list, real_number, whole_number
from starkdecay._core.progress import meter
from starkdecay._physics.levels import lines
from starkdecay._physics.levels.polarization import stokes
from starkdecay._physics.shell.shell import shell_of

MAX_LINES = 2_500_000


@public
def spectrum(
    n: int,
    n_final: int,
    *,
    atom: Atom | str | None = None,
    field: ArrayLike = 0,
    magnetic_field: ArrayLike = 0,
    angle: float | str = 0,
    view: Sequence[float | str] | None = None,
    hyperfine: bool = False,
    level: ArrayLike | None = None,
    level_final: ArrayLike | None = None,
) -> pd.DataFrame:
    """The dipole lines between the levels of two shells, with their polarization.

    Parameters
    ----------
    n, n_final : int
        The two shells. Either may be the higher. If they are the same, each pair of its levels
        comes once, with the upper one as ``level``.
    atom : str or Atom, optional
        Without one, the lines are those of ``"H_inf"``, whose nucleus is fixed, with a warning.
    field, magnetic_field, hyperfine
        As for `levels`, lists of fields included. The electric field is along z.
    angle : float or str, default 0
        The magnetic field's degrees from z towards +x, even if it is the only field.
    view : (float, float), optional
        The detector's polar angle from z and its azimuth from x towards y, in degrees.
    level, level_final : int or a list of them, optional
        Only the lines of these rows of ``levels(n)`` or ``levels(n_final)``, counted from 0 in
        each pair of fields. Without them, two high shells may pass the limit of 2.5 million
        pairs of levels that m allows.

    Returns
    -------
    pandas.DataFrame
        A row for each line that is not forbidden, in the order of its two levels.

        - ``field_V_per_cm``, ``magnetic_field_T``: only for a field given as a list.
        - ``level``, ``level_final``, ``label``, ``label_final``: the rows of the two tables of
          `levels`, and their labels.
        - ``wavelength_nm``: in vacuum.
        - ``shift_GHz``: the photon's frequency, less that of the Bohr line. Within one shell it
          is the frequency itself.
        - ``width_GHz``: the natural full width, from the lifetimes of both levels.
        - ``dipole_ea0``: the length of the dipole's vector between the two.
        - ``rate_per_s``: Einstein's A, from the upper level to the lower, whichever is ``level``.
        - ``stokes_i``, ``stokes_q``, ``stokes_u``, ``stokes_v``: only with a view, in photons per
          second and steradian from one atom in the upper level. Q is positive along the meridian,
          U at 45° anticlockwise from it as the detector sees it, and V for light that turns
          anticlockwise there, which has positive helicity.
        - ``polarization``: ``sigma+``, ``pi`` or ``sigma-`` as m of the upper level less m of the
          lower is 1, 0 or -1, with m as in `levels`. It is NaN in tilted fields.

    Warns
    -----
    RangeWarning
        Where `levels` does for either shell. A level that has dissolved has no lines.
    UserWarning
        If no atom is named.

    Examples
    --------
    Lyman-alpha in 0.1 T, seen along the field, is circularly polarized.

    >>> lines = sd.spectrum(2, 1, atom="H", magnetic_field=0.1, view=(0, 0), level=7)
    >>> lines[["label", "shift_GHz", "polarization"]].round(2)
       label  shift_GHz polarization
    0  2p₃/₂       34.3       sigma+
    >>> (lines["stokes_v"] / lines["stokes_i"]).item()
    1.0
    """
    request = SpinRequest(
        "spectrum",
        [n, whole_number("n_final", n_final)],
        atom="H_inf" if atom is None else atom,
        field=field,
        magnetic_field=magnetic_field,
        angle=angle,
        hyperfine=hyperfine,
    )
    direction = None if view is None else _direction(view)
    conditions, fields, scales = request.conditions, request.fields, request.conditions.scales
    n, n_final = request.shells
    sizes = [conditions.species.spin_states * shell**2 for shell in request.shells]
    wanted = _wanted("level", level, sizes[0]), _wanted("level_final", level_final, sizes[1])
    if (most := lines.most_lines((n, n_final), conditions.species, fields, wanted)) > MAX_LINES:
        raise ValueError(
            f"up to {most:,} lines are past the limit of {MAX_LINES:,}: "
            "choose some levels with level or level_final, or fewer fields"
        )

    if atom is None:
        warn_of_unnamed_atom()
    request.warn_of_range()
    with meter(request.work(with_dipoles=True)) as advance:
        first = shell_of(n, conditions)
        second = first if n == n_final else shell_of(n_final, conditions)
        pairs = lines.between(first, second, fields, wanted, advance)
    warn_of_muon(conditions, inverse(pairs.width))

    columns: dict[str, Any] = {
        "level": pairs.level,
        "level_final": pairs.level_final,
        "label": first.labels.names(pairs.label),
        "label_final": second.labels.names(pairs.label_final),
        "wavelength_nm": EV_TIMES_NM / scales.energy_ev / pairs.frequency,
        "shift_GHz": pairs.shift * request.ghz,
        "width_GHz": pairs.width / (2e9 * np.pi),
        "dipole_ea0": np.linalg.norm(pairs.dipole, axis=1) * scales.dipole_ea0,
        "rate_per_s": pairs.rate,
    }
    if direction:
        shares = stokes(pairs.dipole, fields.frames, pairs.row, *direction)
        columns |= dict(
            zip([f"stokes_{s}" for s in "iquv"], pairs.rate * shares + 0.0, strict=True)
        )
    codes = np.nan_to_num(pairs.photon_m + 1, nan=-1).astype(int)
    columns["polarization"] = pd.Categorical.from_codes(codes, dtype=POLARIZATIONS)
    return request.table(
        pairs.row,
        columns,
        subject=f"n={n} to n={n_final}",
        view=direction,
        unshifted_GHz=abs(0.5 / n**2 - 0.5 / n_final**2) * request.ghz,
    )


def _direction(view: Any) -> list[float]:
    if not is_list(view) or len(angles := list(view)) != 2:
        raise ValueError(
            f"view must be a polar angle and an azimuth, such as (90, 0), not {view!r}"
        )
    return [
        real_number("the view's polar angle", angles[0], "deg", 0, 180),
        real_number("the view's azimuth", angles[1], "deg", -360, 360),
    ]


def _wanted(name: str, given: Any, size: int) -> NDArray[np.bool_]:
    wanted = np.full(size, given is None)
    if given is not None:
        for value in given if is_list(given) else [given]:
            if not 0 <= (row := whole_number(name, value)) < size:
                raise ValueError(f"{name} must be from 0 to {size - 1} in this shell, not {row}")
            wanted[row] = True
    return wanted
