"""The rates in the panels of figure 4 or 6."""

from starkdecay._study.job import running
from starkdecay._study.stages import rates

with running() as job:
    job.store(table=rates.panels(job.load("quantum"), job.load("classical"), **job.settings))
