"""`panebench window`."""

from __future__ import annotations

from argparse import Namespace

from cfd import SectionResult
from correlations import CATALOGUE
from glazing import ZERO_CELSIUS, InputError, Window, parse_build_up
from workflows.commands import output
from workflows.commands.cavity import chosen_method
from workflows.commands.simulating import simulate
from workflows.compare.solvers import solver_rows
from workflows.compare.windows import SHARES, cfd_rows, one_dimensional_rows, optics_row
from workflows.inputs import plausibility
from workflows.inputs.model import WindowCase
from workflows.jobs.planning import window_jobs
from workflows.map.lookup import advice
from workflows.report.console import number, print_table, safe
from workflows.tables.columns import Row, complete
from workflows.tables.vocabulary import Status


def window_case(text: str, arguments: Namespace) -> WindowCase:
    layers, settings = parse_build_up(text), {}
    for name, option, check, offset in (
        ("outdoor", "outdoor_c", plausibility.celsius, ZERO_CELSIUS),
        ("indoor", "indoor_c", plausibility.celsius, ZERO_CELSIUS),
        ("height", "height_m", plausibility.height_m, 0),
        ("wind", "wind_m_s", float, 0),
        ("tilt_deg", "tilt_deg", float, 0),
    ):
        if (value := getattr(arguments, option)) is not None:
            try:
                settings[name] = check(value) + offset
            except InputError as error:
                raise InputError(f"--{name}: {error}") from None
    window = Window(layers.solids, layers.gaps, **settings)  # type: ignore[arg-type]
    return WindowCase(text, window, method=chosen_method(arguments))


def _print(case: WindowCase, answer: Row) -> None:
    window, rows = case.window, [answer, *answer["models"].values()]
    print(
        f"{safe(case.id)}: {window.outdoor - ZERO_CELSIUS:g} °C outdoors, {window.indoor - ZERO_CELSIUS:g} °C indoors, "
        f"wind {window.wind:g} m/s, {window.height:g} m high, tilt {window.tilt_deg:g}°"
    )
    for note in answer["assumptions"]:
        print(f"Assumed: {note}")
    print()
    notes = {"en673": "its own conditions; declared {u_value_declared}", "krol": "as printed: no radiation across gaps"}
    notes["cfd"] = "± {u_value_uncertainty:.2g}; {evidence}"
    print_table(
        ("model", "U, W/(m² K)", "R, m² K/W", "flux, W/m²", "indoor face, °C", "status", ""),
        [
            (
                row["model"],
                number(row["u_value"], ".3f"),
                number(row["resistance"], ".3f"),
                number(row["heat_flux"], ".1f"),
                number(row["indoor_surface_c"], ".1f"),
                row["status"],
                "; ".join(filter(None, [row["u_value"] and notes.get(row["model"], "").format(**row), row["reason"]])),
            )
            for row in rows
        ],
    )
    print(f"\nFaces by ISO 15099, from outdoors, °C: {', '.join(f'{value:.1f}' for value in answer['surface_c'])}")
    if (cfd := answer["models"].get("cfd")) and cfd["u_value"]:
        fog = f", which fogs at {cfd['fog_humidity_pct']:.0f} % indoor humidity" if cfd["fog_humidity_pct"] else ""
        print(
            f"CFD: centre-of-glass U {cfd['u_centre']:.3f} ± {cfd['u_centre_uncertainty']:.2g}; evidence:"
            f" {output.describe_evidence(cfd)}."
        )
        print(
            f"Coldest indoor point {cfd['coldest_c']:.1f} ± {cfd['coldest_uncertainty_k']:.1g} °C{fog}. The edges are"
            " adiabatic."
        )
        output.print_other_solvers(cfd["solvers"])
    optics = answer["optics"]
    if optics["status"] == Status.OK:
        print(
            f"Solar transmittance {optics['transmittance']:.3f} head-on and {optics['diffuse_transmittance']:.3f}"
            " diffuse."
        )
    else:
        print(f"No solar transmittance: {optics['reason']}.")
    for gap in answer["gaps"]:
        print(f"\nGap {gap['gap']}, {gap['width_mm']:g} mm of {gap['gas']}: {output.describe_groups(gap)}")
        shares = ", ".join(f"{name.split('_')[0]} {gap[name]:.0%}" for name in SHARES)
        print(f"Nu {gap['nusselt']:.3f}, R {gap['resistance']:.3f} m² K/W; {shares}\n{output.describe_map(gap)}")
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
        "optics": optics_row(case.window.solids),
        "assumptions": parse_build_up(case.id).assumptions,
    }
    if arguments.json:
        output.print_json(answer)
    else:
        _print(case, answer)
    return int(any(row["status"] in Status.PROBLEMS for row in rows))
