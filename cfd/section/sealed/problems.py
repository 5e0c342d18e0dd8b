"""The problems in which sealed gaps meet an energy balance: a radiating cavity, and a whole window."""

from collections.abc import Sequence
from dataclasses import replace

from cfd.cases import Cavity, Resolution, Section
from cfd.problem import C, Problem, R
from cfd.results import CavityResult, GapResult, SectionResult
from cfd.section.sealed import stack
from cfd.solvers.planning import Controls, Plan
from cfd.solvers.selection import Request

#: A window is wanted for its U, of which the flow is only a part. No finer run is made for a U as sure as this.
WIDEST_U_UNCERTAINTY = 0.015


def _plans(layers: stack.Stack, request: Request) -> list[Plan]:
    return stack.gap_plans(layers, stack.rough_faces(layers), request)


class _Coupled(Problem[C, R]):
    cost = 2

    def possible_solvers(self, planned: Sequence[str]) -> set[str]:
        # The balance can move a gap's Ra past the choice of a closure.
        return super().possible_solvers([*planned, "rans"])


class RadiatingCavity(_Coupled[Cavity, CavityResult]):
    result_type = CavityResult

    def plans(self, request: Request) -> list[Plan]:
        return _plans(stack.cavity_stack(self.case), request)

    def solve_once(self, request: Request, controls: Controls) -> CavityResult:
        from cfd.section.sealed.section import solve_radiating_cavity

        return solve_radiating_cavity(self.case, request, controls)


class SealedWindow(_Coupled[Section, SectionResult]):
    result_type = SectionResult

    def request(self, resolution: Resolution) -> Request:
        return replace(super().request(resolution), width_per_height=self.case.window.width / self.case.window.height)

    def plans(self, request: Request) -> list[Plan]:
        sections = [self.case.in_the_dark(), self.case] if self.case.window.solar else [self.case.in_the_dark()]
        return [plan for section in sections for plan in _plans(stack.window_stack(section), request)]

    def rough_gaps(self, result: SectionResult) -> list[GapResult]:
        is_sure = (result.u_value_uncertainty or 0) <= WIDEST_U_UNCERTAINTY * (result.u_value or 0)
        return [] if is_sure else result.gaps + result.unlit_gaps

    def solve_once(self, request: Request, controls: Controls) -> SectionResult:
        from cfd.section.sealed.section import solve_section

        return solve_section(self.case, request, controls)
