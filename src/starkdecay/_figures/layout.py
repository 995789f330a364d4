"""What the figures share: panels, labels, legends, units and tiles."""

import math
from collections.abc import Iterator
from string import ascii_lowercase
from typing import Any, cast

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

MARK = "Not in the paper."  # heads every extension


def grid(
    count: int,
    *,
    columns: int = 2,
    height: float = 0.34,
    kind: type[Figure] = Figure,
    **options: Any,
) -> tuple[Figure, list[Any]]:
    """A figure of the style's width, and its `count` panels. A row is `height` of that width."""
    columns = min(columns, count)
    rows, width = math.ceil(count / columns), mpl.rcParams["figure.figsize"][0]
    # Text that is large for the width takes its room from the page, not from the panels.
    stretch = math.sqrt(max(0.7 * mpl.rcParams["font.size"] / width, 1))
    figure = kind(figsize=(width, stretch * width * (height * rows + 0.06)))
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def panels(table: pd.DataFrame, key: str, axes: list[Any]) -> Iterator[tuple[Any, pd.DataFrame]]:
    """Each panel with its rows of the table, titled with its letter and its state."""
    for index, (ax, (_, rows)) in enumerate(zip(axes, table.groupby(key), strict=True)):
        title(ax, index, state_name(rows))
        yield ax, rows


def title(ax: Axes, index: int, text: str, **options: Any) -> None:
    ax.set_title(rf"$\mathbf{{({ascii_lowercase[index]})}}$  {text}", **options)


def wrap_long_titles(figure: Figure) -> bool:
    """Break each title that a large font makes wider than its panel. True if there was one."""
    wrapped = False
    for ax in figure.axes:
        text = ax.get_title(mpl.rcParams["axes.titlelocation"])
        for label in ax.get_children():
            if not (text and isinstance(label, Text) and label.get_text() == text):
                continue
            room = ax.get_position(original=True).width * figure.bbox.width
            spaces = [i for i, x in enumerate(text) if x == " " and text[:i].count("$") % 2 == 0]
            if spaces and label.get_window_extent().width > room:
                cut = min(spaces, key=lambda i: abs(i - 0.6 * len(text)))
                label.set_text(f"{text[:cut]}\n{text[cut + 1 :]}")
                wrapped = True
    return wrapped


def state_name(rows: pd.DataFrame) -> str:
    n, m, n1, mu = (rows[name].iloc[0] for name in ("n", "m", "n1", "mu"))
    return rf"$n={n}$, $m={m}$, $n_1={n1}$, $\mu={{{mu}}}$"


def shared_legend(
    figure: Figure, place: str = "upper", most_columns: int = 5, **options: Any
) -> None:
    """One legend for all the panels, with each label once."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        for label, handle in zip(labels, handles, strict=True):
            entries.setdefault(label, handle)
    where: Any = f"outside {place} center"
    for columns in range(min(len(entries), most_columns), 0, -1):  # as many as the font lets fit
        legend = figure.legend(
            entries.values(), entries.keys(), loc=where, ncols=columns, **options
        )
        if columns == 1 or legend.get_window_extent().width < figure.bbox.width:
            break
        legend.remove()


def marker_size(points: int) -> float:
    """The style's marker size, shrunk where many points share a panel."""
    return mpl.rcParams["lines.markersize"] * min(max((24 / points) ** 0.4, 0.4), 1)


def label_in_powers(axis: Axis, name: str, unit: str, largest: float) -> None:
    """Label an axis, with a power of ten in its unit where the ticks would be long."""
    power = 0 if 0.1 <= largest < 3000 else 3 * math.floor(math.log10(largest) / 3)
    axis.set_major_formatter(lambda x, _: f"{x / 10**power:g}".replace("-", "−"))
    axis.set_label_text(rf"{name} ($10^{{{power}}}\,{unit}$)" if power else f"{name} (${unit}$)")


def time_unit(seconds: float) -> tuple[float, str]:
    """The unit, in seconds and by name, that puts a time between 1 and 1000."""
    names = ["fs", "ps", "ns", "µs", "ms", "s"]
    index = min(max(math.floor(math.log10(seconds) / 3) + 5, 0), 5)
    return 1e3 ** (index - 5), names[index]


def tiles(
    ax: Axes, x: pd.Series, y: pd.Series, value: pd.Series, norm: Normalize, width: int = 1
) -> PolyCollection:
    """A cell at each pair of quantum numbers, coloured by `value`. `width` is the step of x."""
    corners = np.array([[-width, -1], [width, -1], [width, 1], [-width, 1]]) / 2
    cells = np.column_stack([x, y])[:, None] + corners
    if isinstance(norm, LogNorm):  # so that a faint cell differs from an absent one
        value = value.clip(lower=norm.vmin)
    collection = PolyCollection(cast(Any, cells), array=value, norm=norm, edgecolors="face", lw=0.2)
    collection.set_rasterized(len(cells) > 5000)
    ax.add_collection(collection)
    ax.autoscale_view()
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    return collection
