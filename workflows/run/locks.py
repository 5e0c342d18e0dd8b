"""Locks between processes. The system drops one when its holder dies, however it dies."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import IO


def lock(path: Path, waiting: str, say: Callable[[str], None]) -> IO[str]:
    """Return an open file that holds the lock, until it is closed. `waiting` is said if another process has it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("a")
    try:
        import fcntl  # Unlike the portable libraries' locks, this one passes to a child process.

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(waiting)
            fcntl.flock(file, fcntl.LOCK_EX)
    except (OSError, ImportError) as error:
        cause = getattr(error, "strerror", "this system has no flock")
        say(f"Warning: {path} cannot be locked ({cause}). Going on; do not start a second run beside this one.")
    return file
