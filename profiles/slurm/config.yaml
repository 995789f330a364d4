# snakemake survey --profile profiles/slurm
executor: slurm
jobs: 100
latency-wait: 30 # shared file systems show a new file late
# slurm-status-command: squeue # on a cluster that keeps no accounting database
default-resources: # the survey's jobs declare their own
  mem_mb: 2000
  runtime: 30
  # slurm_account: your-account
  # slurm_partition: your-partition
