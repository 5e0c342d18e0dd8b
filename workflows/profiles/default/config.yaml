# Snakemake's settings. `panebench run` names this file, and bare Snakemake finds it through the link in profiles/.
# The workflow takes its own lock, which a dead run cannot leave behind.
nolock: true
keep-going: true
rerun-incomplete: true
rerun-triggers: [mtime]
scheduler: greedy
