"""What Snakemake's rules run."""
