# Snakemake reads this by itself. The workflow takes its own lock, which a dead run cannot leave behind.
nolock: true
keep-going: true
rerun-incomplete: true
rerun-triggers: [mtime]
scheduler: greedy
