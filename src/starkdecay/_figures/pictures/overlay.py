"""Several results on the same axes: each gets one colour, and a name made of what sets it apart."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import Collection, PolyCollection
from matplotlib.colors import Colormap, LinearSegmentedColormap, to_hex, to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from starkdecay._core.attributes import CONDITIONS, VERSION, remembered
from starkdecay._core.heading import atom_text, heading
from starkdecay._figures.pictures.style import COLOURS, DASHES, MARKERS, plain

GUIDE = "starkdecay-guide"  # the gid of an artist that belongs to no result, such as the nucleus


@dataclass(eq=False)
class DrawnResult:
    """What one call of `plot` has drawn."""

    attrs: dict[Any, Any]  # of its table
    subject: str
    notes: list[str]
    artists: list[Any]
    axis_labels: tuple[str, str]
    choices: dict[str, Any]  # that later results must follow, such as the origin of an axis
    colour: str = ""  # none until it shares its axes
    labels: dict[Any, tuple[str, str]] = field(default_factory=dict)  # each one's own, and as shown


def tell_apart(results: list[DrawnResult], axes: list[Axes], caveat: str) -> str:
    """Colour and label every result. Returns the heading that they share, with their notes."""
    names = _names(results)
    ours = {artist for result in results for artist in result.artists}
    taken = {_colour_of(line) for line in axes[0].lines if line not in ours}
    for index, (result, name) in enumerate(zip(results, names, strict=True)):
        if not result.colour:
            wanted = [*map(_colour_of, result.artists[:1]), *map(to_hex, COLOURS)]
            free = (colour for colour in wanted if colour and colour not in taken)
            result.colour = next(free, to_hex(COLOURS[index % len(COLOURS)]))
            _recolour(result, index)
            _choose_entries(result, axes[0])
        taken.add(result.colour)
        _relabel(result, plain(name))
    _share_colour_bars(results)
    return _heading(results, names, caveat)


def _heading(results: list[DrawnResult], names: list[str], caveat: str) -> str:
    first, shared = results[0], pd.DataFrame()
    shared.attrs = {
        key: first.attrs[key]
        for key in [VERSION, "atom", "method", *(key for key, _ in CONDITIONS.values())]
        if key in first.attrs and all(x.attrs.get(key) == first.attrs[key] for x in results)
    }
    subject = [part for part in _parts(first) if all(part in _parts(other) for other in results)]
    common = [note for note in first.notes if all(note in other.notes for other in results)]
    notes = [caveat, *common]
    for result, name in zip(results, names, strict=True):
        if own := [note for note in result.notes if note not in common]:
            notes.append(f"[{name}] {' '.join(own)}")
    return f"{heading(shared, ', '.join(subject))}\n{' '.join(notes).strip()}".strip()


def _names(results: list[DrawnResult]) -> list[str]:
    """The facts that are not true of them all. Results that those leave alike are numbered."""
    facts = [_facts(result) for result in results]
    names = [", ".join(x for x in own if any(x not in other for other in facts)) for own in facts]
    return [
        name if name and names.count(name) == 1 else f"{name or 'Result'} ({number})"
        for number, name in enumerate(names, 1)
    ]


def _facts(result: DrawnResult) -> list[str]:
    table = pd.DataFrame()
    table.attrs = attrs = result.attrs
    given = remembered(table)
    facts = [atom_text(given["atom"])] if "atom" in given else []
    facts += [f"{given[key]:g} {unit}" for key, (_, unit) in CONDITIONS.items() if key in given]
    if "hyperfine" in attrs:
        facts.append("hyperfine" if attrs["hyperfine"] else "no hyperfine")
    if "view" in attrs:
        facts.append("view ({:g}°, {:g}°)".format(*attrs["view"]))
    return [*facts, *filter(None, [attrs.get("method")]), *_parts(result)]


def _parts(result: DrawnResult) -> list[str]:
    """The subject, split before each quantum number."""
    return re.split(r", (?=\w+=)", result.subject) if result.subject else []


def _colour_of(artist: Any) -> str:
    """Empty for an artist whose colours stand for values."""
    if isinstance(artist, Line2D):
        return to_hex(artist.get_color())
    if isinstance(artist, Patch):
        return to_hex(artist.get_facecolor() if artist.get_fill() else artist.get_edgecolor())
    return "" if artist.get_array() is not None else to_hex(artist.get_edgecolor()[0])


def _recolour(result: DrawnResult, index: int) -> None:
    """Series that differed only in colour get dashes or markers instead."""
    lines = [artist for artist in result.artists if isinstance(artist, Line2D)]
    looks = {_colour_of(line): (line.get_marker(), line.get_linestyle()) for line in lines}
    are_alike = len(set(looks.values())) < len(looks)
    for line in lines:
        series, is_joined = list(looks).index(_colour_of(line)), line.get_linestyle() != "None"
        if are_alike and is_joined:
            line.set_linestyle(DASHES[series % len(DASHES)])
        elif are_alike:
            line.set_marker(MARKERS[series % len(MARKERS)])
        if not is_joined:  # hollow and growing, so that no point hides an earlier one
            line.set(mfc="none", mew=0.7, ms=line.get_markersize() * (1 + 0.4 * min(index, 3)))
    for artist in result.artists:
        if _colour_of(artist):
            artist.set_color(result.colour)
        elif not isinstance(artist, PolyCollection):
            artist.set_cmap(_shades(result.colour))
        if isinstance(artist, Patch) and artist.get_fill():
            artist.set(alpha=0.5, lw=0)


def _choose_entries(result: DrawnResult, ax: Axes) -> None:
    """The artists that stand for it in the legend: those with a label, or else any one."""
    named = [artist for artist in result.artists if not artist.get_label().startswith("_")]
    result.labels = {artist: (artist.get_label(),) * 2 for artist in named if artist.get_label()}
    if not result.labels:
        carrier = next((x for x in result.artists if not isinstance(x, Collection)), None)
        if carrier is None:  # a legend cannot show a range of colours
            (carrier,) = ax.plot([], [], color=result.colour)
            if isinstance(cells := result.artists[0], PolyCollection):
                carrier.set(marker="s", ls="none", color=cells.cmap(0.5))
            result.artists.append(carrier)
        result.labels = {carrier: ("", str(carrier.get_label()))}


def _relabel(result: DrawnResult, name: str) -> None:
    for artist, (own, shown) in result.labels.items():
        if artist.get_label() == shown:  # or else the user has chosen a label
            artist.set_label(f"{name}: {own}" if own else name)
            result.labels[artist] = own, artist.get_label()


def _shades(colour: str) -> Colormap:
    """From a pale tint of the colour to a dark shade of it."""
    pure = np.array(to_rgb(colour))
    return LinearSegmentedColormap.from_list("shades", [0.6 + 0.4 * pure, pure, 0.3 * pure])


def _share_colour_bars(results: list[DrawnResult]) -> None:
    """One scale and one grey bar for each quantity that is shown by shades."""
    first: dict[str, Any] = {}
    shaded = [x for result in results for x in result.artists if not _colour_of(x)]
    for artist in shaded:
        if (bar := artist.colorbar) is None or isinstance(artist, PolyCollection):
            continue
        owner = first.setdefault(bar.long_axis.get_label_text(), artist)
        if owner is not artist:
            limits = [*owner.get_clim(), *artist.get_clim()]
            bar.remove()
            for other in [x for x in shaded if x.norm is artist.norm]:
                other.set_norm(owner.norm)
            owner.set_clim(min(limits), max(limits))
    for owner in first.values():
        owner.colorbar.update_normal(ScalarMappable(owner.norm, _shades("0.4")))
