"""What the Snakefile's rules ask: each study's inputs, and each task's needs.

Snakemake reruns by dates, and staging decides by content. The input functions here make the first follow the second.
"""

from __future__ import annotations

import math
import os
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

from snakemake.io import ancient

from glazing import InputError
from workflows.run import bundled
from workflows.run.layout import DEFAULT_RESULTS, Layout, checked_layout
from workflows.run.locks import lock
from workflows.run.staging import STAGED_VARIABLE, Staged, StagedStudy, Task, plan_studies, stage, table_names
from workflows.show.console import say
from workflows.study.keys import unknown_key
from workflows.tables.files import MANIFEST
from workflows.tables.rows import FIT_TABLES

CONFIG_KEYS = ["study", "results"]
#: Snakemake's options that look at the workflow, and run nothing.
_LOOKING = ("--dag", "--rulegraph", "--filegraph", "--d3dag", "--lint", "--list", "--summary", "--detailed-summary")
_LOOKING_EXACTLY = ("-S", "-D", "-l", "--report", "--unlock", "--containerize")
#: Each lock lasts as long as Snakemake does, and serves every module that shares the folder.
_locks: dict[Path, IO[str]] = {}


def _date(path: Path) -> float:
    return path.stat().st_mtime if path.exists() else 0.0


