"""How well a map, and the correlation that is fitted to it, predict points that they did not see."""

from collections.abc import Iterator

import numpy as np

from workflows.judge.adequacy import Referee
from workflows.show.topics.topic import MOST_LISTED, Shown, Topic
from workflows.tables.vocabulary import CFD, ISO, Judged, Status


class Map(Topic):
    figures = ("maps",)

    def _beside_simulations(self) -> Iterator[str]:
        """Yield how often the map's margin covers the study's own simulations."""
        cavities = self.stored.cavities.where(status=Status.OK)
        windows = self.stored.window_errors.where(model=ISO, correlation=None, referee=CFD, judged=Judged.GAP_MODEL)
        simulated = Referee.simulated(cavities, "nusselt")
        for noun, table, by_map, truth, margin in (
            ("cavities' Nu", cavities, "map_nusselt", "nusselt", simulated.in_pct(simulated.margin)),
            ("windows' U", windows, "map_u_value", "referee_u_value", windows["margin_pct"]),
        ):
            difference, joint = 100 * (table[by_map] / table[truth] - 1), np.hypot(table["map_margin_pct"], margin)
            if (known := ~np.isnan(difference + joint)).sum() > MOST_LISTED:
                yield (
                    f"The map meets {np.sum(abs(difference) <= joint)} of {known.sum()} simulated {noun} within their"
                    f" joint margin, and is {difference[known].mean():+z.2f} % from them on average."
                )

    def findings(self) -> Iterator[str]:
        if not len(self.stored.map):
            yield from self._beside_simulations()
        if len(errors := abs(self.stored.map["leave_one_out_pct"])):
            yield (
                f"Leaving one point out, the map predicts it within {np.sqrt(np.nanmean(errors**2)):.2f} % RMS and"
                f" {np.nanmax(errors):.1f} % at worst ({len(errors)} points)."
            )
        for row in self.stored.fit_scores.rows(correlation="panebench", against="held-out points"):
            yield (
                f"The correlation fitted to the map is within {row.rms_pct:.1f} % RMS and {row.worst_pct:.1f} % at"
                f" worst of the {row.points:.0f} points that were held out."
            )

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.map_regions, "Correlations by region")
        yield Shown(
            self.stored.fit_scores, "The fitted correlation, and the interpolation, on points that they did not see"
        )
        yield Shown(self.stored.fit_constants, "Their constants")
        yield Shown(self.stored.map_units, "What the standards' correlations do to U")
