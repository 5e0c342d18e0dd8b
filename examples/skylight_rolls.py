"""Rolls run up a skylight's slope, and a 2-D section cannot hold them. Saves the 3-D flow for ParaView."""

from cfd import Cavity, solve_cavity
from correlations import CATALOGUE

cavity = Cavity(rayleigh=1e4, aspect_ratio=10, tilt_deg=45)
resolved = solve_cavity(cavity, "draft")
for result in (resolved, *resolved.others):
    print(f"{result.model}: Nu {result.nusselt:.3f} ± {result.nusselt_uncertainty:.3f}, {result.status}")
print(f"Hollands' fit to measurements: Nu {CATALOGUE['hollands_inclined'](1e4, tilt_deg=45):.3f}")
resolved.snapshot.write_vtu("skylight.vtu")
