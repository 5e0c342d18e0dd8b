"""What a long run must survive: a reader that goes away, a closed terminal, and a home that cannot be written."""

from __future__ import annotations

import os
import signal
import sys
from pathlib import Path
from typing import Any, TextIO

from cfd.numerics.caches import cache_home, is_writable


class _QuietOnBrokenPipe:
    """A stream that falls silent once nobody reads it, as after `| head -1`."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def prepare() -> None:
    sys.stdout, sys.stderr = _QuietOnBrokenPipe(sys.stdout), _QuietOnBrokenPipe(sys.stderr)
    stops = [signal.SIGINT, signal.SIGTERM]
    # Under nohup a closed terminal is ignored, as the user asked. Windows has no such signal.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        stops.append(signal.SIGHUP)
    for stop in stops:
        signal.signal(stop, signal.default_int_handler)
    cache = cache_home()
    settings = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    if not is_writable(Path(settings).absolute() if settings[0] != "~" else Path(os.devnull)):
        os.environ.setdefault("MPLCONFIGDIR", str(cache / "matplotlib"))
