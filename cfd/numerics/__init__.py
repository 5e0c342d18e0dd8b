"""Grids, extrapolation, time averages, view factors and linear algebra. Nothing here knows of gas or glass."""
