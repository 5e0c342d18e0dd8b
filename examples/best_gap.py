"""The best gap for a low-e unit, by ISO 15099's correlation and by the one fitted to resolved flow."""

import numpy as np

from correlations import solve_windows
from glazing import Window, parse_build_up

WIDTHS_MM = np.arange(8, 24.1, 0.5)
units = [parse_build_up(f"4-{width:g}Ar-4LE") for width in WIDTHS_MM]

for tilt_deg in (90, 30):
    windows = [Window(unit.solids, unit.gaps, tilt_deg=tilt_deg) for unit in units]
    for name in ("iso15099", "panebench"):
        u_values = solve_windows(windows, correlation=name).u_value
        print(
            f"Tilt {tilt_deg}°, {name}: U is lowest at {WIDTHS_MM[u_values.argmin()]:g} mm,"
            f" {u_values.min():.3f} W/(m² K)"
        )
