# Loaded by every run from this folder.
rerun-incomplete: true # resume after a kill
nolock: true # the workflow takes a lock of its own, which dies with the process
scheduler: greedy # the jobs are too short to be worth a linear program
show-failed-logs: true
