"""`panebench ranges`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from correlations import CATALOGUE, Correlation
from glazing import InputError
from workflows.cli.command import given
from workflows.judge.ranges import advise, study_points
from workflows.run import bundled
from workflows.show.answers.gaps import ranges_answer
from workflows.show.answers.record import Answer, print_answer
from workflows.study import values
from workflows.study.cases import Study
from workflows.study.cavities import cavity_from_keys
from workflows.study.window_keys import WindowKeys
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
    refuse([name for name in keys if name == "weather"], "ranges; `window` counts a season's hours out of range")
    return Study("", windows=(window_from_keys({"build_up": subject, **keys}),)), CATALOGUE


def ask(subject: str | Path | None, keys: Mapping[str, Any], tolerance_pct: Any = None) -> Answer:
    """Return the answer for a study, for a build-up with its window's keys, or for a cavity's keys alone."""
    study, catalogue = _study(subject, keys)
    tolerance_pct = study.tolerance_pct if tolerance_pct is None else values.tolerance_pct(tolerance_pct)
    points = study_points(study)
    unlike = {case.id for case in study.cavities if not case.is_like_the_map}
    advice = advise(points, catalogue, tolerance_pct, [id_ in unlike for id_ in points["id"]])
    return ranges_answer(points, advice, [warning for case in study.windows for warning in case.warnings])


def main(arguments: Namespace) -> int:
    keys = given(arguments, {*CAVITY_KEYS, *WindowKeys.KEYS})
    print_answer(ask(arguments.subject, keys, arguments.tolerance), arguments.json)
    return 0
