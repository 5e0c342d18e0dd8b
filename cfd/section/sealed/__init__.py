"""Whole windows: solids and radiation, coupled to the gaps."""
