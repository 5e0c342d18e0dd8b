"""The equations against plain FiPy, manufactured solutions and each other."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from cfd.numerics.grid import Axis, Grid
from cfd.numerics.spacing import Spacing
from cfd.solvers import registry
from cfd.solvers.fipy import bdf2, newton
from cfd.solvers.flow import Flow, Turbulence, Walls
from cfd.solvers.planar.bdf2 import March
from cfd.solvers.planar.equations import Equations
from cfd.solvers.planar.kernels import TURBULENT_PRANDTL
from cfd.solvers.planar.newton import Newton
from cfd.solvers.planar.stability import decay_rate
from cfd.solvers.planar.starts import disturbed, first_steady_state
from cfd.solvers.planning import Controls, Physics, Plan


def at_rest(cells, rayleigh, tilt=90.0, linear=False, height=1.5):
    faces = Spacing(1, 0.1, 0.3, 0.2).faces(cells), Spacing(height, 0.1, 0.3, 0.2).faces(cells + cells // 4)
    grid = Grid(*map(Axis, faces))
    return Flow.at_rest(grid, Physics(rayleigh, 0.71, tilt), Walls.isothermal(grid, linear))


def steady(rest):
    return Newton(Equations(rest.grid, rest.walls.lids is not None)).continue_from(rest, 1e3)


@pytest.mark.parametrize(("tilt", "linear"), [(90, False), (50, True), (130, False)])
def test_residual_equals_fipys_in_any_state(tilt, linear):
    flow = disturbed(at_rest(12, 1e4, tilt, linear), 0.1)
    flow = replace(flow, psi=np.random.default_rng(1).normal(size=flow.grid.shape))
    ours, plain = Equations(flow.grid, linear).residual(flow), newton.Newton(flow).residual(flow)
    for a, b in ((ours[::2], plain[::2]), (ours[1::2], plain[1::2])):
        assert a == pytest.approx(b, abs=1e-9 * abs(b).max())


def test_fipy_newton_and_the_march_reach_the_same_state():
    rest = at_rest(12, 5e3, 70)
    plain, march, solved = newton.Newton(rest).continue_from(rest, 1e3), March(rest), steady(rest)
    march.run(3.0)
    assert plain.theta == pytest.approx(solved.theta, abs=1e-6)
    assert march.flow.vector == pytest.approx(solved.vector, abs=1e-7)
    assert abs(solved.heat_imbalance) < 1e-7


def test_jacobian_is_the_residuals_derivative():
    random, flow = np.random.default_rng(2), at_rest(8, 1e4, 60)
    eddy = random.uniform(size=flow.grid.shape)
    flow = replace(flow, psi=random.normal(size=eddy.shape), turbulence=Turbulence(eddy, eddy, eddy))
    equations, change = Equations(flow.grid, False), random.normal(size=2 * eddy.size)
    # The residual is quadratic, so a central difference is exact.
    above, below = (equations.residual(flow.with_vector(flow.vector + sign * change)) for sign in (1, -1))
    assert equations.jacobian(flow) @ change == pytest.approx((above - below) / 2, rel=1e-7, abs=1e-5)


class Field:
    """A polynomial in x and y, as a sum of products."""

    def __init__(self, *terms):
        self.terms = terms

    def d(self, nx, ny):
        return Field(*((a.deriv(nx), b.deriv(ny)) for a, b in self.terms))

    def __add__(self, other):
        return Field(*self.terms, *other.terms)

    def __sub__(self, other):
        return self + other * -1

    def __mul__(self, other):
        if isinstance(other, Field):
            return Field(*((a * c, b * d) for a, b in self.terms for c, d in other.terms))
        return Field(*((a * other, b) for a, b in self.terms))

    def on(self, grid):
        return sum(np.outer(b(grid.y.centres), a(grid.x.centres)) for a, b in self.terms)


@pytest.mark.parametrize("eddy_scale", [0, 200])
def test_second_order_on_a_manufactured_solution(eddy_scale):
    s, one = Polynomial([0, 1]), Polynomial([1])
    bump = s * (1 - s)
    psi, theta = Field((800 * bump**2 * (1 + s), bump**2)), Field((1 - s, one), (2 * bump, bump * (2 - s)))
    eddy = Field((eddy_scale * bump**2, bump**2 * (1 + s)))
    u, v, omega = psi.d(0, 1), psi.d(1, 0) * -1, (psi.d(2, 0) + psi.d(0, 2)) * -1
    viscosity, diffusivity = eddy + Field((0.71 * one, one)), eddy * (1 / TURBULENT_PRANDTL) + Field((one, one))
    xx, xy, yy = viscosity * u.d(1, 0) * 2, viscosity * (u.d(0, 1) + v.d(1, 0)), viscosity * v.d(0, 1) * 2
    vorticity_rate = (
        (xy.d(1, 0) + yy.d(0, 1)).d(1, 0) - (xx.d(1, 0) + xy.d(0, 1)).d(0, 1) - u * omega.d(1, 0) - v * omega.d(0, 1)
    )
    vorticity_rate = vorticity_rate + (theta.d(1, 0) * np.sin(np.pi / 3) - theta.d(0, 1) * 0.5) * 710
    heat = (
        (diffusivity * theta.d(1, 0)).d(1, 0)
        + (diffusivity * theta.d(0, 1)).d(0, 1)
        - u * theta.d(1, 0)
        - v * theta.d(0, 1)
    )

    class Forced(Equations):
        def residual(self, flow):
            return (
                super().residual(flow) - np.stack([vorticity_rate.on(self.grid), heat.on(self.grid)], axis=-1).ravel()
            )

    errors = []
    for cells in (32, 64):
        rest = at_rest(cells, 1e3, 60, linear=True, height=1.0)
        grid = rest.grid
        start = replace(rest, psi=psi.on(grid), turbulence=Turbulence(*[eddy.on(grid)] * 3))
        flow = Newton(Forced(grid, True)).solve(start)
        errors.append([grid.mean((flow.psi - psi.on(grid)) ** 2), grid.mean((flow.theta - theta.on(grid)) ** 2)])
    assert np.log2(np.divide(*errors)) / 2 == pytest.approx([2, 2], abs=0.1)


def test_march_is_second_order_in_time():
    states = []
    for steps in (200, 400, 800):
        march = March(at_rest(16, 1e4))
        march.take_steps(400, 5e-5)  # the same history for each
        march.take_steps(steps, 0.05 / steps)
        states.append(march.flow.psi)
    assert np.log2(abs(states[0] - states[1]).max() / abs(states[1] - states[2]).max()) == pytest.approx(2, abs=0.2)


def test_fipys_march_follows_the_compiled_one_to_second_order():
    start = steady(at_rest(12, 1e3))
    start = replace(start, physics=Physics(1e4, 0.71, 90))
    exact, errors = March(start), []
    exact.take_steps(2000, 2e-5)
    for step in (0.2, 0.1):
        march = bdf2.March(start, newton.Newton(start), step)
        march.run(0.04)
        errors.append(abs(march.flow.psi - exact.flow.psi).max() / abs(exact.flow.psi).max())
    assert errors[1] < 0.005 and errors[0] / errors[1] > 3


@pytest.mark.parametrize(("rayleigh", "stable"), [(2400, True), (2800, False)])
def test_rest_heated_from_below_loses_stability_at_the_known_onset(rayleigh, stable):
    # A square with adiabatic sides starts to roll at Ra 2585 (Gelfgat 1999, J. Comput. Phys. 156:300).
    assert (decay_rate(at_rest(24, rayleigh, 0, height=1.0)) > 0) == stable


@pytest.mark.parametrize("cells", [15, 30, 31])
def test_march_factors_at_every_step_size(cells):
    march = March(at_rest(cells, 0))
    for step in np.geomspace(1e-8, 1e-1, 60):
        assert march.take_steps(1, step)[0] == pytest.approx(1)


def test_the_march_is_stable_at_its_own_step_on_a_coarse_grid():
    # The square is steady up to Ra 1.82e8 (Le Quéré and Behnia 1998), and this grid's cell Péclet number is high.
    plan = Plan(Physics(1e7, 0.71, 90), 1, "draft")
    rest = registry.create(plan, Controls()).at_rest(0, fixed_lids=False)
    assert decay_rate(first_steady_state(rest, plan, Newton(Equations.of(rest)))) > 0


def test_the_march_adds_no_instability_of_its_own():
    # At cell Péclet numbers near 10, a plain linear extrapolation makes this roll look unstable.
    plan = Plan(Physics(1.5e5, 0.2, 7), 1.165)
    rest = registry.create(plan, Controls()).at_rest(2, fixed_lids=True)
    roll = first_steady_state(rest, plan, Newton(Equations.of(rest)))
    assert decay_rate(roll) > 0.03
