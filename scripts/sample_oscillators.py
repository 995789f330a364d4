"""Figure 8's densities."""

from starkdecay._study.job import running
from starkdecay._study.stages import correspondence

with running() as job:
    job.store(densities=correspondence.oscillator_densities(**job.settings))
