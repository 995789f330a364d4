"""Figure 2's points."""

from starkdecay._study.job import running
from starkdecay._study.stages import orbits

with running() as job:
    job.store(orbit_clouds=orbits.clouds(**job.settings))
