"""Our style, carried by the figure so that the user's own settings need not change."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from pathlib import Path
from threading import RLock
from typing import Any

import matplotlib as mpl
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure

# The style's colours, and then others that differ from them.
COLOURS = [f"C{index}" for index in range(6)] + ["black", "#882255", "#999933", "#332288"]
COLOURS += ["#AAAAAA", "#8C510A", "#B2DF8A", "#FF99AA", "#AA44FF", "#004D40"]
DASHES: list[Any] = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (1, 2))]
MARKERS = "osD^v<>PXp"
_PACKAGE = Path(__file__).resolve().parents[2]
_NOTEBOOK_DPI = 110
_DRAWING = RLock()


@contextmanager
def styled(is_wanted: bool = True) -> Iterator[None]:
    """Draw in our style, or else in the user's, and in one thread at a time.

    All threads share `rcParams`, so one that entered while another was drawing would take our
    style for the user's, and restore it. Unlike `rc_context`, this restores only what it changed,
    and so keeps whatever another thread of the user's has set meanwhile.
    """
    with _DRAWING:
        ours = _settings() if is_wanted else {}
        theirs = {key: mpl.rcParams[key] for key in ours if mpl.rcParams[key] != ours[key]}
        try:
            mpl.rcParams.update({key: ours[key] for key in theirs})
            yield
        finally:
            mpl.rcParams.update({k: v for k, v in theirs.items() if mpl.rcParams[k] == ours[k]})


def plain(text: object) -> str:
    """A user's text as a label: no formula, and not hidden by a leading underscore."""
    return str(text).replace("_", " ").replace("$", r"\$")


@cache
def _settings() -> dict[Any, Any]:
    """Matplotlib's defaults and then our style. How files are saved stays the user's choice."""
    bundle = _PACKAGE / "_bundle"  # in a wheel
    project = bundle if bundle.is_dir() else _PACKAGE.parents[1]
    looks = "axes figure font grid image legend lines mathtext patch scatter text xtick ytick"
    defaults = {
        key: value
        for key, value in mpl.rcParamsDefault.items()
        if key.partition(".")[0] in looks.split() or (key.startswith("savefig.") and "color" in key)
    }
    return defaults | dict(mpl.rc_params_from_file(project / "config/style.mplstyle", True, False))


class StyledFigure(Figure):
    """Matplotlib looks up colours, ticks and fonts as late as it can: each time that it draws."""

    def draw(self, renderer: RendererBase) -> None:
        with styled():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with styled():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        """A notebook knows how to show a figure only once pyplot has started."""
        file = BytesIO()
        self.savefig(file, format="png", dpi=_NOTEBOOK_DPI)
        return file.getvalue()
