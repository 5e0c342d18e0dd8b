# panebench run STUDY --profile slurm
# Add your site's settings on the command line: --default-resources slurm_partition=NAME slurm_account=NAME
executor: slurm
jobs: 100
latency-wait: 30
# With one core for each submitted job, the members of a group run one after another.
cores: 1
groups:
  - cfd_short=short
  - cfd_batch=short
group-components:
  - short=4
