"""A cache folder that can be written, also where the home folder and the installation cannot."""

from __future__ import annotations

import os
import stat
import tempfile
from contextlib import suppress
from pathlib import Path


def is_writable(folder: Path) -> bool:
    """It is made if need be."""
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with tempfile.TemporaryFile(dir=folder):
            return True
    return False


def cache_home() -> Path:
    """Sets XDG_CACHE_HOME where the usual place fails. Numba and Snakemake follow it, here and in child processes."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    if usual.is_absolute() and is_writable(usual):
        return usual
    folder = Path(tempfile.gettempdir()) / f"panebench-cache-{os.getuid()}"
    # Compiled code is loaded from here, so no one else may have made it or be able to write to it.
    if not (
        is_writable(folder)
        and (found := folder.lstat()).st_uid == os.getuid()
        and found.st_mode == stat.S_IFDIR | 0o700
    ):
        folder = Path(tempfile.mkdtemp(prefix="panebench-cache-"))
    os.environ["XDG_CACHE_HOME"] = str(folder)
    return folder
