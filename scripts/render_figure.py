"""Draw one figure from its table."""

from pathlib import Path

import pandas as pd

from starkdecay._figures.loading import load_matplotlib
from starkdecay._study.job import Snakemake, recorded

snakemake: Snakemake

with recorded(snakemake):
    load_matplotlib()
    from starkdecay._figures.render import render

    table, params = pd.read_csv(snakemake.input.table), snakemake.params
    paths = Path(snakemake.output.pdf), Path(snakemake.output.png)
    render(snakemake.wildcards.figure, table, paths, params.styles, params.dpi)
