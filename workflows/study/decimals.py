"""Decimal points, decimal commas and thousands marks in a table's numbers."""

from __future__ import annotations

import re
from functools import lru_cache

from glazing import InputError

_NUMBER = re.compile(r"[-+]?[\d.,]*(?:[eE][-+]?\d+)?")
#: 1,200 or 1.200: a thousands mark or a decimal one?
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
#: The only column whose values commonly run to thousands.
LARGE_COLUMN = "rayleigh"


class Exact(str):
    """A number with its unit, from a workbook's cell. Its point is surely a decimal point."""


def _split_unit(cell: str) -> tuple[str, str]:
    number = _NUMBER.match(cell)
    assert number is not None
    return number[0], cell[number.end() :]


def proven_mark(cells: list[str], delimiter: str) -> str | None:
    """Return the decimal mark that the table's own numbers show, else the one that its delimiter implies."""
    marks = set()
    for number, _ in map(_split_unit, set(cells)):
        separators = re.findall("[.,]", number)
        if separators and not _EITHER.fullmatch(number):
            marks.add(separators[-1] if separators.count(separators[-1]) == 1 else ".,"[separators[-1] == "."])
    if not marks and delimiter == "," and not any("," in cell for cell in cells):
        return "."
    return marks.pop() if len(marks) == 1 else None


@lru_cache(maxsize=8192)
def plain_number(cell: str, column: str, stated: str | None, proven: str | None) -> str:
    """Return a cell's number with a decimal point and no thousands mark. `stated` is `decimal_mark`."""
    number, unit = _split_unit(cell)
    if _EITHER.fullmatch(number):
        mark = stated or proven
        # People mix the two marks in one table, so another column's does not prove that 1,253 is a thousand.
        if mark is None or (mark not in number and not stated and column != LARGE_COLUMN):
            raise InputError(
                f"{number!r} could be {number.replace(',', '.')} or {re.sub('[.,]', '', number)}; set decimal_mark in"
                " the study"
            )
        return (number.replace(",", ".") if mark in number else re.sub("[.,]", "", number)) + unit
    if grouped := re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", number):
        number = number.replace(grouped[1], "")
    return number.replace(",", ".") + unit
