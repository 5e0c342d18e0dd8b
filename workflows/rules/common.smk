import sys

from workflows.run.snakefile import Run
from workflows.run.staging import table_names
from workflows.tables.rows import FIT_TABLES

RUN = Run(workflow, config)
STUDY = "[^/.][^/]*"
# Every step runs in the Python that runs Snakemake. -P keeps a user's own cfd.py or workflows/ out of its path.
STEP = [sys.executable, "-P", "-m", "workflows.run.steps"]


def in_study(name):
    return str(RUN.results / "{study}" / name)


def in_cache(name):
    return str(RUN.results / ".cache" / name)


def table_files(names):
    return [in_study(name + ".csv") for name in names]


def for_each_study(pattern):
    return lambda wildcards: expand(pattern, study=RUN.studies())


def task_keys(wildcards):
    return RUN.task(wildcards).keys


def task_ids(wildcards):
    return ", ".join(RUN.task(wildcards).ids)


def task_megabytes(wildcards):
    return RUN.task(wildcards).mem_mb
