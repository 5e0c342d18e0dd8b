"""`panebench cavity`."""

from argparse import Namespace
from pathlib import Path

from cfd import CavityResult
from correlations import CATALOGUE
from glazing import InputError
from workflows.cli.command import given
from workflows.judge.study_tables import build_tables
from workflows.run.direct import simulate
from workflows.run.jobs import make_job
from workflows.show.answers.gaps import cavity_answer
from workflows.show.answers.record import print_answer
from workflows.study import values
from workflows.study.cases import Study
from workflows.study.cavities import cavity_from_keys
from workflows.study.study_keys import CavityKeys
from workflows.tables.vocabulary import Status


def main(arguments: Namespace) -> int:
    case = cavity_from_keys(given(arguments, CavityKeys.KEYS.keys() - {"resolution"}))
    study = Study("", cavities=(case,), tolerance_pct=values.tolerance_pct(arguments.tolerance))
    job = make_job(case.cavity, arguments.resolution)
    if arguments.vtu and not Path(arguments.vtu).parent.is_dir():
        raise InputError(f"--vtu: there is no folder {Path(arguments.vtu).parent}")
    result = simulate(job)
    assert isinstance(result, CavityResult)
    if arguments.vtu and result.fields:
        result.fields.write_vtu(arguments.vtu)
    if arguments.vtu and result.snapshot:
        result.snapshot.write_vtu(Path(arguments.vtu).with_suffix(".3d.vtu"))
    print_answer(cavity_answer(build_tables(study, {case.id: result}, CATALOGUE)), arguments.json)
    return int(result.status != Status.OK)
