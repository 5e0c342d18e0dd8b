"""Starting work: staging studies for Snakemake, launching it, and showing its progress."""
