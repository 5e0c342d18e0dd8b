"""Kedys and Barkauskas 1999: when Σ U·A holds for a wall with a window."""
