"""`panebench ranges`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path

from cfd import Cavity
from correlations import CATALOGUE, Correlation
from glazing import InputError
from workflows.commands import output
from workflows.commands.cavity import GROUP_OPTIONS, given
from workflows.commands.window import window_case
from workflows.compare.ranges import study_points
from workflows.inputs.model import CavityCase, Study
from workflows.map.lookup import advice
from workflows.report.console import safe
from workflows.studies import bundled
from workflows.tables.columns import Row

WINDOW_OPTIONS = ("outdoor_c", "indoor_c", "wind_m_s", "height_m", "solar_w_m2", "incidence_deg", "pressure_pa")


def _refuse(arguments: Namespace, options: tuple[str, ...], subject: str) -> None:
    if unused := list(given(arguments, options)):
        raise InputError(f"{unused[0]} does not apply to {subject}")


def _study(arguments: Namespace) -> tuple[Study, Mapping[str, Correlation]]:
    subject = arguments.subject
    if subject is None:
        if arguments.rayleigh is None or arguments.aspect_ratio is None:
            raise InputError("give a study file, a build-up, or --rayleigh and --aspect-ratio")
        _refuse(arguments, WINDOW_OPTIONS, "a cavity given by Ra")
        return Study("", cavities=(CavityCase("cavity", Cavity(**given(arguments, GROUP_OPTIONS))),)), CATALOGUE
    if subject in bundled.names() or Path(subject).suffix.lower() in (".yaml", ".yml"):
        from workflows.inputs.extras import load_catalogue

        _refuse(arguments, GROUP_OPTIONS + WINDOW_OPTIONS, "a study")
        study = bundled.load_study(bundled.study_paths([subject])[0])
        return study, load_catalogue(study.correlation_files, study.encoding)
    _refuse(arguments, ("rayleigh", "aspect_ratio", "prandtl"), "a build-up")
    return Study("", windows=(window_case(subject, arguments),)), CATALOGUE


def main(arguments: Namespace) -> int:
    study, catalogue = _study(arguments)
    answers: list[Row] = [advice(point, catalogue) for point in study_points(study)]
    if arguments.json:
        rows = [row for answer in answers for row in answer.pop("correlations")]
        output.print_json((answers[0] if len(answers) == 1 else {}) | {"cases": answers, "ranges": rows})
        return 0
    for answer in answers:
        print(f"{safe(answer['id'])}: {output.describe_groups(answer)}\n{output.describe_map(answer)}")
        output.print_correlations(answer["correlations"])
        print()
    if not answers:
        print("There is no gap to check.")
    return 0
