"""The numbers of one figure that is not in the paper."""

from starkdecay._study.job import running
from starkdecay._study.stages.extensions import STAGES

with running() as job:
    job.store(table=STAGES[job.outputs["table"].stem](**job.settings))
