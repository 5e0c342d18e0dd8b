"""`panebench window`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cfd import SectionResult
from correlations import CATALOGUE
from glazing import ZERO_CELSIUS, Frame, InputError, Spacer, Window, parse_build_up
from workflows.commands import output
from workflows.commands.cavity import chosen_method
from workflows.commands.simulating import simulate
from workflows.commands.window_text import print_window
from workflows.compare.layers import layer_rows
from workflows.compare.solvers import solver_rows
from workflows.compare.sun import optics_row, sun_rows
from workflows.compare.windows import cfd_rows, one_dimensional_rows
from workflows.inputs import plausibility
from workflows.inputs.assumptions import checked_notes
from workflows.inputs.model import WindowCase
from workflows.jobs.planning import window_jobs
from workflows.map.lookup import advice
from workflows.report.units import SYSTEMS
from workflows.tables.columns import Row, complete
from workflows.tables.vocabulary import Status


def _part(name: str, text: str) -> Any:
    if not text.lstrip().startswith("{"):
        return Frame.of(text) if name == "frame" else None if text.lower() == "none" else Spacer.of(text)
    from workflows.inputs.schema import WindowKeys
    from workflows.inputs.validation import validate

    return getattr(validate(WindowKeys, {name: text}), name)


def window_case(text: str, arguments: Namespace) -> WindowCase:
    layers, settings = parse_build_up(text), dict[str, Any]()
    for name, option, read, offset in (
        ("outdoor", "outdoor_c", plausibility.outdoor_c, ZERO_CELSIUS),
        ("indoor", "indoor_c", plausibility.indoor_c, ZERO_CELSIUS),
        ("height", "height_m", plausibility.height_m, 0),
        ("width", "width_m", plausibility.height_m, 0),
        ("wind", "wind_m_s", plausibility.speed_m_s, 0),
        ("tilt_deg", "tilt_deg", float, 0),
        ("solar", "solar_w_m2", plausibility.irradiance_w_m2, 0),
        ("incidence_deg", "incidence_deg", float, 0),
        ("pressure", "pressure_pa", plausibility.pressure_pa, 0),
        ("indoor_humidity_pct", "indoor_humidity_pct", plausibility.humidity_pct, 0),
    ):
        if (value := getattr(arguments, option, None)) is not None:
            try:
                settings[name] = read(value) + offset
            except InputError as error:
                raise InputError(f"--{name.replace('_', '-')}: {error}") from None
    settings |= {name: _part(name, given) for name in ("spacer", "frame") if (given := getattr(arguments, name, None))}
    gaps = layers.at_pressure(settings.pop("pressure", None)).gaps
    window = Window(layers.solids, gaps, **settings)
    return WindowCase(text, window, method=chosen_method(arguments), sources=layers.sources)


def main(arguments: Namespace) -> int:
    case = window_case(arguments.build_up, arguments)
    assumptions = dict.fromkeys([*parse_build_up(case.id).assumptions, *checked_notes(case.window, arguments.width_m)])
    (rows, gaps), result, edges, sun = one_dimensional_rows([case], CATALOGUE), None, [], []
    if arguments.cfd:
        simulated = simulate(window_jobs([case], arguments.resolution)[0])
        assert isinstance(simulated, SectionResult)
        result = simulated
        row, cfd_gaps = cfd_rows(case, result)
        rows, gaps = [*rows, row | {"solvers": solver_rows(case.id, result)}], gaps + cfd_gaps
        sun = sun_rows(case, rows[0], row, result)
    if case.window.has_edges:
        from workflows.compare.edges import add_edges

        edges = [complete("edges", row) for row in add_edges(case, rows, result)]
    models: dict[str, Row] = {
        row["model"]: (
            complete("windows", row)
            | {"surface_c": row.get("surfaces_c", [])}
            | {"gaps": [gap for gap in gaps if gap["model"] == row["model"]]}
        )
        for row in rows
    }
    answer = models.pop("iso15099")
    answer["gaps"] = [gap | advice(gap, CATALOGUE) for gap in answer["gaps"]]
    answer |= {
        "models": models,
        "layers": [complete("layers", row) for row in layer_rows(case)],
        "optics": optics_row(case.window.solids),
        "edges": edges,
        "sun": sun,
        "assumptions": list(assumptions),
    }
    if arguments.json:
        output.print_json(answer)
    else:
        print_window(case, answer, SYSTEMS[arguments.units])
    return int(any(row["status"] in Status.PROBLEMS for row in rows))
