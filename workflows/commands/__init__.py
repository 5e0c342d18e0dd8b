"""One module for each subcommand of `panebench`."""
