"""Set the verdicts and the figures in one page."""

import json
from pathlib import Path

from starkdecay._core.files import write_text
from starkdecay._study.audit.page import page
from starkdecay._study.job import Snakemake, recorded

snakemake: Snakemake

with recorded(snakemake):
    audit = json.loads(Path(snakemake.input.audit).read_bytes())
    images = {path.stem: path.read_bytes() for path in map(Path, snakemake.input.figures)}
    software = json.loads(Path(snakemake.input.software).read_bytes())
    html = page(audit, images, snakemake.params.n, software, snakemake.params.settings)
    write_text(Path(snakemake.output.page), html)
