"""2-D laminar flow in an upright gap whose panes bulge, by FiPy."""
