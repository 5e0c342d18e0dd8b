"""The settings of a process that is all panebench's own."""

import atexit
import gc
import os

THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


#: What a notebook or a shell may have set otherwise, and the steps cannot work with.
CHILD_SETTINGS = {"MPLBACKEND": "Agg", "FIPY_SOLVERS": "scipy"}


def prepare_process() -> None:
    """Set up a process that is all panebench's own. Call it before NumPy is imported."""
    # The matrices are too small for threads to pay.
    for name in THREAD_SETTINGS:
        os.environ.setdefault(name, "1")
    os.environ.update(CHILD_SETTINGS)
    # Imports and tables make millions of lasting objects, which the default threshold scans again and again.
    gc.set_threshold(2_000_000)
    # The last collection, as Python exits, would take longer than a steady cavity.
    atexit.register(gc.freeze)
