"""Locks between processes. The system drops one when its holder dies, however it dies."""

from __future__ import annotations

import fcntl
from collections.abc import Callable
from pathlib import Path
from typing import IO


def lock(path: Path, waiting: str, say: Callable[[str], None]) -> IO[str]:
    """Return an open file that holds the lock, until it is closed. `waiting` is said if another process has it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("a")
    try:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(waiting)
            fcntl.flock(file, fcntl.LOCK_EX)
    except OSError as error:
        say(
            f"Warning: {path} cannot be locked ({error.strerror}). Going on; do not start a second run beside this one."
        )
    return file
