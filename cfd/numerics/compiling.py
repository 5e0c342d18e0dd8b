"""How the inner loops are compiled, and where the compiled code is kept.

Numba renews a cached function only when its own file changes, so compiled functions that call each other share a file,
or name the other files that they are built from.
"""

import hashlib
import os
import platform
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numpy.typing import NDArray

from cfd.numerics.caches import compiled_code_home

_CONFIG: Any = numba.config
#: Compiled loops are handed all their arrays. Code to allocate and to count references is slow to compile, and would
#: make threads wait for each other.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
Indices = NDArray[np.intp]
Single = NDArray[np.float32]


def processor_features() -> str:
    """Return the instruction sets that Numba compiles for."""
    if (given := _CONFIG.CPU_FEATURES) is not None:
        return str(given)
    try:
        return str(binding.get_host_cpu_features().flatten())
    except RuntimeError:
        return ""


def compiler(built_from: Sequence[Path] = (), **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Return a decorator like `njit`, with a cache for each kind of processor and each version of these files."""
    processor = platform.machine(), _CONFIG.CPU_NAME or binding.get_host_cpu_name(), processor_features()
    name = hashlib.sha256(repr(processor).encode() + b"".join(file.read_bytes() for file in built_from))
    folder = compiled_code_home() / name.hexdigest()[:16]

    def decorate(function: Callable[..., Any]) -> Any:
        # Numba reads the setting as it decorates. A notebook's own functions must not inherit it.
        usual = _CONFIG.CACHE_DIR
        _CONFIG.CACHE_DIR = os.fspath(folder)
        try:
            return numba.njit(cache=True, **_OPTIONS, **options)(function)
        finally:
            _CONFIG.CACHE_DIR = usual

    return decorate


def inner_compiler(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Return `njit` for functions that only compiled ones call. Wrappers for Python would slow the compiling."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS | options)  # type: ignore[call-overload]


# No "nnan" or "ninf": a run that blows up must show it.
_FAST = {"contract", "reassoc", "arcp", "nsz"}
compiled, inner = compiler(fastmath=_FAST), inner_compiler(fastmath=_FAST)
