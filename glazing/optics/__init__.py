"""Sunlight and daylight through a stack of panes."""
