"""FiPy, set to SciPy's solvers. Otherwise they would depend on what else is installed."""

import os

os.environ["FIPY_SOLVERS"] = "scipy"

import fipy

__all__ = ["fipy"]
