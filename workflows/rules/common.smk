import sys
from pathlib import Path

from workflows import papers
from workflows.run.snakefile import STUDY_TABLES, Run
from workflows.tables.kinds import FIT_TABLES

RUN = Run(config, workflow, rules, checkpoints)
STUDY = "[^/.][^/]*"
# Every step runs in the Python that runs Snakemake. As a Path it is no param whose change would rerun a job.
PYTHON = Path(sys.executable)
# -P keeps a user's own cfd.py or workflows/ out of its path.
STEP = ["-P", "-m", "workflows.run.steps"]


def in_study(name):
    return str(RUN.written.root / "{study}" / name)


def in_cache(name):
    return str(RUN.written.cache / name)


def table_files(names):
    return [in_study(name + ".csv") for name in names]


def for_each_study(pattern):
    return lambda wildcards: expand(pattern, study=RUN.studies())


def study_folder(wildcards):
    return RUN.layout.root / wildcards.study


def task_megabytes(wildcards):
    return RUN.task(wildcards).megabytes


def task_minutes(wildcards):
    return RUN.task(wildcards).minutes
