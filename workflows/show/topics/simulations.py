"""The simulations themselves: the middle of the glass, and how far the solvers and flow models are apart."""

from collections.abc import Iterator

from workflows.show.console import count, describe_evidence, span, with_margin
from workflows.show.topics.topic import Shown, Topic
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD


class Simulations(Topic):
    figures = "resolved", "solutions", "ranges"

    def _centre(self, row: Row) -> str:
        unit = self.units.u_value
        text = (
            f"In the simulation of the whole section, the middle third of the glass has U {unit.of(row.u_centre):.3f}"
        )
        text += f" ± {unit.of(row.u_centre_uncertainty):.2g}"
        if row.centre_pct is not None:
            text += f", which is {with_margin(row.centre_pct, row.centre_margin_pct)} % from U with each gap's mean Nu"
        if row.ends_pct is not None:
            text += (
                ". Over the whole height, the ends and uneven panes add"
                f" {with_margin(row.ends_pct, row.ends_margin_pct)} % to that"
            )
        return f"{text}. Evidence: {describe_evidence(row.evidence, row.model_error_pct)}."

    def _beside(self, row: Row) -> str:
        name = f"Beside it (2-D {row.model}, {row.solver})"
        if row.difference_pct is None:
            return f"{name}: {row.status}; {row.reason}"
        factor = self.units.u_value.factor if row.u_value else 1
        size = f"{factor * (row.nusselt or row.u_value):.5g} ± {factor * row.uncertainty:.2g}"
        return f"{name}: {size}, {row.difference_pct:+z.2f} %" + (" in sunlit flux" if row.heat_flux else "")

    def findings(self) -> Iterator[str]:
        yield from self.about(self.stored.windows.where(model=CFD).having("u_centre").rows(), self._centre)
        if self.is_one_case:
            yield from map(self._beside, self.stored.solvers.rows()[1:])
            return
        beside = self.stored.solvers.having("difference_pct").rows()
        if two_d := [row for row in beside if row.solver != "fipy"]:
            worst = max(two_d, key=lambda row: abs(row.difference_pct))
            yield (
                f"In {count(len(two_d), 'case')} the flow is 3-D, and was resolved. A 2-D simulation misses the heat"
                " flow"
                f" there by {span([row.difference_pct for row in two_d], '+z.1f')} %, most in"
                f" {self.names.case(worst.id)}."
            )
        if checks := [row for row in beside if row.solver == "fipy"]:
            apart = "; ".join([self.names.case(row.id) for row in checks if not row.agrees][:10])
            yield (
                f"FiPy solved {count(len(checks), 'steady case')} as well. It is at most"
                f" {max(abs(row.difference_pct) for row in checks):.2g} % from the compiled solver, and "
                + (f"beyond their uncertainties in {apart}." if apart else "always within their uncertainties.")
            )

    def tables(self) -> Iterator[Shown]:
        if len(set(self.stored.solvers["id"])) < len(self.stored.solvers):
            yield Shown(self.stored.solvers, "Every simulation, and how far it is from the one before it in its case")
