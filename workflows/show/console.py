"""Text for the terminal."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def safe(text: str) -> str:
    """Return a user's text without the control characters that could steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def number(value: Any, form: str = ".4g") -> str:
    return "-" if value is None else format(value, form)


def duration(seconds: float) -> str:
    return f"{seconds / 60:.0f} min" if seconds > 90 else f"{seconds:.0f} s"


def is_reworded(sentence: str, before: str) -> bool:
    """Return whether a sentence differs from the one before in more than its numbers."""
    return re.sub(r"\d+", "", sentence) != re.sub(r"\d+", "", before)


def table_lines(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the lines of a table, from its columns by their headings."""
    cells = [[heading, *column] for heading, column in columns.items()]
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in cells]
    return [safe("  " + "  ".join(line).rstrip()) for line in zip(*padded, strict=True)]


def say(text: str) -> None:
    """Print a message beside the answer, to the standard error."""
    print(safe(text), file=sys.stderr, flush=True)


def count(number: float, noun: str, plural: str = "") -> str:
    """Return a number with its noun, as in `3 windows`."""
    return f"{number:,.0f} {noun if number == 1 else plural or noun + 's'}"


def span(values: Iterable[float], form: str) -> str:
    """Return the range of some values, as in `1.2 to 3.4`."""
    ordered = sorted(values)
    low, high = format(ordered[0], form), format(ordered[-1], form)
    return low if low == high else f"{low} to {high}"


def with_margin(error_pct: float | None, margin_pct: float | None) -> str:
    """Return an error and its margin, as in `+1.3 ± 2.0`."""
    return "-" if error_pct is None else f"{error_pct:+z.1f} ± {'?' if margin_pct is None else f'{margin_pct:.1f}'}"


def with_reason(text: str, reason: str | None) -> str:
    """Return a sentence, and its reason as a second one if there is any."""
    return f"{text}." + (f" {reason[0].upper()}{reason[1:]}." if reason else "")


def describe_evidence(evidence: str | None, model_error_pct: float | None) -> str:
    return f"{evidence}, model error " + ("unknown" if model_error_pct is None else f"up to {model_error_pct:.2g} %")
