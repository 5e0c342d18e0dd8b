"""The answer for one window: the topics of a study that has no other case, and its gaps."""

from __future__ import annotations

from collections.abc import Iterator

from correlations import CATALOGUE
from workflows.judge.adequacy import Referee
from workflows.judge.ranges import advise, points_of
from workflows.show.answers.gaps import correlation_table, describe_groups, describe_map
from workflows.show.answers.record import Answer, Record, record
from workflows.show.console import describe_evidence, safe
from workflows.show.topics import topics
from workflows.show.units import Units
from workflows.study.cases import WindowCase
from workflows.tables.kinds import WINDOW_ERRORS
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, ISO


def _heading(case: WindowCase, stored: Stored, units: Units) -> Iterator[str]:
    row = stored.windows.one(model=ISO)
    outside = f"wind {units.speed.text(row.wind_m_s)}"
    if case.films.include_radiation:
        films = " and ".join(units.u_value.number(film, ".3g") for film in case.films.combined(case.window))
        outside = f"films of {films} {units.u_value.name}"
    yield (
        f"{case.id}: {units.temperature.text(row.outdoor_c)} outdoors, {units.temperature.text(row.indoor_c)} indoors,"
        f" {outside}, {units.height.text(row.height_m)} high, tilt {row.tilt_deg:g}°"
    )
    yield from (f"Warning: {warning}" for warning in case.warnings)
    yield from (f"Assumed: {note}" for note in case.assumptions)
    yield f"Coatings: {'; '.join(filter(None, stored.layers['coating'])) or 'none'}\n"


def _gap_lines(gap: Row, point: Row, advice: list[Row], units: Units) -> Iterator[str]:
    name = f"\nGap {gap.gap}, {units.thickness.text(gap.width_mm)}"
    resistance = f"R {units.resistance.text(gap.resistance, '.3f')}"
    yield f"{name}, evacuated: {resistance}" if gap.evacuated else f"{name} of {gap.gas}: {describe_groups(gap)}"
    if gap.air_speed_m_s is not None:
        yield f"It is open, and its gas moves at {units.speed.text(gap.air_speed_m_s, '.2g')}."
    elif not gap.evacuated:
        yield (
            f"Nu {gap.nusselt:.3f}, {resistance}; conduction {gap.conduction_share:.0%}, convection"
            f" {gap.convection_share:.0%}, radiation {gap.radiation_share:.0%}"
        )
        yield describe_map(point)
        yield from correlation_table([row for row in advice if row.in_range], point.tolerance_pct)


def _simulated_gap(run: Row) -> str:
    place = "in the whole section" if run.model == CFD else "between even walls"
    evidence = describe_evidence(run.evidence, run.model_error_pct)
    return (
        f"Simulated {place}: Nu {run.nusselt:.3f} ± {run.nusselt_uncertainty:.3f}, {run.regime}; evidence: {evidence}."
    )


def _model_record(stored: Stored, row: Row) -> Record:
    error = stored.window_errors.first(model=row.model) or WINDOW_ERRORS.row()
    keys = record(error, row, error_pct=error.referee_error_pct, surface_c=row.surfaces_c or [])
    if row.model == CFD:
        referee = Referee.simulated(stored.windows.where(model=CFD), "u_value")
        by_map = stored.window_errors.cells("map_u_value")[0] if row.u_value else None
        keys |= record(solvers=stored.solvers.rows(), margin_pct=referee.in_pct(referee.margin)[0], map_u_value=by_map)
    return record(keys, gaps=stored.gaps.rows(model=row.model), budget=stored.budget.rows(model=row.model))


def window_answer(case: WindowCase, stored: Stored, units: Units) -> Answer:
    """Return the answer for a study of this one window."""
    lines = list(_heading(case, stored, units))
    for topic in topics(stored, units):
        table = list(topic.terminal_table())
        lines += [*[""] * bool(table), *table, *topic.answer(), *topic.findings()]
    points = points_of(stored.cavities, stored.gaps)
    advice = advise(points, CATALOGUE, stored.manifest.tolerance_pct)
    gaps = []
    for gap, point in zip(stored.gaps.rows(model=ISO), points.rows(), strict=True):
        lines += _gap_lines(gap, point, advice.rows(id=point.id), units)
        for run in (*stored.even_gaps.rows(gap=gap.gap), *stored.gaps.rows(model=CFD, gap=gap.gap)):
            lines += [_simulated_gap(run)] if run.nusselt and not gap.evacuated else []
        gaps.append(
            record(gap, point, id=case.id, correlations=[record(r, id=case.id) for r in advice.rows(id=point.id)])
        )
    models = {row.model: _model_record(stored, row) for row in stored.windows.rows()}
    keys = record(
        models.pop(ISO),
        gaps=gaps,
        models=models,
        layers=stored.layers.rows(),
        optics={key: value for key, value in record(stored.optics.one()).items() if value is not None},
        edges=stored.edges.rows(),
        sun=stored.sun.rows(),
        seasons=stored.seasons.rows(),
        even_gaps=stored.even_gaps.rows(),
        assumptions=case.assumptions,
        warnings=case.warnings,
        tolerance_pct=stored.manifest.tolerance_pct,
    )
    return Answer(keys, safe("\n".join(lines)))
