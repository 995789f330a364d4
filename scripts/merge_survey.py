"""Join the shards into one table, holding one at a time in memory."""

from starkdecay._study.job import running
from starkdecay._study.store import read_hdf5, write_csv

with running() as job:
    write_csv(job.outputs["table"], (read_hdf5(path)["lifetimes"] for path in job.inputs("shards")))
