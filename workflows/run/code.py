"""The code that a job or a step runs, found by its imports; and a hash of it."""

from __future__ import annotations

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGES = ("glazing", "correlations", "cfd", "workflows")


def _file(module: str) -> Path | None:
    path = ROOT.joinpath(*module.split("."))
    places = (path / "__init__.py", path.with_suffix(".py")) if module.split(".")[0] in PACKAGES else ()
    return next((place for place in places if place.is_file()), None)


@cache
def _tree(file: Path) -> ast.Module:
    """Return a module without its docstrings, or what only a type checker reads."""
    tree = ast.parse(file.read_bytes())
    tree.body = [node for node in tree.body if getattr(getattr(node, "test", None), "id", "") != "TYPE_CHECKING"]
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node, False) is not None:
            node.body = node.body[1:]
    return tree


@cache
def _imports(file: Path) -> list[tuple[str, str | None]]:
    """Return each module that a file imports, even late, with the name that it takes from it."""
    pairs: list[tuple[str, str | None]] = []
    for node in ast.walk(_tree(file)):
        if isinstance(node, ast.ImportFrom):
            pairs += [(node.module or "", alias.name) for alias in node.names]
        elif isinstance(node, ast.Import):
            pairs += [(alias.name, None) for alias in node.names]
    return pairs


def _homes(module: str, name: str | None) -> Iterator[Path]:
    """Yield the file that defines an imported name. A package that only hands it on does not count."""
    if file := (name and _file(f"{module}.{name}")) or _file(module):
        is_package = name and file == _file(module) and file.name == "__init__.py"
        handed_on = [pair for pair in _imports(file) if is_package and pair[1] == name]
        yield from _homes(*handed_on[0]) if handed_on else [file]


def files_run_by(modules: Iterable[str]) -> list[Path]:
    """Return the files of these modules, and of all that they import from this project."""
    found: set[Path] = set()
    pending = [file for module in modules for file in _homes(module, None)]
    while pending:
        if (file := pending.pop()) not in found:
            found.add(file)
            pending += [home for pair in _imports(file) for home in _homes(*pair)]
    return sorted(found)


@cache
def _file_hash(file: Path) -> bytes:
    return hashlib.sha256(ast.dump(_tree(file)).encode()).digest()


@cache
def fingerprint(*modules: str) -> str:
    """Return a hash that changes with the code that these modules run, but not with its comments or layout."""
    return hashlib.sha256(b"".join(map(_file_hash, files_run_by(modules)))).hexdigest()[:16]
