"""The problem of a window with one open layer."""

from collections.abc import Sequence

from cfd.cases import Cavity, Resolution, Section
from cfd.cavity.isothermal import IsothermalCavity
from cfd.problem import Forecast, Problem
from cfd.results import CavityResult, SectionResult, Status
from cfd.section.open.layout import SectionGrid, why_not_simulated
from cfd.solvers.planning import LEVELS, Controls, Plan
from cfd.solvers.selection import Request


class OpenWindow(Problem[Section, SectionResult]):
    result_type = SectionResult

    def plans(self, request: Request) -> list[Plan]:
        return []  # a sealed gap's plan follows from the first solution

    def forecast(self, resolution: Resolution) -> Forecast:
        if why_not_simulated(self.case):
            return Forecast(0.0, 0, ())
        window = self.case.window
        layouts = [SectionGrid.of(window, level) for level in LEVELS[resolution]]
        is_alone = len(window.gaps) == len(window.gaps_beside(window.open_layers[0]))
        seconds = 3 * layouts[0].seconds + sum(layout.seconds for layout in layouts) + (0 if is_alone else 15)
        return Forecast(seconds, layouts[-1].megabytes, () if is_alone else ("compiled", "3d"))

    def possible_solvers(self, planned: Sequence[str]) -> set[str]:
        return {*planned, "rans"} if planned else set()

    def solve_once(self, request: Request, controls: Controls) -> SectionResult:
        from cfd.section.open.section import solve_open_section

        if reason := why_not_simulated(self.case):
            return SectionResult(status=Status.NOT_APPLICABLE, reason=reason, solver="fipy")

        def solve_sealed(cavity: Cavity, resolution: Resolution) -> CavityResult:
            gap = IsothermalCavity(cavity)
            return gap.attempt(gap.request(resolution), controls)

        return solve_open_section(self.case, request.resolution, solve_sealed, controls.progress)

    def simulate(self, resolution: Resolution, controls: Controls) -> SectionResult:
        return self.attempt(self.request(resolution), controls)