class Run:
    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        try:
            if unknown := [key for key in config if key not in CONFIG_KEYS]:
                raise InputError(f"config: {unknown_key(str(unknown[0]), CONFIG_KEYS)}")
            #: As the rules write it. Snakemake puts a module's `prefix` before it.
            self.results = checked_layout(str(config.get("results") or DEFAULT_RESULTS)).root
            self._layout = Layout(Path(workflow.modifier.path_modifier.modify(str(self.results / "x"))).parent)
            named = config.get("study", [])
            self._named = [str(name) for name in (named if isinstance(named, list) else [named])]
            path = os.environ.get(STAGED_VARIABLE) or (self._layout.staged if workflow.remote_exec else None)
            self.is_staged = path is not None
            self._staged = Staged.read(Path(path)) if path else Staged()
            self._chosen = list(self._staged.studies) or (self._stage(self._named) if self._named else [])
        except InputError as error:
            self._refuse(error)

    @staticmethod
    def _refuse(error: InputError) -> None:
        say(f"panebench: {error}")
        sys.exit(2)

    @property
    def _is_looking(self) -> bool:
        words = [word.split("=")[0] for word in sys.argv[1:]]
        is_dry = self._workflow.output_settings.dryrun or any(word in _LOOKING_EXACTLY for word in words)
        return bool(is_dry or any(word.startswith(_LOOKING) for word in words))

    @property
    def is_forced(self) -> bool:
        """True if the user asks for simulations that the cache holds to be run again."""
        settings = self._workflow.dag_settings
        return bool(settings and (settings.forceall or any("cfd_" in str(name) for name in settings.forcerun)))

    def _stage(self, targets: list[str]) -> list[str]:
        plans = plan_studies((str(path), bundled.load_study(path)) for path in bundled.study_paths(targets))
        plans_to_stage = [plan for plan in plans if plan.study.name not in self._staged.studies]
        if not self._is_looking and (root := self._layout.root.resolve()) not in _locks:
            waiting = f"Another run is using {self._layout.root}/. Waiting for it to finish."
            _locks[root] = lock(self._layout.cache / "lock", waiting, say)
        self._staged = stage(plans_to_stage, self._layout, self.is_forced, self._staged)
        if not self._is_looking:
            self._staged.commit(plans_to_stage, self._layout)
        for plan in plans_to_stage:
            for warning in plan.study.warnings:
                say(f"Warning: {warning}")
        return [plan.study.name for plan in plans]

    def studies(self) -> list[str]:
        """Return the names of the config's studies, or of the default ones."""
        self._chosen = self._chosen or self._stage([])
        return self._chosen

    def _study(self, name: str) -> StagedStudy | None:
        """Return a study's staging. A bundled one needs no config. None: the name is no study's."""
        if name not in self._staged.studies and name in bundled.names() and not self.is_staged:
            self._stage([name])
        return self._staged.studies.get(name)

    def _known(self, name: str) -> StagedStudy:
        if (study := self._study(name)) is None:
            raise InputError(f"{name!r} is no bundled study, and none that the config's `study` names")
        return study

    def _force(self, output: Path) -> None:
        self._workflow.dag.forcefiles.add(str(output))

    def sources(self, wildcards: Any) -> list[Any]:
        """Return the study file, the files that it names, and its plan: the inputs that can make tables stale."""
        study = self._known(wildcards.study)
        manifest = self._layout.root / wildcards.study / MANIFEST
        plan = self._layout.plan(wildcards.study)
        now = time.time() if self._is_looking else _date(self._layout.staged)
        # An input from the future would make Snakemake refuse the outputs.
        sources = [path for path in study.sources if _date(Path(path)) <= now]
        newer = [path for path in sources if path in study.changed and _date(Path(path)) > _date(manifest)]
        if not study.has_tables and not newer and manifest.exists():
            self._force(manifest)
        inputs = [path if path in newer and not study.has_tables else ancient(path) for path in sources]
        if plan.exists():
            inputs.append(ancient(str(plan.resolve())) if study.has_tables else str(plan.resolve()))
        return inputs

    def markers(self, wildcards: Any) -> list[str]:
        """Return the markers of the simulations that a study's tables wait for."""
        return [f"{self.results}/.cache/done/{marker}" for marker in self._known(wildcards.study).tasks]

    def _after_tables(self, study: str, names: list[str], product: str) -> list[Any]:
        """Return files of a study's folder as the inputs of a product, which their dates alone do not make stale."""
        folder = self._layout.root / study
        is_current = self._known(study).has_tables and (folder / product).exists()
        paths = [(f"{self.results}/{study}/{name}", _date(folder / name) > _date(folder / product)) for name in names]
        return [ancient(path) if is_current and is_newer else path for path, is_newer in paths]

    def fit_inputs(self, wildcards: Any) -> list[Any]:
        return self._after_tables(wildcards.study, [MANIFEST], f"{FIT_TABLES[0].table}.csv")

    def field_inputs(self, wildcards: Any) -> list[Any]:
        product = f"fields/{wildcards.name}.vtu" if "name" in wildcards.keys() else "fields"  # noqa: SIM118
        return self._after_tables(wildcards.study, [MANIFEST], product)

    def report_inputs(self, wildcards: Any) -> list[Any]:
        study = self._known(wildcards.study)
        report = self._layout.root / wildcards.study / "report.html"
        if study.has_tables and not study.has_report and report.exists():
            self._force(report)
        tables = table_names() + ([kind.table for kind in FIT_TABLES] if study.is_map else [])
        inputs = self._after_tables(wildcards.study, [MANIFEST, *(f"{name}.csv" for name in tables)], "report.html")
        return [ancient(path) if study.has_report and not self._workflow.dag.forcerules else path for path in inputs]

    def plan(self, wildcards: Any) -> str:
        self._known(wildcards.study)
        return str(self._layout.plan(wildcards.study))

    def folder(self, wildcards: Any) -> str:
        return str(self._layout.root / wildcards.study)

    def task(self, wildcards: Any) -> Task:
        return self._staged.task(f"{wildcards.size}/{wildcards.cases}/{wildcards.hash}")

    def minutes(self, wildcards: Any) -> int:
        """Return ten times a task's forecast, and time to start."""
        return 5 + math.ceil(sum(self.task(wildcards).seconds) / 6)

    def conclude(self) -> None:
        """Under bare Snakemake, end as `panebench run` does."""
        from workflows.show.report.summary import conclude_run

        done = [name for name in self._staged.studies if (self._layout.root / name / MANIFEST).is_file()]
        if (
            not self.is_staged
            and "ranges" not in self._workflow.dag_settings.targets
            and conclude_run(self._layout.root, done)
        ):
            sys.exit(1)
