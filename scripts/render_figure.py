"""Draw one figure from its table."""

from starkdecay._figures.render import render
from starkdecay._study.job import running
from starkdecay._study.store import read_csv

with running() as job:
    table = job.input("table")
    render(table.stem, read_csv(table), job.outputs.values(), job.inputs("styles"), **job.settings)
