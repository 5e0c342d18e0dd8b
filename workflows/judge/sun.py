"""Sun and light: the optics table, and the sunlit 1-D model beside the sunlit CFD."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

from cfd import SectionResult
from glazing import InputError, Solid, hemispherical_optics, solar_optics
from glazing.optics.stack import alike_in_optics
from glazing.optics.weightings import WEIGHTINGS
from workflows.judge.adequacy import Referee
from workflows.study.cases import WindowCase
from workflows.tables.rows import OpticsRow, SunRow, WindowRow
from workflows.tables.vocabulary import RefereeKind, Status


def _optics_row(solids: Sequence[Solid]) -> OpticsRow:
    try:
        normal = solar_optics(solids)
        diffuse = hemispherical_optics(solids)
    except InputError as error:
        return OpticsRow(status=Status.UNKNOWN, reason=str(error))
    row = OpticsRow(
        status=Status.OK,
        transmittance=float(normal.transmittance),
        reflectance=float(normal.reflectance),
        absorptance=normal.absorptance.clip(0).tolist(),
        diffuse_transmittance=float(diffuse.transmittance),
        diffuse_reflectance=float(diffuse.reflectance),
        back_reflectance=float(solar_optics([solid.flipped() for solid in reversed(solids)]).reflectance),
        weighting=WEIGHTINGS["nfrc-solar"],
    )
    try:
        light = solar_optics(solids, 0, "nfrc-visible")
        row.visible_transmittance = float(light.transmittance)
        row.visible_reflectance = float(light.reflectance)
    except InputError as error:
        row.reason = str(error)
    return row


def optics_rows(cases: Sequence[WindowCase]) -> list[OpticsRow]:
    """Return each window's optics, head-on and for diffuse light; or the reason that they are unknown."""
    rows: dict[int, OpticsRow] = {}
    for solids, indices in alike_in_optics([case.window.solids for case in cases]):
        shared = _optics_row(solids)
        for index in indices:
            rows[index] = copy(shared)
            rows[index].id = cases[index].id
    return [rows[index] for index in range(len(cases))]


def sun_rows(standard: WindowRow, cfd: WindowRow, result: SectionResult) -> list[SunRow]:
    """Return a sunlit window's inward heat flux and hottest pane, by ISO 15099 and by the simulation."""
    if not standard.status == cfd.status == Status.OK:
        return []
    flux = SunRow(cfd.id, "inward heat flux", "W/m²", -standard.heat_flux, -cfd.heat_flux, cfd.heat_flux_uncertainty)
    flux.model_error = result.heat_flux_model_error
    hottest = SunRow(cfd.id, "hottest pane", "°C", standard.hottest_c, cfd.hottest_c, cfd.hottest_uncertainty_k)
    hottest.model_error = result.temperature_model_error
    for row in (flux, hottest):
        referee = Referee(RefereeKind.CFD, row.cfd, row.cfd_uncertainty, row.model_error, result.temperature_evidence)
        row.difference = row.iso15099 - row.cfd
        row.significant, row.verdict = referee.verdict(row.iso15099)
    return [flux, hottest]
