"""How the inner loops are compiled.

Numba renews a cached function only when its own file changes, so compiled functions that call each other share a file.
"""

import os
from pathlib import Path

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cfd.numerics.caches import cache_home

# Numba turns to the user's cache where the installation cannot be written.
if not os.access(Path(__file__).parent, os.W_OK):
    cache_home()

Indices = NDArray[np.intp]
Single = NDArray[np.float32]

# No "nnan" or "ninf": a run that blows up must show it.
compiled = njit(cache=True, fastmath={"contract", "reassoc", "arcp", "nsz"}, error_model="numpy")
