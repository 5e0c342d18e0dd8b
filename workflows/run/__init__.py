"""What Snakemake does: plans, jobs, their keys, and the steps that the rules run."""
