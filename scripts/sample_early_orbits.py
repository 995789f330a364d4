"""Figure 3's orbits, perturbed and exact."""

from starkdecay._study.job import running
from starkdecay._study.stages import orbits

with running() as job:
    job.store(early_orbits=orbits.early(**job.settings))
