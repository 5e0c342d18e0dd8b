"""Sun and light: the optics table, and the sunlit 1-D model beside the sunlit CFD."""

from __future__ import annotations

from collections.abc import Sequence

from cfd import SectionResult
from glazing import InputError, Solid, hemispherical_optics, solar_optics
from glazing.optics.stack import alike_in_optics
from glazing.optics.weightings import WEIGHTINGS
from workflows.compare.evidence import Evidence, judge, weakest
from workflows.compare.windows import gap_evidence
from workflows.inputs.model import WindowCase
from workflows.tables.columns import Row
from workflows.tables.vocabulary import Status

#: Of the two films together, roughly, in m² K/W.
FILM_RESISTANCE = 0.17


def optics_row(solids: Sequence[Solid]) -> Row:
    """Head-on and for diffuse light; or the reason that there are no optics."""
    try:
        normal, diffuse = solar_optics(solids), hemispherical_optics(solids)
    except InputError as error:
        return {"status": Status.UNKNOWN, "reason": str(error)}
    row = {
        "status": Status.OK,
        "transmittance": float(normal.transmittance),
        "reflectance": float(normal.reflectance),
        "absorptance": normal.absorptance.clip(0).tolist(),
        "diffuse_transmittance": float(diffuse.transmittance),
        "diffuse_reflectance": float(diffuse.reflectance),
        "back_reflectance": float(solar_optics([solid.flipped() for solid in solids[::-1]]).reflectance),
        "weighting": WEIGHTINGS["nfrc-solar"],
    }
    try:
        light = solar_optics(solids, 0, "nfrc-visible")
    except InputError as error:
        return row | {"reason": str(error)}
    return row | {"visible_transmittance": float(light.transmittance), "visible_reflectance": float(light.reflectance)}


def optics_rows(cases: Sequence[WindowCase]) -> list[Row]:
    found: dict[int, Row] = {}
    for solids, indices in alike_in_optics([case.window.solids for case in cases]):
        found |= dict.fromkeys(indices, optics_row(solids))
    return [{"id": case.id} | found[index] for index, case in enumerate(cases)]


def sun_rows(case: WindowCase, flat: Row, cfd: Row, result: SectionResult) -> list[Row]:
    """`flat` and `cfd` are its rows of the windows table."""
    window = case.window
    if not window.solar or not flat["status"] == cfd["status"] == Status.OK:
        return []
    # An error in a gap's Nu moves the difference across it. That bounds the error of any pane's temperature.
    evidence = [gap_evidence(window, gap, solved) for gap, solved in zip(window.gaps, result.gaps, strict=True)]
    kelvin = sum(
        (own.model_error_pct or 0)
        / 100
        * abs((1 - gap.radiant_share) * (result.surfaces[2 * g + 1] - result.surfaces[2 * g + 2]))
        for g, (own, gap) in enumerate(zip(evidence, result.gaps, strict=True))
    )
    is_known, label = all(own.model_error_pct is not None for own in evidence), weakest([own.label for own in evidence])
    resistance, rows = FILM_RESISTANCE + sum(abs(gap.resistance) for gap in result.gaps), []
    for quantity, unit, ours, theirs, uncertainty, model_error in (
        (
            "inward heat flux",
            "W/m²",
            -cfd["heat_flux"],
            -flat["heat_flux"],
            cfd["heat_flux_uncertainty"],
            kelvin / resistance,
        ),
        ("hottest pane", "°C", cfd["hottest_c"], flat["hottest_c"], cfd["hottest_uncertainty_k"], kelvin),
    ):
        significant, verdict = judge(
            theirs - ours, 100, uncertainty, Evidence(label, model_error if is_known else None)
        )
        rows.append(
            {"id": case.id, "quantity": quantity, "unit": unit, "iso15099": theirs, "cfd": ours}
            | {"cfd_uncertainty": uncertainty, "difference": theirs - ours, "significant": significant}
            | {"model_error": model_error if is_known else None, "verdict": verdict}
        )
    return rows
