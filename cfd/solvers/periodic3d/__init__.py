"""Resolved 3-D flow, periodic along the window's width, with no turbulence model."""
