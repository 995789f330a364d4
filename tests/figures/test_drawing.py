"""Figures follow their style, and are drawn alike in any environment."""

import pytest
from helpers.support import ROOT
from matplotlib.text import Text

from starkdecay._figures import render
from starkdecay._study.config_files import read_style
from starkdecay._study.stages import correspondence, orbits

STATES = [(20, 0, 3), (20, 6, 3)]
TABLES = {
    "fig3_early_orbits": lambda: orbits.early(STATES, 1e-8, 1, 4),
    "fig7_eccentricity": lambda: correspondence.rate_densities(STATES, 0.2),
}


@pytest.mark.parametrize("name", TABLES)
def test_all_text_follows_the_font_size_and_stays_on_the_page(name, monkeypatch, tmp_path):
    figures, table = [], TABLES[name]()
    monkeypatch.setattr(render, "save", lambda figure, *_: figures.append(figure))
    for size in (10, 16):
        styles = [read_style(ROOT / "config/style.mplstyle"), ("mine", f"font.size: {size}")]
        render.render(name, table, [tmp_path / "figure.png"], styles, dpi=50)
    small, large = (
        sorted({round(text.get_fontsize(), 9) for text in figure.findobj(Text) if text.get_text()})
        for figure in figures
    )
    assert large == pytest.approx([1.6 * size for size in small])
    titles = figures[1].findobj(lambda x: isinstance(x, Text) and "mathbf" in x.get_text())
    assert len(titles) == 2
    for artist in [*titles, *figures[1].legends]:
        assert artist.get_window_extent().x1 <= figures[1].bbox.width


def test_a_plot_has_the_same_bytes_anywhere(tmp_path, starkdecay_elsewhere, cli):
    line = "rates --n 5 --n1 1 --m 1 --plot"
    assert not starkdecay_elsewhere(f"{line} there.svg").stderr
    cli(line, tmp_path / "here.svg")
    assert (tmp_path / "there.svg").read_bytes() == (tmp_path / "here.svg").read_bytes()
