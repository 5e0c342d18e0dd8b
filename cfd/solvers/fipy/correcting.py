"""A solver for FiPy that leaves the linear algebra to its caller."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from cfd.numerics.fipy_setup import fipy
from glazing import Array


class CorrectingSolver(fipy.LinearLUSolver):
    """Hands FiPy's matrix and residual to a function, which returns the change of the unknowns."""

    def __init__(self, correction: Callable[[Any, Array], Array]) -> None:
        super().__init__()
        self._correction = correction

    def _solve_(self, matrix: Any, values: Array, known: Array) -> Array:
        values += self._correction(matrix, known - matrix @ values)
        return values
