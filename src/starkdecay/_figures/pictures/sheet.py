"""Where a picture goes: on a figure of its own, in the user's panel, or over an earlier picture."""

from typing import Any, TypeVar

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from starkdecay._core.heading import heading, subject_of
from starkdecay._core.warnings import warn
from starkdecay._figures.layout import grid, shared_legend, tiles
from starkdecay._figures.pictures.overlay import GUIDE, DrawnResult, tell_apart
from starkdecay._figures.pictures.style import StyledFigure

_Choice = TypeVar("_Choice")
_KEY = "_starkdecay_sheet"  # under which each panel keeps its sheet, for the next call of `plot`


class Sheet:
    """The panels of a picture, and the results that have been drawn in them."""

    def __init__(self, ax: Axes | None) -> None:
        self.axes: list[Any] = [ax] if ax else []
        self.earlier: list[DrawnResult] = []
        self._is_own_figure = ax is None
        self._title = ""  # as we last set it
        if ax and (last := vars(ax).get(_KEY)):
            # The user may have cleared the panel since, or removed some artists.
            shown = set(_artists(last.axes))
            self.earlier = [result for result in last.earlier if shown & set(result.artists)]
            self._title = last._title
            if self.earlier:
                self.axes, self._is_own_figure = last.axes, last._is_own_figure
        self.is_one_panel = len(self.axes) == 1
        self.subject = ""  # if the rows have a better one than the table remembers
        self.caveat = ""  # a note that matters only when results are compared
        self._old_artists = set(_artists(self.axes))
        self._notes: list[str] = []
        self._choices: dict[str, Any] = {}
        self._has_legend, self._has_data = False, True

    def panels(self, count: int, **options: Any) -> list[Any]:
        """So many panels, or else the user's one. The options are those of `grid`."""
        if not self.axes:
            _, self.axes = grid(count, kind=StyledFigure, **options)
        elif not self.is_one_panel and count != len(self.axes):
            raise other_panels()
        return self.axes

    def panel(self, height: float = 0.55) -> Any:
        return self.panels(1, height=height)[0]

    def as_before(self, name: str, choice: _Choice) -> _Choice:
        """This choice, unless an earlier result on the same axes has made another."""
        made = (result.choices[name] for result in self.earlier if name in result.choices)
        return self._choices.setdefault(name, next(made, choice))

    def tiles(
        self, ax: Axes, x: pd.Series, y: pd.Series, value: pd.Series, norm: Normalize, width: int
    ) -> ScalarMappable:
        """Cells that stay the size of cells, however few they are."""
        if any(isinstance(a, PolyCollection) for result in self.earlier for a in result.artists):
            raise ValueError(
                "the coloured cells of this picture would hide those that ax already holds: "
                "give each result a panel of its own"
            )
        ax.update_datalim([(x.mean() + side * 2 * width, y.mean() + side * 2) for side in (-1, 1)])
        return tiles(ax, x, y, value, norm, width)

    def colorbar(self, drawn: ScalarMappable, label: str, **options: Any) -> None:
        where = self.axes if len(self.axes) > 1 else self.axes[0]
        self.axes[0].figure.colorbar(drawn, ax=where, label=label, **options)

    def legend(self) -> None:
        """Ask for a legend, which is made once every label is known."""
        self._has_legend = True

    def note(self, text: str) -> None:
        """Add a sentence under the heading."""
        self._notes.append(text)

    def say(self, text: str) -> None:
        """A sentence in place of a picture."""
        self._has_data = False
        if self.axes:
            self.note(text)
            self.axes[0].plot([], [])  # so that the result counts among those of the panel
        else:
            ax = self.panel(height=0.2)
            ax.set_axis_off()
            ax.text(0.5, 0.5, text, ha="center", transform=ax.transAxes)

    def finish(self, table: pd.DataFrame) -> Figure:
        """Add the heading and the legend, for this table and the earlier ones together."""
        new = [artist for artist in _artists(self.axes) if artist not in self._old_artists]
        last = self.axes[-1]
        labels = (last.get_xlabel(), last.get_ylabel()) if self._has_data else ("", "")
        subject = self.subject or subject_of(table)
        result = DrawnResult(table.attrs, subject, self._notes, new, labels, self._choices)
        self.earlier = [*self.earlier, result]
        if len(self.earlier) > 1:
            self._head(tell_apart(self.earlier, self.axes, self.caveat))
        else:
            self._head("\n".join(filter(None, [heading(table, subject), " ".join(self._notes)])))
        if self._has_legend or len(self.earlier) > 1:
            self._add_legend()
        for ax in self.axes:
            vars(ax)[_KEY] = self
        self._name_every_quantity()
        return self.axes[0].get_figure(root=True)

    def _head(self, text: str) -> None:
        """A title that the user has given their panel stays."""
        ax = self.axes[0]
        look: dict[str, Any] = {"wrap": True, "parse_math": False, "usetex": False}
        if self._is_own_figure:
            if text or self._title:
                ax.figure.suptitle(text, **look)
        elif ax.get_title() in ("", self._title):
            ax.set_title(text, loc="center", fontsize="medium", **look)
        self._title = text

    def _add_legend(self) -> None:
        ax = self.axes[0]
        if self._is_own_figure:
            ax.figure.legends.clear()
            shared_legend(ax.figure, "lower", most_columns=6)
        else:
            ax.legend(fontsize="small", ncols=1 + len(ax.get_legend_handles_labels()[1]) // 9)

    def _name_every_quantity(self) -> None:
        """An axis that the results use for different quantities names them all, with a warning."""
        for index, axis in enumerate((self.axes[-1].xaxis, self.axes[-1].yaxis)):
            labels = dict.fromkeys(result.axis_labels[index] for result in self.earlier)
            if len(quantities := [label for label in labels if label]) > 1:
                axis.set_label_text(";\n".join(quantities))
                warn(
                    f"the {'xy'[index]} axis of ax shows different quantities, "
                    f"{' and '.join(map(repr, quantities))}: give each a panel of its own"
                )


def _artists(axes: list[Any]) -> list[Any]:
    every = (artist for ax in axes for artist in (*ax.lines, *ax.patches, *ax.collections))
    return [artist for artist in every if artist.get_gid() != GUIDE]


def other_panels() -> ValueError:
    return ValueError(
        "ax belongs to an earlier picture whose panels do not fit this table: "
        "make an ax of your own, and pass it to both calls"
    )


def nothing_to_draw(reason: str) -> ValueError:
    return ValueError(f"there is nothing to draw, since {reason}")


def one_row_each(table: pd.DataFrame, keys: list[str], value: str) -> pd.DataFrame:
    """Refuse rows that would be drawn as one, though they differ, as after a `concat`."""
    keys = [key for key in keys if key in table]
    rows = table.drop_duplicates([*keys, value])
    if rows.duplicated(keys).any():
        raise ValueError(
            f"rows with the same {', '.join(keys)} differ in {value}, as if several results were "
            "joined: plot each result by itself"
        )
    return rows
