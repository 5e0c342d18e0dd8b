"""Reading the files in a zip, within a limit that its own headers cannot talk their way round."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from glazing.basics import InputError
from glazing.readers.text import MAX_FILE_BYTES

MOST_MEMBERS = 2_000


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK")


def members(data: bytes, path: Path, is_wanted: Callable[[str], bool]) -> dict[str, bytes]:
    """Return the wanted files by their names without folders, in lower case."""
    found, room = {}, MAX_FILE_BYTES
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if len(archive.infolist()) > MOST_MEMBERS:
                raise InputError(f"{path}: the archive holds more than the limit of {MOST_MEMBERS:,} files")
            for member in archive.infolist():
                name = PurePosixPath(member.filename.replace("\\", "/")).name.lower()
                # macOS adds a hidden twin of each file.
                if is_wanted(name) and not name.startswith("._") and not member.is_dir():
                    if name in found:
                        raise InputError(f"{path}: the archive holds {name} twice")
                    if (room := room - member.file_size) < 0:
                        raise InputError(f"{path}: unpacked, it is over the limit of {MAX_FILE_BYTES // 10**6} MB")
                    with archive.open(member) as file:
                        found[name] = file.read(member.file_size + 1)
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        NotImplementedError,
        RuntimeError,
        OSError,
        UnicodeError,
    ) as error:
        raise InputError(f"{path}: cannot be read as a zip archive ({error})") from None
    return found
