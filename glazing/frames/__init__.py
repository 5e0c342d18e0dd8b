"""A frame's cross-section as it is drawn: its regions, its boundaries and its cavities."""
