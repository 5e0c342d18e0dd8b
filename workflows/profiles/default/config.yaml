# Snakemake's settings. `panebench run` takes them from the package, and bare Snakemake from the copy in profiles/.
# The workflow takes its own lock, which a dead run cannot leave behind.
nolock: true
keep-going: true
rerun-incomplete: true
rerun-triggers: [mtime]
scheduler: greedy
