"""YAML as text: every scalar stays as typed, so that `no` and `010` survive until their key gives them a type."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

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


def parse_yaml(text: str, path: Path | str) -> Any:
    """Nested `Entry`, list, str and None. It is built from events, so no depth or alias can exhaust memory."""
    anchors: dict[str, tuple[Any, int, int]] = {}
    documents: list[Any] = []
    # For each open collection: its start event, its items, the nodes before it, and its depth so far.
    open_: list[list[Any]] = []
    nodes = 0
    try:
        for event in yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
            depth, before, anchor = 0, nodes, getattr(event, "anchor", None)
            if isinstance(event, yaml.ScalarEvent):
                value: Any = None if not event.style and event.value in NULLS else event.value
                nodes += 1
            elif isinstance(event, yaml.CollectionStartEvent):
                open_.append([event, [], nodes, 0])
                if len(open_) <= MAX_DEPTH:
                    continue
            elif isinstance(event, yaml.CollectionEndEvent):
                start, value, before, depth = open_.pop()
                anchor, depth, nodes = start.anchor, depth + 1, nodes + 1
                if isinstance(event, yaml.MappingEndEvent):
                    value = _mapping(value, f"{path}, line {_line(start)}")
            elif isinstance(event, yaml.AliasEvent):
                if anchor not in anchors:
                    raise InputError(f"{path}, line {_line(event)}: *{anchor} is not defined above")
                (value, size, depth), anchor = anchors[anchor], None
                nodes += size
            else:
                continue
            if nodes > MAX_NODES or depth + len(open_) > MAX_DEPTH:
                limit = (
                    f"holds more than {MAX_NODES:,} values" if nodes > MAX_NODES else f"is nested over {MAX_DEPTH} deep"
                )
                raise InputError(f"{path}, line {_line(event)}: the file {limit}, counting aliases")
            if anchor:
                anchors[anchor] = value, nodes - before, depth
            if open_:
                open_[-1][1].append(value)
                open_[-1][3] = max(open_[-1][3], depth)
            else:
                documents.append(value)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        hint = "; indent with spaces, not tabs" if "\n\t" in text else ""
        if not hint and re.search("(^ *|[:-])\u00a0", text, re.MULTILINE):
            hint = "; it has a no-break space, as pasted text often does, where a plain one is needed"
        raise InputError(
            f"{path}{line}: not valid YAML: {error.problem} {error.context or ''}".rstrip() + hint
        ) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(f"{path}: not valid YAML: {error}") from None
    documents = [document for document in documents if document is not None]
    if len(documents) > 1:
        raise InputError(f"{path}: holds {len(documents)} YAML documents, but a study is one")
    return documents[0] if documents else None
