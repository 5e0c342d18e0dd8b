"""What programs were written against. A release may add to it, and new arguments go last.

`released-surface.json` is what the released commit gave. At a release, `python -P` on this file prints the next one.
"""

import contextlib
import importlib
import inspect
import io
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import panebench
from workflows.cli import main

ROOT = Path(__file__).parents[1]
ANSWERS = (
    "window 4-16Ar-4 --spacer warm-edge --humidity 50 --solar 300",
    "window 4-6-4 --cfd --resolution draft --solar 300",
    "window 4-12-blind-12-4",
    "cavity --rayleigh 1e3 --aspect-ratio 1 --resolution draft",
    "ranges 4-16-4",
)


def printed(*words):
    with contextlib.redirect_stdout(text := io.StringIO()), contextlib.suppress(SystemExit):
        main(list(words))
    return text.getvalue()


def arguments(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [f"{item.name}{'' if item.default is item.empty else '='} ({item.kind.name})" for item in parameters]


def python_names():
    found = {}
    for package in map(importlib.import_module, ("glazing", "correlations", "cfd", "panebench")):
        for name in package.__all__:
            item = getattr(package, name)
            is_ours = getattr(item, "__module__", "").split(".")[0] in ("glazing", "correlations", "cfd", "panebench")
            found[f"{package.__name__}.{name}"] = arguments(item) if is_ours and name != "Evidence" else []
            for member in dir(item) if is_ours and inspect.isclass(item) else ():
                if not member.startswith("_") and not any(hasattr(base, member) for base in (str, tuple, Exception)):
                    found[f"{package.__name__}.{name}.{member}"] = arguments(getattr(item, member))
    return found


def flags():
    commands = "run", "cavity", "window", "ranges", "init", "list", "schema"
    return {name: sorted(set(re.findall(r"(?<![\w-])--[a-z][\w-]*", printed(name, "--help")))) for name in commands}


def study_keys():
    schema = json.loads(printed("schema"))

    def paths(node, path):
        if "$ref" in node:
            node = schema["definitions"][node["$ref"].rsplit("/", 1)[1]]
        for name, value in node.get("properties", {}).items():
            if name not in ("<<", "from", "to", "step", "count", "log"):
                yield from (f"{path}{name}", *paths(value, f"{path}{name}."))
        for other in [*node.get("anyOf", []), *node.get("allOf", []), *([node["items"]] if "items" in node else [])]:
            yield from paths(other, path)

    return {"study": sorted(set(paths(schema, "")))}


def json_keys():
    def paths(node, path):
        for item in node if isinstance(node, list) else ():
            yield from paths(item, path)
        for name, value in node.items() if isinstance(node, dict) else ():
            yield from (f"{path}{name}", *paths(value, f"{path}{name}."))

    return {words: sorted(set(paths(json.loads(printed(*words.split(), "--json")), ""))) for words in ANSWERS}


def columns():
    results = panebench.load(ROOT / "tests" / "workflows" / "format-1")
    names = [name for name in dir(results) if name not in object.__dir__(results)]
    return {name: list(results.table(name).columns) for name in names}


def workflow():
    command = [sys.executable, "-m", "snakemake", "-s", panebench.snakefile(), "--list-rules"]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [*command, "--config", "study=ficker", "results=out"], cwd=folder, capture_output=True, text=True
        )
    assert done.returncode == 0, done.stderr
    return {"rules": sorted(line.split()[0] for line in done.stdout.splitlines() if line.strip())}


IN_ORDER = python_names, columns
PARTS = *IN_ORDER, flags, study_keys, json_keys, workflow


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.__name__)
def test_nothing_that_was_released_is_gone_or_has_moved(part):
    released = json.loads(Path(__file__).with_name("released-surface.json").read_text())[part.__name__]
    today = part()
    assert released and released.keys() <= today.keys()
    for name, items in released.items():
        if part in IN_ORDER:
            by_name = [item for item in items if "KEYWORD_ONLY" in item or "VAR_" in item]
            in_order = [item for item in items if item not in by_name]
            assert today[name][: len(in_order)] == in_order and set(by_name) <= set(today[name]), name
        else:
            assert set(items) <= set(today[name]), name
        if part is python_names:
            assert all("= (" in item or "VAR_" in item for item in set(today[name]) - set(items)), name


if __name__ == "__main__":
    parts = [
        f'"{part.__name__}": {{\n' + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in part().items()) + "\n}"
        for part in PARTS
    ]
    print("{\n" + ",\n".join(parts) + "\n}")
