"""`panebench cavity`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cfd import Cavity, CavityResult
from correlations import CATALOGUE
from glazing import InputError
from workflows.commands import output
from workflows.commands.simulating import simulate
from workflows.compare.cavities import cavity_row, error_rows
from workflows.compare.ranges import range_columns
from workflows.compare.solvers import solver_rows
from workflows.inputs.model import METHOD_KEYS, CavityCase, Method
from workflows.jobs.keys import make_job, snapshot_path
from workflows.tables.vocabulary import Status

GROUP_OPTIONS = ("rayleigh", "aspect_ratio", "prandtl", "tilt_deg", "lids")
DIMENSION_OPTIONS = ("gap_mm", "height_m", "hot_c", "cold_c", "gas", "pressure_pa")


def given(arguments: Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}


def chosen_method(arguments: Namespace) -> Method:
    return Method(**given(arguments, METHOD_KEYS))


def _case(arguments: Namespace) -> CavityCase:
    if given(arguments, DIMENSION_OPTIONS):
        from workflows.inputs.cavities import cavity_case
        from workflows.inputs.schema import CavityKeys
        from workflows.inputs.validation import validate

        keys = validate(CavityKeys, given(arguments, GROUP_OPTIONS + DIMENSION_OPTIONS))
        return cavity_case("cavity", keys, chosen_method(arguments), CATALOGUE)
    if arguments.rayleigh is None or arguments.aspect_ratio is None:
        raise InputError("give --rayleigh and --aspect-ratio, or --gap-mm, --height-m, --hot-c and --cold-c")
    return CavityCase("cavity", Cavity(**given(arguments, GROUP_OPTIONS), **asdict(chosen_method(arguments))))


def main(arguments: Namespace) -> int:
    case = _case(arguments)
    job = make_job(case.cavity, arguments.resolution)
    if arguments.vtu and not Path(arguments.vtu).parent.is_dir():
        raise InputError(f"--vtu: there is no folder {Path(arguments.vtu).parent}")
    result = simulate(job)
    assert isinstance(result, CavityResult)
    row = cavity_row(case, result)
    reasons = range_columns([row], CATALOGUE)["reason"]
    correlations = [error | {"reason": why} for error, why in zip(error_rows([row], CATALOGUE), reasons, strict=True)]
    if arguments.vtu and result.fields:
        result.fields.write_vtu(arguments.vtu)
    if arguments.vtu and result.snapshot:
        result.snapshot.write_vtu(snapshot_path(Path(arguments.vtu)))
    if arguments.json:
        output.print_json(row | {"correlations": correlations, "solvers": solver_rows(case.id, result)})
    else:
        print(output.describe_groups(row))
        if result.nusselt is not None:
            print(
                f"Nu {result.nusselt:.5g} ± {result.nusselt_uncertainty:.2g}: {result.regime},"
                f" {result.closure or result.model}, by the {result.solver} solver"
            )
            print(f"Evidence: {output.describe_evidence(row)}")
            output.print_other_solvers(solver_rows(case.id, result))
        print(
            f"Status: {result.status}, after {result.seconds:.1f} s" + f"; {result.reason}" * bool(result.reason),
            end="\n\n",
        )
        output.print_correlations(correlations)
    return int(result.status != Status.OK)
