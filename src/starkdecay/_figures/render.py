"""From a table to PDF and PNG files whose bytes depend on nothing else."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib as mpl
import matplotlib.style
import pandas as pd
from matplotlib.figure import Figure

from starkdecay._figures import correspondence, extensions, orbits, rates
from starkdecay._files import decode, replacing

_DRAWINGS: dict[str, Callable[[pd.DataFrame], Figure]] = {
    "fig1_l_weights": correspondence.l_weights,
    "fig2_orbit_clouds": orbits.clouds,
    "fig3_early_orbits": orbits.early,
    "fig4_rates_m0": rates.shell_rates,
    "fig5_lifetimes": rates.lifetimes,
    "fig6_rates_m1": rates.shell_rates,
    "fig7_eccentricity": correspondence.eccentricity,
    "fig8_oscillators": correspondence.oscillators,
    "branching_map": extensions.branching_map,
    "h_alpha": extensions.h_alpha,
    "lifetime_errors": extensions.lifetime_errors,
    "lifetime_temperature": extensions.lifetime_temperature,
    "cascade": extensions.cascade,
}
_NO_DATE = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def render(
    name: str, table: pd.DataFrame, paths: Iterable[Path], styles: Iterable[Path], dpi: int
) -> None:
    with styled(styles):
        figure = _DRAWINGS[name](table)
        # Laid out once for all formats: with an engine left on, each would be drawn twice.
        figure.set_dpi(dpi)  # so that the PNG reuses the text measured for the layout
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        mpl.rcParams.update({"figure.constrained_layout.use": False, "figure.autolayout": False})
        figure.set_layout_engine(None)
        for path in paths:
            save(figure, path, dpi)


@contextmanager
def styled(styles: Iterable[Path]) -> Iterator[None]:
    """Matplotlib's defaults and then the style files; never the user's matplotlibrc."""
    with matplotlib.style.context("default"), TemporaryDirectory() as folder:
        for style in styles:
            text, _ = decode(style.read_bytes())
            # Matplotlib only logs an unknown key, and reads nothing but plain UTF-8.
            for key in re.findall(r"^\s*([^#:\s]+)", text, re.MULTILINE):
                if key not in mpl.rcParams:
                    raise SystemExit(f"{style}: {key} is not a Matplotlib setting")
            clean = Path(folder, style.name)
            clean.write_text(text, encoding="utf-8")
            try:
                mpl.rcParams.update(mpl.rc_params_from_file(clean, True, False))
            except ValueError as error:
                raise SystemExit(f"{style}: {error}") from None
        yield


def save(figure: Figure, path: Path, dpi: int) -> None:
    kind = path.suffix[1:].lower()
    with replacing(path) as scratch:
        figure.savefig(scratch, format=kind, dpi=dpi, metadata=_NO_DATE.get(kind))
