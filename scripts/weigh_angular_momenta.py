"""Figure 1's weights."""

from starkdecay._study.job import running
from starkdecay._study.stages import correspondence

with running() as job:
    job.store(l_weights=correspondence.l_weights(**job.settings))
