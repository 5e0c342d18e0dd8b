"""The laminar Boussinesq equations as FiPy terms, in the units of `flow`.

∂ω/∂t + ∇·(u ω) = Pr ∇²ω + Ra Pr (∇θ × up)
∂θ/∂t + ∇·(u θ) = ∇²θ
∇²ψ = -ω,   u = (∂ψ/∂y, -∂ψ/∂x)

In a bowed gap each equation is times the local `width`, and `stretch` scales the diffusion. Both are 1 in a flat one.
"""

from __future__ import annotations

from typing import Any

from cfd.numerics.fipy_setup import fipy
from cfd.solvers.fipy.variables import GasVariables


def rates(gas: GasVariables) -> dict[str, Any]:
    """Return ∂ω/∂t and ∂θ/∂t as FiPy terms."""
    diffusion, convection, sink = fipy.DiffusionTerm, fipy.CentralDifferenceConvectionTerm, fipy.ImplicitSourceTerm
    psi, omega, theta, velocity, prandtl = gas.psi, gas.omega, gas.theta, gas.velocity, gas.prandtl
    # On a wall ω = -2 ψ / d², with ψ and d of the wall cell. Its diffusive flux enters as two sources.
    outward = gas.mesh.exteriorFaces * gas.mesh.faceNormals * gas.stretch.value
    d = gas.wall_distance
    return {
        "vorticity": diffusion(prandtl * gas.stretch, var=omega)
        - convection(velocity, var=omega)
        + gas.buoyancy * (gas.up[1] * theta.grad[0] - gas.up[0] * theta.grad[1])
        - sink(prandtl * (outward / d).divergence, var=omega)
        - sink(prandtl * (2 * outward / (d * gas.true_wall_distance**2)).divergence, var=psi),
        "heat": diffusion(gas.stretch, var=theta) - convection(velocity, var=theta),
    }


def stream_function(gas: GasVariables) -> Any:
    """Return the term of ∇²ψ + ω = 0. On the walls ψ keeps FiPy's default, no normal gradient, which is no slip."""
    return fipy.DiffusionTerm(gas.stretch, var=gas.psi) + fipy.ImplicitSourceTerm(gas.width, var=gas.omega)
