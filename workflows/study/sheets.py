"""Tables as spreadsheets save them, CSV or xlsx, read into entries like those of a study file."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from glazing import InputError, parse_build_up
from glazing.readers.text import decode, read_bytes
from glazing.readers.units import is_bare
from workflows.study import decimals
from workflows.study.document import Entry
from workflows.study.keys import Keys, unknown_key
from workflows.study.parts import GAS
from workflows.study.sweeps import MAX_CASES

MAX_COLUMNS, TITLE_LINES = 200, 50
#: For people to read. Any other unknown column could be a misspelt key, and is refused.
REMARK_COLUMNS = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
#: How R and pandas write an empty cell.
MISSING = ("NA", "NaN", "nan", "<NA>")
_THOUSANDS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?![\d/]))")
Rows = list[tuple[int, list[str | float]]]


def _column_name(cell: str | float) -> str:
    return re.sub(r"[\s\-()\[\]/°]+", "_", str(cell).strip().lstrip("#").lower()).strip("_")


def _header_score(cells: list[str | float], known: set[str]) -> int:
    return sum(_column_name(cell) in known for cell in cells[:MAX_COLUMNS])


def _csv_rows(text: str, path: Path, known: set[str]) -> tuple[Rows, str]:
    def split(source: str, delimiter: str, strict: bool) -> Iterator[tuple[int, list[str | float]]]:
        reader = csv.reader(io.StringIO(source), delimiter=delimiter, skipinitialspace=True, strict=strict)
        try:
            for cells in reader:
                yield reader.line_num, list(cells)
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: not valid CSV: {error}") from None

    top = "\n".join(text.split("\n", TITLE_LINES)[:TITLE_LINES])
    delimiter = max(",;\t|", key=lambda d: max((_header_score(c, known) for _, c in split(top, d, False)), default=0))
    # Spaces after a closing quote are harmless; a quote left open would swallow the rows after it.
    return list(split(re.sub(r'" +(?=[,;\t|\n]|$)', '"', text), delimiter, True)), delimiter


def _xlsx_rows(data: bytes, path: Path, known: set[str], worded: set[str]) -> Rows:
    from workflows.study.workbooks import read_workbook

    sheets = read_workbook(data, path)
    tables = [sheet for sheet in sheets if any(_header_score(row, known) > 1 for row in sheet.texts(TITLE_LINES))]
    if len(tables) > 1:
        first, second = tables[0].title, tables[1].title
        raise InputError(f"{path}: sheets {first!r} and {second!r} both hold a table; keep one in each file")
    sheet = (tables or sheets)[0]
    top = sheet.texts(TITLE_LINES)
    header = max(range(len(top)), key=lambda row: _header_score(top[row], known), default=0)
    names = [_column_name(cell) for cell in top[header]] if top else []
    plain = {"", *worded, *REMARK_COLUMNS}
    return sheet.rows(header, [None if name in plain else name for name in names], path)


def _is_split_build_up(left: str, right: str) -> bool:
    try:
        return bool(re.search(r"\d$", left) and re.match(r"\d{1,3}(?!\d)", right) and parse_build_up(f"{left},{right}"))
    except InputError:
        return False


def _require_whole_numbers(cells: list[str | float], names: list[str], worded: set[str], place: str) -> None:
    """Refuse a row in which an unquoted decimal comma has split a number, and moved the rest one column on."""
    is_long = len(cells) > len(names)
    if not is_long and not any(name in REMARK_COLUMNS for name in names):
        return
    texts = [str(cell).strip() for cell in cells[: len(names)]]
    spilt = [column for column, text in enumerate(texts) if names[column] in REMARK_COLUMNS and re.match(r"-?\d", text)]
    for column, (left, right) in enumerate(itertools.pairwise(texts)):
        is_shifted = is_long or column + 1 in spilt
        if names[column] == "build_up":
            # A number that has been pushed on as far as the remarks shows the shift too.
            is_pushed = any(later > column and is_bare(texts[later]) for later in spilt)
            is_split = (is_shifted or is_pushed) and _is_split_build_up(left, right)
        else:
            plain = {"", decimals.LARGE_COLUMN, "seed", *worded, *REMARK_COLUMNS} - {"gas"}
            is_split = (
                is_shifted and names[column] not in plain and bool(re.fullmatch(r"[^.]*\d", left)) and right.isdigit()
            )
        if is_split:
            sign = "the row has more cells than the header" if is_long else f"{texts[spilt[-1]]} stands as a remark"
            raise InputError(f"{place}: {sign}. If {left},{right} is one value, quote it or write {left}.{right}")


def _name_index_column(names: list[str], body: Rows) -> list[str]:
    """Name the unnamed first column in which pandas and R write their row numbers."""
    numbered = all(
        re.fullmatch(r"\d+", f"{cells[0]:g}" if not isinstance(cells[0], str) else cells[0].strip())
        for _, cells in body
    )
    return [REMARK_COLUMNS[0], *names[1:]] if numbered and names[0] in ("", "unnamed:_0") else names


def _entries(
    rows: Rows, names: list[str], worded: set[str], path: Path, delimiter: str, mark: str | None
) -> list[Entry]:
    entries, numbers = [], []
    for line, cells in rows:
        entry = Entry()
        entry.place = f"{path}, line {line}"
        if delimiter == ",":
            _require_whole_numbers(cells, names, worded, entry.place)
        texts = [" ".join(cell.split()) if type(cell) is str else cell for cell in cells]
        if any(cell != "" for column, cell in enumerate(texts) if column >= len(names) or not names[column]):
            hint = "; quote a number that has a decimal comma" if delimiter == "," else ""
            raise InputError(f"{entry.place}: a value stands under no column name{hint}")
        for name, cell in zip(names, texts, strict=False):
            if cell == "" or name in REMARK_COLUMNS or (cell in MISSING and name != "id"):
                continue
            if not isinstance(cell, str):
                entry[name] = f"{cell:.15g}"
            elif name in worded or isinstance(cell, decimals.Exact):
                entry[name] = cell
            else:
                entry[name] = _THOUSANDS.sub("", cell).replace("−", "-")
                numbers.append((entry, name))
        if str(entry.get("id")).lower() in ("total", "sum", "average"):
            raise InputError(
                f"{entry.place}: {entry['id']!r} looks like a row of totals; delete it, or give it another id"
            )
        if entry:
            entries.append(entry)
    marked = [(entry, name) for entry, name in numbers if "." in entry[name] or "," in entry[name]]
    proven = decimals.proven_mark([entry[name] for entry, name in marked], delimiter)
    for entry, name in marked:
        try:
            entry[name] = decimals.plain_number(entry[name], name, mark, proven)
        except InputError as error:
            raise InputError(f"{entry.place}: {name}: {error}") from None
    return entries


def read_table(
    path: Path, kind: type[Keys], notes: list[str], encoding: str | None = None, decimal_mark: str | None = None
) -> list[Entry]:
    """Return an entry for each row below a table's header, without its empty cells."""
    data = read_bytes(path)
    keys = list(kind.KEYS)
    known = set(keys)
    worded = {name for name, item in kind.KEYS.items() if item.value.form in ("text", "flag") or item.value is GAS}
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: an old .xls workbook; save it as xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        rows = _xlsx_rows(data, path, known, worded)
        delimiter = ""
    else:
        rows, delimiter = _csv_rows(decode(data, path, encoding, notes), path, known)
    top = max(range(min(len(rows), TITLE_LINES)), key=lambda row: _header_score(rows[row][1], known), default=None)
    if top is None or not _header_score(rows[top][1], known):
        raise InputError(f"{path}: no header row with column names such as {', '.join(keys[:3])}")
    line, header = rows[top]
    body = [(number, cells) for number, cells in rows[top + 1 :] if any(str(cell).strip() for cell in cells)]
    names = _name_index_column([_column_name(cell) for cell in header], body)
    for name in (name for name in names if name and name not in REMARK_COLUMNS):
        if name not in known or names.count(name) > 1:
            cause = f"the column {name!r} is given twice" if name in known else unknown_key(name, keys)
            raise InputError(f"{path}, line {line}: {cause}")
    if not 0 < len(body) <= MAX_CASES:
        raise InputError(f"{path}: {len(body):,} rows below the header, but a table needs 1 to {MAX_CASES:,}")
    return _entries(body, names, worded, path, delimiter, decimal_mark)
