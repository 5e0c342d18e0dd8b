"""`panebench section`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from cfd.cases import Resolution
from correlations import CATALOGUE
from glazing import InputError
from workflows.cli.command import flags_of, given
from workflows.judge.outlines import outline_of
from workflows.judge.study_tables import build_tables
from workflows.run import bundled
from workflows.show.answers.record import Answer, print_answer
from workflows.show.answers.section import section_answer
from workflows.show.units import SI, SYSTEMS, Units
from workflows.study import values
from workflows.study.cases import SectionCase, Study
from workflows.study.section_keys import SectionKeys
from workflows.study.sections import section_from_keys
from workflows.tables.files import file_stem, replacing
from workflows.tables.vocabulary import PROBLEMS


def case_of(
    file: str | Path | None, keys: Mapping[str, Any], resolution: Resolution, called: Callable[[str], str] = str
) -> SectionCase:
    """Return the section in a drawing's file, in a study that `id` picks it from, or in the keys alone."""
    if file is None or not (file in bundled.names() or Path(file).suffix.lower() in (".yaml", ".yml")):
        return section_from_keys({"file": file, **keys}, resolution, called)
    if others := [name for name in keys if name != "id"]:
        raise InputError(f"{called(others[0])} does not apply to a study; write it there")
    cases = bundled.load_study(bundled.study_paths([str(file)])[0]).sections
    if len(chosen := [case for case in cases if keys.get("id", case.id) == case.id]) != 1:
        listed = ", ".join(case.id for case in cases[:20]) or "none"
        raise InputError(f"{file}: pick one section with {called('id')}, or run the whole study. It has: {listed}")
    return chosen[0]


def ask(
    case: SectionCase,
    resolution: Resolution,
    with_flow: bool,
    tolerance_pct: Any,
    files: Mapping[str, str | Path | None],
    units: Units = SI,
) -> Answer:
    """Return a section's answer, and write its `figure` and its `vtu` where `files` names them."""
    wanted = {kind: Path(path) for kind, path in files.items() if path}
    if "figure" in wanted and wanted["figure"].suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"the figure {wanted['figure']} must be a .png, a .pdf or an .svg")
    case = replace(case, cfd=with_flow)
    study = Study("", resolution=resolution, sections=(case,), tolerance_pct=values.tolerance_pct(tolerance_pct))
    results: dict[str, Any] = {}
    if with_flow:
        from workflows.run.direct import simulate
        from workflows.run.jobs import study_jobs

        results = {id_: simulate(job) for id_, job in study_jobs(study).items()}
    kept: dict[str, Any] = {}
    stored = build_tables(study, results, CATALOGUE, kept.__setitem__)
    fields = (results and results[case.id].fields) or kept.get(case.id)
    if "figure" in wanted:
        from workflows.show.figures import sections, style

        with style.look(), replacing(wanted["figure"]) as temporary:
            figure = sections.picture(stored, case.id, outline_of(case.drawing), fields).figure
            figure.savefig(temporary, format=wanted["figure"].suffix[1:].lower())
    if "vtu" in wanted and fields:
        with replacing(wanted["vtu"]) as temporary:
            fields.write_vtu(temporary)
    return section_answer(case, stored, units, {kind: str(path) for kind, path in wanted.items() if path.is_file()})


def main(arguments: Namespace) -> int:
    keys = given(arguments, SectionKeys.KEYS.keys() - {"cfd", "file"})
    case = case_of(arguments.file, keys, arguments.resolution, lambda name: flags_of(SectionKeys, name)[0])
    figure = arguments.figure or f"{file_stem(case.id.lower())}-section.png"
    files = {"figure": None if figure == "none" else figure, "vtu": arguments.vtu}
    answer = ask(case, arguments.resolution, arguments.cfd, arguments.tolerance, files, SYSTEMS[arguments.units])
    print_answer(answer, arguments.json)
    return int(any(row.status in PROBLEMS for row in answer.models.values()))
