"""Add a term to FiPy's equations: a uniform heat source in the gas. Then check the energy balance."""

from cfd import Cavity, solve_cavity

#: q W² / (k ΔT), for q in W/m³.
SOURCE = 4.0


def heat_source(gas):
    """Return a term to add to ∂θ/∂t. Any FiPy term will do, such as `-fipy.ImplicitSourceTerm(0.5, var=gas.theta)`."""
    return {"heat": SOURCE}


result = solve_cavity(Cavity(rayleigh=1e4, aspect_ratio=1, solver="fipy"), "draft", extra_terms=heat_source)
print(f"{result.status}: at the hot wall Nu is {result.nusselt:.4f} ± {result.nusselt_uncertainty:.4f}")

# The imbalance is what enters through the walls less what leaves, over what enters at the hot wall of the finest grid.
hot_wall = result.grids[-1].value
cold_wall = hot_wall * (1 - result.heat_imbalance_pct / 100)
print(f"The cold wall takes {cold_wall - hot_wall:.6f} more than the hot wall gives; the source makes {SOURCE}.")
assert abs(cold_wall - hot_wall - SOURCE) < 1e-5
