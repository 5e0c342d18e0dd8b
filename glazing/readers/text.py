"""Reading users' text files, whatever saved them."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from glazing.basics import InputError

MAX_FILE_BYTES = 50_000_000
#: From a # to the end of its line, where no quote before it could make it text.
HASH_COMMENTS = rb"(?<![^\r\n])(?:[ -!$-&(-~\t]*[ \t])?#[^\r\n]*"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def in_file(path: Path, error: InputError) -> InputError:
    """Return an error with its file's name before it, and before its line if it has one."""
    return InputError(f"{path}{',' if str(error).startswith('line') else ':'} {error}")


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise error if isinstance(error, InputError) else InputError(f"{str(path)!r} is not a file name") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def _code_page(data: bytes) -> str:
    """Guess the code page: Cyrillic if the high bytes come in words or sit in build-ups, and else Western."""
    # Neither has words with signs inside; East Asian code pages and damaged UTF-8 do.
    if re.search(
        rb"[\xc0-\xff][\x81-\x84\x86-\x90\xa1-\xa7\xa9\xac\xaf\xb1-\xb7\xbc-\xbe]|[\xb1\xb3-\xb7\xbc-\xbe][\x80-\xff]",
        data,
    ):
        raise UnicodeError("it is not UTF-8, and its code page is unclear")
    cyrillic = re.search(rb"[\xc0-\xff]{3}|\d[\xcc\xca\xc8]\d?[-/\xf5x,;\r\n]|-[\xca\xc8]\d|\d\xf5\d|[\d-]\xc0r", data)
    return "cp1251" if cyrillic else "cp1252"


def _unicode_form(data: bytes) -> str | None:
    """Return the Unicode encoding that a byte-order mark, or UTF-16's zero bytes, give away."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:200]
    if marked is None and start.count(0) > len(start) / 8:
        return "utf-16-be" if start[0::2].count(0) > start[1::2].count(0) else "utf-16-le"
    return marked


def _decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    marked = _unicode_form(data)
    try:
        # Text in a code page is almost never valid UTF-8, so a study may mix the two.
        return data.decode(marked or "utf-8"), None
    except UnicodeDecodeError:
        if marked:
            raise
    assumed = None if encoding else _code_page(data)
    return data.decode(encoding or assumed or ""), assumed


def decode(data: bytes, path: Path, encoding: str | None, notes: list[str], comments: bytes | None = None) -> str:
    """Return the text, with plain line ends. Every reader goes through this.

    `encoding` is the code page of text that is not Unicode; if one has to be assumed, `notes` says so.
    What the pattern `comments` matches is never used, so its bytes may be anything.
    """
    if comments and _unicode_form(data) in (None, "utf-8-sig") and not _is_clean_utf8(data):
        data = re.sub(comments, lambda comment: re.sub(rb"[^\t\n\r -~]", b"?", comment[0]), data)
    try:
        text, assumed = _decode(data, encoding)
    except LookupError:
        raise InputError(f"{path}: the encoding {encoding!r} is unknown; write one as cp1250 or gbk") from None
    except UnicodeError as error:
        raise InputError(f"{path}: cannot be read as text ({error}); save it as UTF-8, or set encoding") from None
    if assumed:
        notes.append(f"{path.name} is not UTF-8 and was read as {assumed}; if its text looks wrong, set encoding")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if re.search("[\0-\x08]", text):
        raise InputError(f"{path}: this is not a text file")
    return text


def _is_clean_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return not re.search(rb"[\0-\x08\x0b\x0c\x0e-\x1f\x7f]", data)


def read_text(path: Path, encoding: str | None, notes: list[str], comments: bytes | None = None) -> str:
    return decode(read_bytes(path), path, encoding, notes, comments)


def parse_number(text: object, what: str) -> float:
    """Return a number in a machine-written file, where a comma can only be the decimal mark."""
    written = str(text).strip().replace(",", ".").replace("−", "-")
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?", written):
        raise InputError(f"{what} is {text!r}, which is not a number")
    return float(written.lower().replace("d", "e"))
