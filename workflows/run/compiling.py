"""Compile a solver's loops once after installation, while the other jobs that need it wait, and say so."""

from __future__ import annotations

import hashlib
import os
import platform
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from pathlib import Path

import cfd
from cfd import Cavity, solve_cavity
from cfd.numerics.caches import cache_home
from workflows.run.locks import lock

#: For each solver, a small case that runs all of its loops. FiPy leans on the compiled solver's.
_FIRST_CASES = {
    "compiled": Cavity(1e4, 1, model="laminar"),
    "fipy": Cavity(1e4, 1, model="laminar"),
    "bowed": Cavity(1e4, 1, model="laminar"),
    "rans": Cavity(1e6, 10, model="rans"),
    "3d": Cavity(1e4, 1, model="3d", span=1),
}


def _installation() -> str:
    """Return a name for this installation, which changes whenever Numba would compile again."""
    numba = find_spec("numba")
    assert numba and numba.origin
    files = [Path(numba.origin), *sorted(Path(cfd.__file__).parent.rglob("*.py"))]
    state = platform.node(), os.environ.get("NUMBA_CACHE_DIR"), [(str(file), file.stat().st_mtime) for file in files]
    return hashlib.sha256(repr(state).encode()).hexdigest()[:16]


def ensure_compiled(solvers: Iterable[str], progress: Callable[[str], None]) -> None:
    folder = cache_home() / "panebench" / "ready" / _installation()
    for case in dict.fromkeys(_FIRST_CASES[name] for name in solvers if name in _FIRST_CASES):
        if (done := folder / case.model).is_file():
            continue
        folder.mkdir(parents=True, exist_ok=True)
        progress(f"Compiling the {case.model} solver. This takes up to half a minute, once after installation.")
        with lock(done.with_suffix(".lock"), f"Waiting for another job to compile the {case.model} solver.", progress):
            if not done.is_file():
                solve_cavity(case, "draft")
                done.touch()
