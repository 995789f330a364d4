"""The classical rate of each state into each lower shell."""

from starkdecay._study.job import running
from starkdecay._study.stages import rates

with running() as job:
    job.store(shell_rates=rates.classical_rates(**job.settings))
