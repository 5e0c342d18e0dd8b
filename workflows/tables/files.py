"""Writing files so that no reader ever sees half a file."""

from __future__ import annotations

import hashlib
import os
import re
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

MANIFEST = "results.json"
#: The keys under which the manifest names the files of a case, each with its folder.
CASE_FILES = {"fields": "fields", "snapshot": "fields", "rule_fields": "fields", "hours": "hours"}
#: Beside the report: its methods, their references, and its main table in two forms.
CITABLE_FILES = "methods.txt", "methods.bib", "verdicts.md", "verdicts.tex"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, which takes the place of `path` once it is written in full."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        yield temporary
        os.replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="")


def write_if_changed(path: Path, content: str | bytes) -> None:
    """Write a file, unless it has this content already."""
    data = content.encode() if isinstance(content, str) else content
    if not path.is_file() or path.read_bytes() != data:
        with replacing(path) as temporary:
            temporary.write_bytes(data)


def checksum(path: Path) -> int:
    return zlib.crc32(path.read_bytes())


def file_stem(text: str) -> str:
    """Return a safe file name for any text. Different texts get different names, also where letter case is ignored."""
    stem = re.sub(r"[^a-z0-9._-]+", "_", text.lower()).strip("._-")[:60]
    return stem if stem == text else f"{stem}-{hashlib.sha256(text.encode()).hexdigest()[:6]}".lstrip("-")
