"""What the spacer does to the edge of a double unit, by ISO 10077-2's conduction model."""

from cfd import solve_edge
from correlations import solve_windows
from glazing import Spacer, Window, parse_build_up

unit = parse_build_up("4-16Ar-4LE")
resistances = solve_windows([Window(unit.solids, unit.gaps)], "en673").gap_resistance[0]

for name in ("aluminium", "warm-edge"):
    edge = solve_edge(Window(unit.solids, unit.gaps, spacer=Spacer.of(name)), resistances)
    coldest_c = -10 + 30 * edge.temperature_factor
    print(f"{name}: ψ {edge.psi:.4f} ± {edge.psi_uncertainty:.4f} W/(m K); {coldest_c:.1f} °C between -10 and 20 °C")
