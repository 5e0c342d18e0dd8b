"""What the rules ask: each study's inputs, and each task's needs.

A simulation's path holds the hash of its physics and code, and a study's token that of its inputs. So what has to run
is what is missing.
"""

from __future__ import annotations

import json
import os
import pickle
import sys
import time
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NoReturn

from snakemake.io import ancient

from glazing import InputError
from workflows.run import bundled
from workflows.run.layout import DEFAULT_RESULTS, Layout, checked_layout
from workflows.run.plans import PLANNED_VARIABLE, Outline, plan_studies
from workflows.run.tasks import Task
from workflows.show.console import say
from workflows.study.keys import unknown_key
from workflows.tables.files import MANIFEST
from workflows.tables.kinds import FIT_TABLES, TABLES

CONFIG_KEYS = ["study", "results"]
#: Read once, since a Snakemake that plans for itself sets the variable for its jobs.
_INHERITED: dict[str, dict[str, str]] = json.loads(os.environ.get(PLANNED_VARIABLE, "{}"))
#: The tables that the rule `tables` writes for every study.
STUDY_TABLES = [name for name, kind in TABLES.items() if kind not in FIT_TABLES]


def _date(path: Path | str) -> float:
    return os.path.getmtime(path) if os.path.exists(path) else 0.0


def _refuse(error: InputError) -> NoReturn:
    say(f"panebench: {error}")
    sys.exit(2)


def _missing_file(error: BaseException | None) -> str | None:
    while error and not isinstance(error, FileNotFoundError):
        error = error.__context__
    return getattr(error, "filename", None)


