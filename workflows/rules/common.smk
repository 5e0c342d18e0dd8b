import sys

from workflows.jobs.staging import for_snakefile
from workflows.results.tables import COLUMNS

STAGED = for_snakefile(config, remote=workflow.remote_exec)
STUDIES = list(STAGED["studies"])
# -P keeps a user's own cfd.py or workflows/ out of the import path.
STEP = [sys.executable, "-P", "-m", "workflows.jobs.steps"]


def study_results(wildcards):
    return expand("results/.cache/cfd/{key}.json", key=STAGED["studies"][wildcards.study])


def job_needs(name):
    return lambda wildcards: STAGED["jobs"][f"{wildcards.size}-{wildcards.key}"][name]


def conclude():
    """Under bare Snakemake, end as `panebench run` does."""
    if "staged" not in config and "ranges" not in workflow.dag_settings.targets:
        from workflows.report.console import conclude_run

        if conclude_run(STUDIES):
            sys.exit(1)
