"""A cache folder that can be written, also where the home folder and the installation cannot."""

from __future__ import annotations

import os
import stat
import tempfile
from contextlib import suppress
from pathlib import Path


def is_writable(folder: Path, mode: int = 0o700) -> bool:
    """Return whether a file can be written in this folder, which is made if need be."""
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True, mode=mode)
        with tempfile.TemporaryFile(dir=folder):
            return True
    return False


def cache_home() -> Path:
    """Return a writable cache folder. If the usual one fails, set XDG_CACHE_HOME, which child processes follow."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    if usual.is_absolute() and is_writable(usual):
        return usual
    user = getattr(os, "getuid", lambda: -1)()
    folder = Path(tempfile.gettempdir()) / f"panebench-cache-{user}"
    # Compiled code is loaded from here, so no one else may have made it or be able to write to it.
    if not (
        is_writable(folder) and (status := folder.lstat()).st_uid == user and status.st_mode == stat.S_IFDIR | 0o700
    ):
        folder = Path(tempfile.mkdtemp(prefix="panebench-cache-"))
    os.environ["XDG_CACHE_HOME"] = str(folder)
    return folder


def compiled_code_home() -> Path:
    """Return where compiled code goes: Numba's folder if one is set, else the installation, else the user's cache."""
    given = os.environ.get("NUMBA_CACHE_DIR")
    wanted = Path(given) / "panebench" if given else Path(__file__).parent / "__pycache__" / "compiled"
    return wanted if is_writable(wanted, 0o777) else cache_home() / "panebench" / "compiled"