class Run:
    def __init__(self, config: Mapping[str, Any], workflow: Any, rules: Any, checkpoints: Any) -> None:
        """Take the objects that Snakemake gives a Snakefile."""
        self._workflow, self._rules, self._checkpoints = workflow, rules, checkpoints
        named = config.get("study", [])
        try:
            if unknown := [key for key in config if key not in CONFIG_KEYS]:
                raise InputError(f"config: {unknown_key(str(unknown[0]), CONFIG_KEYS)}")
            #: As the rules write it. Snakemake puts a module's `prefix` before it.
            self.written = checked_layout(str(config.get("results") or DEFAULT_RESULTS))
            self._paths = bundled.study_paths([str(name) for name in (named if isinstance(named, list) else [named])])
        except InputError as error:
            _refuse(error)
        self._own = [path for path in self._paths if path not in bundled.files().values()]
        #: The studies that `panebench run`, or the Snakemake that started this job, has planned.
        self._inherited = _INHERITED.get(str(self.written.root))
        #: Each study file that was read: its study's name, its outline, and the dates of its sources then.
        self._read: dict[Path, tuple[str, Outline, list[float]]] = {}
        #: Why a study cannot be read yet, by its name.
        self._errors: dict[str, InputError] = {}
        self._cleared: set[Path] = set()

    @cached_property
    def layout(self) -> Layout:
        return Layout(Path(self._rules.tables.output.manifest).parents[1])

    def _made_by_rules(self, paths: Iterable[str]) -> list[str]:
        """Return those of these files that a rule of the user's writes, as that rule names them."""
        names = (name for path in paths for name in (os.path.relpath(path), os.path.abspath(path)))
        return [name for name in names if any(rule.is_producer(name) for rule in self._workflow.rules)]

    def _plan(self, path: Path) -> tuple[str, Outline]:
        """Return a study's name and outline. It is read again if a rule has rewritten one of its files."""
        name, outline, dates = self._read.get(path, ("", Outline(""), [1.0]))
        if dates != list(map(_date, outline.sources)):
            try:
                (plan,) = plan_studies([(str(path), bundled.load_study(path))])
                name, outline = plan.study.name, plan.prepare(self.layout)
                for warning in plan.study.warnings:
                    say(f"Warning: {warning}")
            except InputError as error:
                outline = Outline("", sources=(str(path), *filter(None, [_missing_file(error)])))
                if not self._made_by_rules(outline.sources):
                    _refuse(error)
                name = path.stem
                with suppress(InputError):
                    name = bundled.study_name(path)
                self._errors[name] = error
            self._read[path] = name, outline, list(map(_date, outline.sources))
            planned = {str(self.written.root): {name: outline.digest for name, outline, _ in self._read.values()}}
            os.environ[PLANNED_VARIABLE] = json.dumps(json.loads(os.environ.get(PLANNED_VARIABLE, "{}")) | planned)
        return name, outline

    def studies(self) -> list[str]:
        """Return the names of the config's studies, or of the default ones."""
        names = list(self._inherited) if self._inherited is not None else [self._plan(path)[0] for path in self._paths]
        if len({name.casefold() for name in names}) < len(names):
            _refuse(InputError(f"two of {', '.join(names)} have one name; their results would overwrite each other"))
        return names

    def anew(self, step: str) -> list[str]:
        """Return each study's mark of a step, without an earlier run's. Snakemake keeps a target's temporary files."""
        marks = [Path(step, name) for name in self.studies()]
        for mark in set(marks) - self._cleared:
            (self.layout.cache / mark).unlink(missing_ok=True)
            self._cleared.add(mark)
        return [str(self.written.cache / mark) for mark in marks]

    def planned(self) -> list[str]:
        """Return the studies that this run has planned itself."""
        return [name for name, *_ in self._read.values()]

    def _outline(self, name: str) -> Outline:
        if self._inherited is not None:
            digest = self._inherited[name]
            return Outline(*json.loads(self.layout.outline(name, digest).read_bytes())) if digest else Outline("")
        # A bundled study needs no config. A study that is still to be written is taken to have the name asked for.
        outlines = dict(map(self._plan, self._own))
        if name not in outlines and name in bundled.names():
            return self._plan(bundled.files()[name])[1]
        unread = (outline for outline in outlines.values() if not outline.digest)
        if outline := outlines.get(name) or next(unread, None):
            return outline
        raise InputError(f"{name!r} is no bundled study, and none that the config's `study` names")

    def _inputs(self, paths: Iterable[Path], product: Path) -> list[Any]:
        """Return files of the results folder as inputs whose dates alone, as after a copy, make nothing stale."""
        inputs, now, made = [], time.time(), _date(product)
        for path in paths:
            written = str(self.written.root / path.relative_to(self.layout.root))
            # Snakemake refuses an output that is older than an input, so one from the future is left out.
            if (date := _date(path)) <= now:
                inputs.append(ancient(written) if date > made > 0 else written)
        return inputs

    def awaited(self, wildcards: Any) -> list[str]:
        """Return the files of a study that other rules write."""
        return self._made_by_rules(self._outline(wildcards.study).sources)

    def sources(self, wildcards: Any) -> list[Any]:
        """Return the study file and the files that it names. Their content is in the token, so no date counts."""
        return [ancient(path) for path in self._outline(wildcards.study).sources if _date(path) <= time.time()]

    def request(self, wildcards: Any) -> str:
        return str(self.layout.request(wildcards.study, wildcards.digest).absolute())

    def simulations(self, wildcards: Any) -> list[Any]:
        results = map(self.layout.result, self._outline(wildcards.study).tasks)
        return self._inputs(results, self.layout.token(wildcards.study, wildcards.digest))

    def token(self, wildcards: Any) -> list[Any]:
        """Return a study's token. If other rules write its files, Snakemake asks again once they have."""
        digest = self._outline(wildcards.study).digest
        if self._inherited is None and (awaited := self.awaited(wildcards)):
            self._checkpoints.read.get(study=wildcards.study, files=zlib.crc32(repr(awaited).encode()))
            if not digest:
                _refuse(self._errors.get(wildcards.study) or next(iter(self._errors.values())))
        return self._inputs([self.layout.token(wildcards.study, digest)], self.layout.root / wildcards.study / MANIFEST)

    def _after_tables(self, study: str, names: Iterable[str], product: str) -> list[Any]:
        folder = self.layout.root / study
        if self.layout.token(study, self._outline(study).digest).is_file():
            return self._inputs((folder / name for name in names), folder / product)
        return [str(self.written.root / study / name) for name in names]

    def manifest_for(self, product: str) -> Callable[[Any], list[Any]]:
        """Return the input function of a rule that makes this file of a study's folder."""
        return lambda wildcards: self._after_tables(
            wildcards.study, [MANIFEST], product.format(**dict(wildcards.items()))
        )

    def report_inputs(self, wildcards: Any) -> list[Any]:
        tables = TABLES if self._outline(wildcards.study).is_map else STUDY_TABLES
        return self._after_tables(wildcards.study, [MANIFEST, *(f"{name}.csv" for name in tables)], "report.html")

    def plan(self, wildcards: Any) -> Path:
        return self.layout.plan(wildcards.study, self._outline(wildcards.study).digest)

    def task(self, wildcards: Any) -> Task:
        task: Task = pickle.loads(self.layout.task(wildcards.task).read_bytes())
        return task
