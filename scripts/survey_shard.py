"""The lifetimes of one shell of one atom at one temperature."""

import starkdecay as sd
from starkdecay._study.job import running

with running() as job:
    table = sd.manifold(**job.settings)
    table.insert(0, "atom", job.settings["atom"])
    table.insert(1, "temperature_K", job.settings["temperature"])
    job.store(lifetimes=table)
