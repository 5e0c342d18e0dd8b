"""Studies, comparison, tables, figures, report and the command line. Its interface is `panebench`; no name here is public."""
