"""How well a map, and the correlation that is fitted to it, predict points that they did not see."""

from collections.abc import Iterator

import numpy as np

from workflows.show.topics.topic import Shown, Topic


class Map(Topic):
    figures = ("maps",)

    def findings(self) -> Iterator[str]:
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
