"""Gather the jobs' receipts into a manifest."""

from starkdecay._study.job import running
from starkdecay._study.manifest import write_manifest

with running() as job:
    write_manifest(job.outputs["manifest"], job.inputs("receipts"), **job.settings)
