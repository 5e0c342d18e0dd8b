"""Which correlations apply to some gaps, and whether each is good enough by the map."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from correlations import CATALOGUE, Correlation
from glazing import InputError
from workflows.judge.ranges import study_points
from workflows.run import bundled
from workflows.show.answers import text
from workflows.show.answers.advice import advise
from workflows.show.answers.record import Answer, record
from workflows.show.console import safe
from workflows.study import values
from workflows.study.cases import Study
from workflows.study.cavities import cavity_from_keys
from workflows.study.windows import window_from_keys

CAVITY_KEYS = ("rayleigh", "aspect_ratio", "prandtl", "tilt_deg")


def _study(subject: str | Path | None, keys: Mapping[str, Any]) -> tuple[Study, Mapping[str, Correlation]]:
    def refuse(names: list[str], what: str) -> None:
        if names:
            raise InputError(f"{names[0]} does not apply to {what}")

    if subject is None:
        if not keys:
            raise InputError("give a study file, a build-up, or a cavity's rayleigh and aspect_ratio")
        if "rayleigh" in keys:
            refuse([name for name in keys if name not in CAVITY_KEYS], "a cavity given by Ra")
        return Study("", cavities=(cavity_from_keys(keys),)), CATALOGUE
    if subject in bundled.names() or Path(subject).suffix.lower() in (".yaml", ".yml"):
        from workflows.study.extras import load_catalogue

        refuse(list(keys), "a study")
        study = bundled.load_study(bundled.study_paths([str(subject)])[0])
        return study, load_catalogue(study.correlation_files, study.encoding)
    refuse([name for name in keys if name in CAVITY_KEYS[:3]], "a build-up")
    return Study("", windows=(window_from_keys({"build_up": subject, **keys}),)), CATALOGUE


def ranges_answer(subject: str | Path | None, keys: Mapping[str, Any], tolerance_pct: Any = None) -> Answer:
    """Return the answer for a study, for a build-up with its window's keys, or for a cavity's keys alone."""
    study, catalogue = _study(subject, keys)
    if tolerance_pct is not None:
        study = replace(study, tolerance_pct=values.tolerance_pct(tolerance_pct))
    unlike = [case.id for case in study.cavities if not case.is_like_the_map]
    answers = advise(study_points(study), catalogue, study.tolerance_pct, unlike)
    lines = [f"Warning: {safe(warning)}" for case in study.windows for warning in case.warnings]
    for advice in answers:
        lines += [f"{safe(advice.id)}: {text.describe_groups(advice)}", text.describe_map(advice)]
        lines += [*text.correlation_lines(advice.correlations, study.tolerance_pct), ""]
    cases = [record(advice) for advice in answers]
    rows = [row for case in cases for row in case.pop("correlations")]
    keys = record(cases[0] if len(cases) == 1 else {}, cases=cases, ranges=rows)
    return Answer(keys, "\n".join(lines).rstrip() or "There is no gap to check.")
