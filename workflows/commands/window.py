"""`panebench window`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cfd import SectionResult
from correlations import CATALOGUE
from glazing import ZERO_CELSIUS, InputError, Window, parse_build_up
from workflows.commands import output
from workflows.commands.cavity import chosen_method
from workflows.commands.simulating import simulate
from workflows.compare.layers import all_coatings, layer_rows
from workflows.compare.solvers import solver_rows
from workflows.compare.windows import SHARES, cfd_rows, one_dimensional_rows, optics_row
from workflows.inputs import plausibility
from workflows.inputs.model import WindowCase
from workflows.jobs.planning import window_jobs
from workflows.map.lookup import advice
from workflows.report.console import print_table, safe
from workflows.report.units import SYSTEMS, Units
from workflows.tables.columns import Row, complete
from workflows.tables.vocabulary import Status


def window_case(text: str, arguments: Namespace) -> WindowCase:
    layers, settings = parse_build_up(text), dict[str, Any]()
    for name, option, read, offset in (
        ("outdoor", "outdoor_c", plausibility.outdoor_c, ZERO_CELSIUS),
        ("indoor", "indoor_c", plausibility.indoor_c, ZERO_CELSIUS),
        ("height", "height_m", plausibility.height_m, 0),
        ("wind", "wind_m_s", plausibility.speed_m_s, 0),
        ("tilt_deg", "tilt_deg", float, 0),
    ):
        if (value := getattr(arguments, option)) is not None:
            try:
                settings[name] = read(value) + offset
            except InputError as error:
                raise InputError(f"--{name}: {error}") from None
    window = Window(layers.solids, layers.gaps, **settings)
    return WindowCase(text, window, method=chosen_method(arguments), sources=layers.sources)


def _remark(row: Row, units: Units) -> str:
    if row["model"] == "cfd" and row["u_value"]:
        return f"± {units.u_value.number(row['u_value_uncertainty'], '.2g')}; {row['evidence']}"
    if row["model"] == "en673" and row["u_value"]:
        return f"its own conditions; declared {row['u_value_declared']} W/(m² K)"
    return "as printed: no radiation across gaps" * (row["model"] == "krol")


def _print(case: WindowCase, answer: Row, units: Units) -> None:
    temperature, u_value, rows = units.temperature, units.u_value, [answer, *answer["models"].values()]
    print(
        f"{safe(case.id)}: {temperature.text(answer['outdoor_c'])} outdoors, {temperature.text(answer['indoor_c'])}"
        f" indoors, wind {units.speed.text(answer['wind_m_s'])}, {units.height.text(answer['height_m'])} high, tilt"
        f" {answer['tilt_deg']:g}°"
    )
    for note in answer["assumptions"]:
        print(f"Assumed: {safe(note)}")
    print(f"Coatings: {'; '.join(all_coatings(case.window)) or 'none'}\n")
    columns = {
        "U": ("u_value", u_value, ".3f"),
        "R": ("resistance", units.resistance, ".3f"),
        "flux": ("heat_flux", units.heat_flux, ".1f"),
        "indoor face": ("indoor_surface_c", temperature, ".1f"),
    }
    print_table(
        ("model", *(f"{heading}, {unit.name}" for heading, (_, unit, _) in columns.items()), "status", ""),
        [
            (
                row["model"],
                *(unit.number(row[name], form) for name, unit, form in columns.values()),
                row["status"],
                "; ".join(filter(None, [_remark(row, units), row["reason"]])),
            )
            for row in rows
        ],
    )
    faces = ", ".join(temperature.number(value, ".1f") for value in answer["surface_c"])
    print(f"\nFaces by ISO 15099, from outdoors, {temperature.name}: {faces}")
    if answer["fog_humidity_pct"]:
        print(f"By that model the middle of the glass fogs at {answer['fog_humidity_pct']:.0f} % indoor humidity.")
    if (cfd := answer["models"].get("cfd")) and cfd["u_value"]:
        fog = f", which fogs at {cfd['fog_humidity_pct']:.0f} % indoor humidity" if cfd["fog_humidity_pct"] else ""
        print(
            f"CFD ({cfd['solvers'][0]['model']}): centre-of-glass U {u_value.of(cfd['u_centre']):.3f} ±"
            f" {u_value.of(cfd['u_centre_uncertainty']):.2g}; evidence: {output.describe_evidence(cfd)}."
        )
        print(
            f"Coldest indoor point {temperature.of(cfd['coldest_c']):.1f} ±"
            f" {temperature.factor * cfd['coldest_uncertainty_k']:.1g} {temperature.name}{fog}."
            " The edges are adiabatic."
        )
        output.print_other_solvers(cfd["solvers"], u_value.factor)
    optics = answer["optics"]
    if optics["status"] == Status.OK:
        print(
            f"Solar transmittance {optics['transmittance']:.3f} head-on and {optics['diffuse_transmittance']:.3f}"
            " diffuse."
        )
    else:
        print(f"No solar transmittance: {optics['reason']}.")
    for gap in answer["gaps"]:
        width = units.thickness.text(gap["width_mm"])
        print(f"\nGap {gap['gap']}, {width} of {gap['gas']}: {output.describe_groups(gap)}")
        shares = ", ".join(f"{name.split('_')[0]} {gap[name]:.0%}" for name in SHARES)
        print(f"Nu {gap['nusselt']:.3f}, R {units.resistance.text(gap['resistance'], '.3f')}; {shares}")
        print(output.describe_map(gap))
        output.print_correlations(gap["correlations"], in_range_only=True)


def main(arguments: Namespace) -> int:
    case = window_case(arguments.build_up, arguments)
    rows, gaps = one_dimensional_rows([case], CATALOGUE)
    if arguments.cfd:
        job = window_jobs([case], arguments.resolution)[0]
        result = simulate(job)
        assert isinstance(result, SectionResult)
        row, cfd_gaps = cfd_rows(case, result)
        rows, gaps = [*rows, row | {"solvers": solver_rows(case.id, result)}], gaps + cfd_gaps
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
        "assumptions": parse_build_up(case.id).assumptions,
    }
    if arguments.json:
        output.print_json(answer)
    else:
        _print(case, answer, SYSTEMS[arguments.units])
    return int(any(row["status"] in Status.PROBLEMS for row in rows))
