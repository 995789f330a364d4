"""Figure 7's rates per unit of eccentricity."""

from starkdecay._study.job import running
from starkdecay._study.stages import correspondence

with running() as job:
    job.store(rate_densities=correspondence.rate_densities(**job.settings))
