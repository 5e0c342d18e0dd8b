"""Sun and light: the optics table, and the sunlit 1-D model beside the sunlit CFD."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cfd import SectionResult
from glazing import InputError, Solid, hemispherical_optics, solar_optics
from glazing.optics.stack import alike_in_optics
from glazing.optics.weightings import WEIGHTINGS
from workflows.judge.adequacy import Referee
from workflows.study.cases import WindowCase
from workflows.tables.kinds import OPTICS, SUN
from workflows.tables.table import Row, Table
from workflows.tables.vocabulary import RefereeKind, Status


def _optics_row(solids: Sequence[Solid]) -> Row:
    try:
        normal = solar_optics(solids)
        diffuse = hemispherical_optics(solids)
    except InputError as error:
        return OPTICS.row(status=Status.UNKNOWN, reason=str(error))
    row = OPTICS.row(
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


def optics_table(cases: Sequence[WindowCase]) -> Table:
    """Return each window's optics, head-on and for diffuse light; or the reason that they are unknown."""
    groups = alike_in_optics([case.window.solids for case in cases])
    places = np.zeros(len(cases), dtype=int)
    for group, (_, indices) in enumerate(groups):
        places[indices] = group
    return OPTICS.table(_optics_row(solids) for solids, _ in groups).take(places).set(id=[case.id for case in cases])


def sun_table(standard: Table, simulation: Table, result: SectionResult) -> Table:
    """Return one window's inward heat flux and hottest pane in the sun, by ISO 15099 and by the simulation."""
    iso, cfd = standard.one(), simulation.one()
    if not (iso.status == cfd.status == Status.OK and cfd.solar_w_m2):
        return Table(SUN)
    table = Table(
        SUN,
        id=cfd.id,
        quantity=["inward heat flux", "hottest pane"],
        unit=["W/m²", "°C"],
        iso15099=[-iso.heat_flux, iso.hottest_c],
        cfd=[-cfd.heat_flux, cfd.hottest_c],
        cfd_uncertainty=[cfd.heat_flux_uncertainty, cfd.hottest_uncertainty_k],
        model_error=[result.heat_flux_model_error, result.temperature_model_error],
    )
    errors = table["cfd_uncertainty"], table["model_error"]
    comparison = Referee.of(RefereeKind.CFD, table["cfd"], *errors, result.temperature_evidence).judge(
        table["iso15099"], 0
    )
    return table.set(difference=table["iso15099"] - table["cfd"], **comparison.columns("significant verdict"))
