"""Steady 2-D conduction through rectangles: frames, spacers and walls."""
