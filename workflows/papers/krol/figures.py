"""Król's figures remade, and the same with radiation."""

from __future__ import annotations

from cfd import Evidence
from cfd.evidence.gaps import weakest
from workflows import papers
from workflows.show.figures import style
from workflows.show.figures.solutions import middle_rows
from workflows.show.figures.style import COLOURS, Drawing, Drawings, Simulated
from workflows.show.figures.windows import face_positions_mm, window_field
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import Status

SPACING = "Spacing of the panes, mm"
TITLES = {"printed": "As printed: no radiation across the gap", "real": "With radiation and real polyethylene"}
LINES = {"printed": "krol", "real": "iso15099", "opaque": "iso15099"}


def _flux(stored: Stored) -> Drawing:
    figure, grid = style.panels(2, 2, (4.2, 3.3), sharey=True)
    for axes, (setting, title) in zip(grid, TITLES.items(), strict=True):
        line, points = (stored.krol_saving.rows(setting=setting, model=model) for model in (LINES[setting], "cfd"))
        spacings = [row.spacing_mm for row in line]
        axes.plot(spacings, [row.plain_flux for row in line], color=COLOURS[1], label="1-D, no foil")
        axes.plot(spacings, [row.foil_flux for row in line], color=COLOURS[0], label="1-D, with foil")
        plain = [Simulated(r.spacing_mm, r.plain_flux, r.plain_flux_uncertainty, r.plain_evidence) for r in points]
        foil = [Simulated(r.spacing_mm, r.foil_flux, r.foil_flux_uncertainty, r.foil_evidence) for r in points]
        style.cfd_points(axes, plain, COLOURS[1])
        style.cfd_points(axes, foil, COLOURS[0])
        axes.set(xlabel=SPACING, title=title)
    grid[0].set(ylabel="Heat flux, W/m²", ylim=(0, None))
    style.shared_legend(figure, 4, style.evidence_handles({row.evidence for row in stored.windows.rows(model="cfd")}))
    return Drawing(
        "krol-heat-flux",
        "Heat flux against spacing (her figure 2): her model on the left, ISO 15099 on the right, and the CFD.",
        figure,
    )


def _evidence(row: Row) -> Evidence:
    return weakest([row.plain_evidence, row.foil_evidence])


def _saving(stored: Stored) -> Drawing:
    figure, axes = style.single()
    labels = TITLES | {"opaque": "With radiation and an opaque foil"}
    for (setting, label), colour in zip(labels.items(), COLOURS, strict=False):
        line = stored.krol_saving.rows(setting=setting, model=LINES[setting])
        axes.plot([row.spacing_mm for row in line], [row.saving_pct for row in line], color=colour, label=label)
        best = max(line, key=lambda row: row.saving_pct)
        axes.plot(best.spacing_mm, best.saving_pct, "*", color=colour, markersize=11)
        axes.annotate(
            f"{best.saving_pct:.0f} % at {best.spacing_mm:g} mm",
            (best.spacing_mm, best.saving_pct),
            (4, 6),
            textcoords="offset points",
        )
        points = stored.krol_saving.rows(setting=setting, model="cfd")
        style.cfd_points(
            axes,
            [Simulated(r.spacing_mm, r.saving_pct, r.saving_pct_uncertainty, _evidence(r)) for r in points],
            colour,
        )
    axes.set(xlabel=SPACING, ylabel="Heat saved by the foil, %")
    axes.margins(y=0.1)
    shown = {_evidence(row) for row in stored.krol_saving.rows(model="cfd")}
    style.shared_legend(figure, 2, style.evidence_handles(shown))
    return Drawing(
        "krol-saving", "The foil's saving and its optimum (her figure 5), with and without radiation.", figure
    )


def _fields(stored: Stored) -> Drawings:
    inputs = papers.stored_inputs(stored.manifest.paper or {})
    spacing = min(inputs.cfd_spacings_mm, key=lambda value: abs(value - 22))
    ids = [f"{setting}-{kind}-spacing_mm{spacing:.10g}" for setting in TITLES for kind in ("foil", "plain")]
    cases = [
        (id_, fields)
        for id_ in ids
        if stored.windows.rows(id=id_, model="cfd", status=Status.OK) and (fields := stored.fields(id_))
    ]
    if not cases:
        return
    figure, grid = style.panels(len(cases), 4, (2.0, 4.6), sharey=True)
    levels = style.temperature_levels(*sorted((inputs.outdoor_c, inputs.indoor_c - 1e-3)))
    for axes, (id_, fields) in zip(grid, cases, strict=True):
        bands = window_field(axes, fields, face_positions_mm(stored, id_), middle_rows(fields.y, 0.09), levels)
        gaps = stored.gaps.rows(id=id_, model="cfd")
        setting, kind = id_.split("-")[:2]
        name = f"{'No radiation' if setting == 'printed' else 'Radiation'}, {'foil' if kind == 'foil' else 'no foil'}"
        axes.set(aspect="equal", title=f"{name}\n{gaps[0].regime}, {max(gap.peak_speed_m_s for gap in gaps):.2f} m/s")
    grid[0].set(ylabel="y, mm", ylim=(500 * inputs.height_m - 45, 500 * inputs.height_m + 45))
    figure.colorbar(bands, ax=grid, label="Temperature, °C", shrink=0.7)
    yield Drawing(
        "krol-fields",
        f"Streamlines and isotherms at mid-height at {spacing:g} mm (her figures 3 and 4), with the peak speed."
        " Chaotic flow is shown as its mean over span and time.",
        figure,
    )


def draw(stored: Stored) -> Drawings:
    yield from (_flux(stored), _saving(stored), *_fields(stored))
    figure, axes = style.single(5.5, 3.6)
    rows = stored.krol_optics.rows()
    for kind, label, colour in (("plain", "No foil", COLOURS[1]), ("foil", "With foil", COLOURS[0])):
        axes.plot([row.angle_deg for row in rows], [getattr(row, kind) for row in rows], color=colour, label=label)
    axes.set(xlabel="Angle of incidence, degrees", ylabel="Solar transmittance", xlim=(0, 90), ylim=(0, 1))
    axes.legend()
    yield Drawing(
        "krol-transmittance", "Transmittance against angle, averaged over both polarisations (her figure 7).", figure
    )
