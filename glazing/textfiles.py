"""Reading users' text files, whatever saved them."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from glazing.basics import InputError

MAX_FILE_BYTES = 50_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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
    """Cyrillic if the high bytes come in words, or sit in build-ups; Western otherwise."""
    # Neither has words with signs inside; East Asian code pages and damaged UTF-8 do.
    if re.search(
        rb"[\xc0-\xff][\x81-\x84\x86-\x90\xa1-\xa7\xa9\xac\xaf\xb1-\xb7\xbc-\xbe]|[\xb1\xb3-\xb7\xbc-\xbe][\x80-\xff]",
        data,
    ):
        raise UnicodeError("it is not UTF-8, and its code page is unclear")
    cyrillic = re.search(rb"[\xc0-\xff]{3}|\d[\xcc\xca\xc8]\d?[-/\xf5x,;\r\n]|-[\xca\xc8]\d|\d\xf5\d|[\d-]\xc0r", data)
    return "cp1251" if cyrillic else "cp1252"


def decode(data: bytes, place: object, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if one had to be assumed."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if marked is None and b"\0" in data[:200]:
        marked = "utf-16-be" if data[0:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    assumed = None
    try:
        try:
            text = data.decode(marked or "utf-8")
        except UnicodeDecodeError:
            if marked:
                raise
            text = data.decode(assumed := _code_page(data))
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{place}: cannot be read as text ({error}); save it as UTF-8") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if re.search("[\0-\x08]", text):
        raise InputError(f"{place}: this is not a text file")
    return text, assumed


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)[0]


def parse_number(text: object, what: str) -> float:
    """A number in a machine-written file, where a comma can only be the decimal mark."""
    written = str(text).strip().replace(",", ".").replace("−", "-")
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", written):
        raise InputError(f"{what} is {text!r}, which is not a number")
    return float(written)
