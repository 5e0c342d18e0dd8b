"""Studies, tables, figures, report and the command line. The interface is `panebench`; no name here is public."""
