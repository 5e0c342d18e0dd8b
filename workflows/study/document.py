"""YAML as text: every scalar stays as typed, so that `no` and `010` survive until their key gives them a type."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from glazing import InputError

MAX_DEPTH = 20
#: Values in a document, counting every use of an alias.
MAX_NODES = 5_000_000
NULLS = ("", "~", "null", "Null", "NULL")


class Entry(dict[str, Any]):
    """A mapping that knows where it stands in its file."""

    place = ""


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1


def _mapping(items: list[Any], place: str) -> Entry:
    entry, merged = Entry(), Entry()
    entry.place = place
    for key, value in zip(items[::2], items[1::2], strict=True):
        if not isinstance(key, str):
            raise InputError(f"{place}: a key must be plain text")
        if key == "<<":
            for other in reversed(value if isinstance(value, list) else [value]):
                if not isinstance(other, dict):
                    raise InputError(f"{place}: only mappings can be merged with <<")
                merged.update(other)
        elif key in entry:
            raise InputError(f"{place}: the key {key!r} is given twice")
        else:
            entry[key] = value
    entry.update({key: value for key, value in merged.items() if key not in entry})
    return entry


class Commented(str):
    """Unquoted text that a comment follows on its line. The # may have been meant as part of it."""

    comment = ""


class _Node(NamedTuple):
    value: Any
    #: The values within it, counting every use of an alias; and how deep they are nested.
    size: int = 1
    depth: int = 0


class _Composer:
    """Builds a document from the parser's events, so that no depth and no alias can exhaust memory."""

    def __init__(self, text: str, path: Path | str) -> None:
        self.documents: list[Any] = []
        self._path = path
        self._lines = text.split("\n") if "#" in text else []
        self._anchors: dict[str, _Node] = {}
        #: For each collection that is still open: the event that started it, and its items so far.
        self._open: list[tuple[yaml.CollectionStartEvent, list[_Node]]] = []
        self._size = 0

    def _scalar(self, event: yaml.ScalarEvent) -> Any:
        if event.style:
            return event.value
        if event.value in NULLS:
            return None
        end = event.end_mark
        rest = self._lines[end.line][end.column :].strip() if end and end.line < len(self._lines) else ""
        if not rest.startswith("#"):
            return event.value
        text = Commented(event.value)
        text.comment = rest
        return text

    def _close(self) -> tuple[_Node, str | None]:
        start, items = self._open.pop()
        values = [item.value for item in items]
        is_mapping = isinstance(start, yaml.MappingStartEvent)
        value = _mapping(values, f"{self._path}, line {_line(start)}") if is_mapping else values
        depth = 1 + max((item.depth for item in items), default=0)
        return _Node(value, 1 + sum(item.size for item in items), depth), start.anchor

    def _require_limits(self, event: yaml.Event, depth: int) -> None:
        if self._size > MAX_NODES or depth + len(self._open) > MAX_DEPTH:
            is_large = self._size > MAX_NODES
            limit = f"holds more than {MAX_NODES:,} values" if is_large else f"is nested over {MAX_DEPTH} deep"
            raise InputError(f"{self._path}, line {_line(event)}: the file {limit}, counting aliases")

    def take(self, event: yaml.Event) -> None:
        if isinstance(event, yaml.CollectionStartEvent):
            self._open.append((event, []))
            self._require_limits(event, 0)
            return
        if isinstance(event, yaml.ScalarEvent):
            node = _Node(self._scalar(event))
            anchor = event.anchor
        elif isinstance(event, yaml.CollectionEndEvent):
            node, anchor = self._close()
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(f"{self._path}, line {_line(event)}: *{event.anchor} is not defined above")
            node = self._anchors[event.anchor]
            anchor = None
        else:
            return
        self._size += node.size if isinstance(event, yaml.AliasEvent) else 1
        self._require_limits(event, node.depth)
        if anchor:
            self._anchors[anchor] = node
        if self._open:
            self._open[-1][1].append(node)
        elif node.value is not None:
            self.documents.append(node.value)


def _hint(text: str) -> str:
    if "\n\t" in text:
        return "; indent with spaces, not tabs"
    if re.search("(^ *|[:-])\u00a0", text, re.MULTILINE):
        return "; it has a no-break space, as pasted text often does, where a plain one is needed"
    return (
        "; a # after a space starts a comment, so quote the text that holds it"
        if re.search(r"\w #\d.*[]}]", text)
        else ""
    )


def parse_yaml(text: str, path: Path | str) -> Any:
    """Return a YAML document as nested `Entry`, list, str and None."""
    composer = _Composer(text, path)
    try:
        for event in yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
            composer.take(event)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        problem = f"{error.problem} {error.context or ''}".rstrip()
        raise InputError(f"{path}{line}: not valid YAML: {problem}{_hint(text)}") from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(f"{path}: not valid YAML: {error}") from None
    if len(composer.documents) > 1:
        raise InputError(f"{path}: holds {len(composer.documents)} YAML documents, but a study is one")
    return composer.documents[0] if composer.documents else None
