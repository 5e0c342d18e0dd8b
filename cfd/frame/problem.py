"""A frame's drawing as a problem: flow in its sealed chambers, with radiation and conduction."""

from __future__ import annotations

from typing import Any

from cfd.cases import Resolution, require_choice
from cfd.problem import Forecast, Problem
from cfd.results import FrameResult
from cfd.solvers.planning import Controls, Plan
from cfd.solvers.selection import Request
from glazing import InputError

#: On the coarsest mesh: the triangles in all chambers, and the facets round any one.
MOST_IN_AIR, MOST_FACETS = 6_000, 600


class FlowingFrame(Problem[Any, Any]):
    result_type = FrameResult

    def request(self, resolution: Resolution) -> Request:
        require_choice("resolution", resolution, Resolution)
        return Request(resolution, "laminar", "compiled", 0, None)

    def plans(self, request: Request) -> list[Plan]:
        return []

    def possible_solvers(self, planned: Any) -> set[str]:
        return set()

    def forecast(self, resolution: Resolution) -> Forecast:
        from cfd.frame.mesh import mesh_of

        mesh = mesh_of(self.case, self.request(resolution).resolution)
        in_air = int(mesh.is_air.sum())
        facets = [len(mesh.walls(mesh.chamber == number)[0]) for number in self.case.chambers]
        if in_air > MOST_IN_AIR or max(facets) > MOST_FACETS:
            raise InputError("the chambers' mesh is over the limit for the flow; use resolution draft, or cfd: false")
        work = in_air + len(mesh.region) / 10 + sum(count**2 for count in facets) / 50
        return Forecast(1 + work / 100, 200 + work / 2, ())

    def solve_once(self, request: Request, controls: Controls) -> FrameResult:
        from cfd.frame.solve import with_flow

        return with_flow(self.case, request.resolution, controls.progress)

    def simulate(self, resolution: Resolution, controls: Controls) -> FrameResult:
        return self.attempt(self.request(resolution), controls)
