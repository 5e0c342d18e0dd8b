"""The compiled solvers against NumPy's and against an exact solution."""

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

from cfd.numerics.frontal import Factors
from cfd.numerics.grid import Axis
from cfd.solvers.rans.line_sweeps import relax


@given(st.integers(1, 90), st.sets(st.integers(-40, 40), max_size=8), st.floats(0, 0.9), st.integers(0, 99))
def test_frontal_factors_solve_any_dominant_banded_matrix(size, offsets, sparsity, seed):
    random, offsets = np.random.default_rng(seed), [0, *(offsets - {0})]
    data = random.uniform(-1, 1, (len(offsets), size)) * (random.random((len(offsets), size)) > sparsity)
    data[0] = random.choice([-10, 10], size)
    matrix, values = sp.dia_array((data, offsets), shape=(size, size)), random.normal(size=size)
    assert Factors(matrix).solve(values) == pytest.approx(np.linalg.solve(matrix.toarray(), values), abs=1e-6)


def test_a_singular_matrix_gives_no_finite_solution():
    assert not np.isfinite(Factors(sp.dia_array(np.ones((2, 2)))).solve(np.array([1.0, 2.0]))).any()


def test_line_sweeps_reach_a_manufactured_solution_and_stay_positive():
    x, y = Axis(np.linspace(0, 1, 33)), Axis(np.linspace(0, 1, 41))
    (sin_x, cos_x), (sin_y, cos_y) = ((np.sin(np.pi * a.centres), np.cos(np.pi * a.centres)) for a in (x, y))
    exact = np.outer(sin_y, sin_x)
    # ψ = 3 y + 2 x, so u = 3 and v = -2.
    source = (2 * np.pi**2 + 30) * exact + np.pi * (3 * np.outer(sin_y, cos_x) - 2 * np.outer(cos_y, sin_x))
    psi, field = np.add.outer(3 * y.faces, 2 * x.faces), np.zeros((y.n + 2, x.n + 2))
    for _ in range(150):
        relax(field, psi, np.ones_like(field), np.full_like(exact, 30), source, x.stencil, y.stencil)
    assert field[1:-1, 1:-1] == pytest.approx(exact, abs=4e-3)
    relax(field, 1e4 * psi, np.ones_like(field), 0 * exact, 0 * exact, x.stencil, y.stencil)
    assert field.min() >= 0
