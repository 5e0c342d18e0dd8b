"""What a 2-D section cannot show: one instant of a 3-D flow."""

from __future__ import annotations

import numpy as np

from cfd.fields import Snapshot
from workflows.show.figures import style
from workflows.show.figures.style import Drawing, Drawings, Figure, plain
from workflows.show.names import names, scientific
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import Status

MOST_SNAPSHOTS = 4
#: Of a taller gap, in gap widths, only the lower part is drawn.
LONGEST_VIEW = 42


def _snapshot(title: str, snapshot: Snapshot, number: int) -> Drawing:
    x = snapshot.x
    y = snapshot.y
    z = snapshot.z
    theta = snapshot.values["temperature"]
    rows = y <= LONGEST_VIEW
    middle = int(np.searchsorted(y, min(y[-1], LONGEST_VIEW) / 2))
    length = y[rows][-1]
    figure = Figure(figsize=(9, float(np.clip(7.6 * z[-1] / length, 0.8, 4)) + 3.1), layout="constrained")
    wall, cut = figure.subplots(2, 1, height_ratios=[float(np.clip(7.6 * z[-1] / length, 0.8, 4)), 1.5])
    flux = (theta[rows, 0] - theta[rows, 1]) / x[1]
    image = wall.pcolormesh(
        y[rows], z, flux.T, shading="gouraud", cmap="inferno", vmin=0, vmax=np.quantile(flux, 0.99), rasterized=True
    )
    wall.axvline(y[middle], color="white", linestyle=":", linewidth=1)
    wall.set(aspect="equal", xlabel="Along the gap from its foot, y / W", ylabel="Span, z / W", title=title)
    wall.set(xlim=(0, length), ylim=(0, z[-1]))
    figure.colorbar(image, ax=wall, label="Local Nu", extend="max", aspect=10)

    bands = cut.contourf(z, x, np.clip(theta[middle], 0, 1), np.linspace(0, 1, 11), cmap="RdBu_r")
    across, _, spanwise = np.moveaxis(snapshot.values["velocity"][middle], -1, 0)
    if (fastest := np.hypot(across, spanwise).max()) > 1e-2:
        at_x = np.searchsorted(x, np.linspace(0.1, 0.9, 7))
        at_z = np.linspace(0, len(z) - 1, min(len(z), 48), dtype=int)
        arrows = (component[np.ix_(at_x, at_z)] / fastest for component in (spanwise, across))
        cut.quiver(z[at_z], x[at_x], *arrows, angles="xy", scale_units="xy", scale=4, width=0.0018, pivot="middle")
    cut.set(aspect="equal", xlabel="Span, z / W", ylabel="x / W", yticks=[0, 1], title="Cut at the dotted line")
    figure.colorbar(bands, ax=cut, label="θ", ticks=[0, 0.5, 1], aspect=10)
    caption = "One instant of the 3-D flow: the hot wall's heat flux, and a cut across the gap with the hot wall below."
    return Drawing(style.paged("three-d", number), caption, figure, prominent=number == 1)


def _title(stored: Stored, row: Row) -> str:
    gaps = stored.gaps.rows(id=row.id, flow_model="3d")
    case = max(gaps, key=lambda gap: gap.rayleigh) if gaps else stored.cavities.one(id=row.id)
    gap = f", gap {case.gap}" if gaps else ""
    groups = f"Ra {scientific(case.rayleigh)}, A {case.aspect_ratio:.3g}, tilt {case.tilt_deg:g}°"
    return f"{plain(names(stored).drawn(row.id))}{gap}: {groups}"


def draw(stored: Stored) -> Drawings:
    rows = [row for row in stored.solvers.rows(model="3d", status=Status.OK) if stored.details(row.id).snapshot]
    for number, row in enumerate(style.spread(rows[::-1], MOST_SNAPSHOTS), 1):
        if snapshot := stored.snapshot(row.id):
            yield _snapshot(_title(stored, row), snapshot, number)
