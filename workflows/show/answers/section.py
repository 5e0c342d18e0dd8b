"""The answer for one frame section."""

from __future__ import annotations

from workflows.show.answers.record import Answer, record
from workflows.show.console import safe
from workflows.show.topics.sections import Sections
from workflows.show.units import Units
from workflows.study.cases import SectionCase
from workflows.tables.kinds import SECTION_ERRORS
from workflows.tables.stored import Stored


def section_answer(case: SectionCase, stored: Stored, units: Units, files: dict[str, str]) -> Answer:
    """Return the answer for a study of this one section. `files` are those that were written, by their kind."""
    topic, first, celsius = Sections(stored, units), stored.sections.rows()[0], units.temperature
    lines = [
        f"{case.id}: a {first.position}, {celsius.text(first.outdoor_c)} outside and {celsius.text(first.indoor_c)}"
        " inside",
        *(f"Warning: {warning}" for warning in case.warnings),
        *(f"Assumed: {note}" for note in case.assumptions),
        "",
        *topic.terminal_table(),
        *topic.answer(),
        *topic.findings(),
        *(f"Written: {path}" for path in files.values()),
    ]
    models = {
        row.model: record(
            stored.section_errors.first(model=row.model) or SECTION_ERRORS.row(),
            row,
            cavities=stored.section_cavities.rows(model=row.model),
        )
        for row in stored.sections.rows()
    }
    keys = record(
        models[first.model],
        {"figure": None, "vtu": None} | files,
        models=models,
        assumptions=case.assumptions,
        warnings=case.warnings,
        tolerance_pct=stored.manifest.tolerance_pct,
    )
    return Answer(keys, safe("\n".join(lines)))
