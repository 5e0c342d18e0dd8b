"""What `panebench window` prints."""

from __future__ import annotations

from correlations.solar import STANDARDS, SolarRatings
from glazing.optics.weightings import WEIGHTINGS
from workflows.commands import output
from workflows.compare.layers import all_coatings
from workflows.compare.windows import SHARES
from workflows.inputs.model import WindowCase
from workflows.report.console import number, print_table, safe
from workflows.report.units import Unit, Units
from workflows.tables.columns import Row


def _remark(row: Row, units: Units) -> str:
    if row["model"] == "cfd" and row["u_value"]:
        return f"± {units.u_value.number(row['u_value_uncertainty'], '.2g')}; {row['evidence']}"
    if row["model"] == "en673" and row["u_value"]:
        return f"its own conditions; declared {row['u_value_declared']} W/(m² K)"
    return "as printed: no radiation across gaps" * (row["model"] == "krol")


def _print_sun(answer: Row, units: Units) -> None:
    if answer["shgc"] is None:
        print(f"No SHGC: {answer['optics']['reason']}. In a study, a layer can have a glass file or averages.")
        return
    print()
    print_table(
        ("rating", f"U, {units.u_value.name}", "SHGC or g", "solar transmittance", "visible", "spectrum"),
        [
            (
                name,
                units.u_value.number(row["u_value"], ".3f"),
                *(number(row[key], ".3f") for key in SolarRatings._fields),
                WEIGHTINGS[f"{STANDARDS[row['model']]}-solar"],
            )
            for name, row in (("NFRC", answer), ("EN", answer["models"]["en673"]))
        ],
    )
    if answer["solar_w_m2"]:
        print(f"The fluxes and faces are in {units.heat_flux.text(answer['solar_w_m2'])} of sun; U is without it.")
    for row in answer["sun"]:
        unit = units.temperature if row["unit"] == "°C" else units.heat_flux
        print(
            f"{row['quantity'].capitalize()}: {unit.text(row['iso15099'], '.1f')} by ISO 15099, and"
            f" {unit.of(row['cfd']):.1f} ± {unit.factor * row['cfd_uncertainty']:.2g} by CFD; {row['verdict']}."
        )


def _print_edges(answer: Row, units: Units) -> None:
    psi, temperature, u_value, first = units.psi, units.temperature, units.u_value, answer["edges"][0]
    wet = first["dew_point_c"] is not None
    print()
    print_table(
        (
            "edge",
            "model",
            f"ψ, {psi.name}",
            "edge-of-glass U",
            f"coldest, {temperature.name}",
            "factor",
            f"wet, {units.thickness.name}" * wet,
        ),
        [
            (
                "all" if row is first else row["edge"],
                row["model"],
                f"{psi.of(row['psi']):.4f} ± {max(psi.of(row['psi_uncertainty']), 1e-4):.4f}",
                u_value.number(row["u_edge"], ".3f"),
                f"{temperature.of(row['coldest_c']):.1f} ± {temperature.factor * row['coldest_uncertainty_k']:.1f}",
                f"{row['temperature_factor']:.3f}",
                units.thickness.number(row["wet_height_mm"], ".3g") * wet,
            )
            for row in answer["edges"]
            if row is first or (row["model"] == "cfd" and row["psi"] is not None)
        ],
    )
    default = (
        ""
        if first["psi_default"] is None
        else f" ISO 10077-1's default ψ is {psi.number(first['psi_default'], '.2g')}."
    )
    print(f"The frame's U is {u_value.text(first['u_frame'], '.3f')}.{default}")
    rows = [row for row in (answer, *answer["models"].values()) if row["u_window"] and row["model"] != "krol"]
    for text, key, unit, form in (
        ("Whole-window U", "u_window", u_value, ".3f"),
        ("Condensation resistance of the glass", "condensation_resistance", Unit(""), ".0f"),
    ):
        print(f"{text}: {', '.join(unit.number(row[key], form) + ' by ' + row['model'] for row in rows)}.")


def print_window(case: WindowCase, answer: Row, units: Units) -> None:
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
        print(
            f"By that model the {'edge' if answer['edges'] else 'middle'} of the glass fogs at"
            f" {answer['fog_humidity_pct']:.0f} % indoor humidity."
        )
    if (cfd := answer["models"].get("cfd")) and cfd["u_value"]:
        fog = f", which fogs at {cfd['fog_humidity_pct']:.0f} % indoor humidity" if cfd["fog_humidity_pct"] else ""
        print(
            f"CFD ({cfd['solvers'][0]['model']}): centre-of-glass U {u_value.of(cfd['u_centre']):.3f} ±"
            f" {u_value.of(cfd['u_centre_uncertainty']):.2g}; evidence: {output.describe_evidence(cfd)}."
        )
        print(
            f"Coldest indoor point {temperature.of(cfd['coldest_c']):.1f} ±"
            f" {temperature.factor * cfd['coldest_uncertainty_k']:.1g} {temperature.name}{fog}."
            + " The edges are adiabatic."
            * (not answer["edges"])
        )
        output.print_other_solvers(cfd["solvers"], u_value.factor)
    _print_sun(answer, units)
    if answer["edges"]:
        _print_edges(answer, units)
    if answer["dew_point_c"] is not None:
        fogs = [row["model"] for row in rows if row["fogs"] and row["model"] in ("iso15099", "cfd")]
        begins = (
            f" By iso15099, fog begins at {temperature.text(answer['fog_outdoor_c'], '.0f')} outdoors."
            if answer["fog_outdoor_c"]
            else ""
        )
        verdict = f"fogs by {' and '.join(fogs)}" if fogs else "stays dry"
        print(f"Dew point {temperature.text(answer['dew_point_c'], '.1f')}: the glass {verdict}.{begins}")
    for gap in answer["gaps"]:
        width = units.thickness.text(gap["width_mm"])
        if case.window.gaps[gap["gap"] - 1].is_still:
            print(f"\nGap {gap['gap']}, {width}, evacuated: R {units.resistance.text(gap['resistance'], '.3f')}")
            continue
        print(f"\nGap {gap['gap']}, {width} of {gap['gas']}: {output.describe_groups(gap)}")
        shares = ", ".join(f"{name.split('_')[0]} {gap[name]:.0%}" for name in SHARES)
        print(f"Nu {gap['nusselt']:.3f}, R {units.resistance.text(gap['resistance'], '.3f')}; {shares}")
        print(output.describe_map(gap))
        output.print_correlations(gap["correlations"], in_range_only=True)
