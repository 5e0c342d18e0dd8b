import math
import sys

from workflows.cli import calm_garbage_collector
from workflows.jobs.staging import for_snakefile
from workflows.tables.columns import ALWAYS_WRITTEN, FIT_TABLES

calm_garbage_collector()
STAGED = for_snakefile(config, remote=workflow.remote_exec)
STUDIES = list(STAGED["studies"])
BATCH_OF = {key: batch for batch, keys in STAGED["batches"].items() for key in keys}
# -P keeps a user's own cfd.py or workflows/ out of the import path.
STEP = [sys.executable, "-P", "-m", "workflows.steps"]


def study_results(wildcards):
    keys = STAGED["studies"][wildcards.study]
    batches = sorted({BATCH_OF[key] for key in keys if key in BATCH_OF})
    single = [f"results/.cache/cfd/{key}.json" for key in keys if key not in BATCH_OF]
    return single + [f"results/.cache/batches/{batch}" for batch in batches]


def job_keys(wildcards):
    return STAGED["batches"][wildcards.batch] if "batch" in wildcards.keys() else [f"{wildcards.size}-{wildcards.key}"]


def batch_jobs(wildcards):
    return expand("results/.cache/jobs/{key}.json", key=job_keys(wildcards))


def memory_mb(wildcards):
    return max(STAGED["jobs"][key]["mem_mb"] for key in job_keys(wildcards))


def minutes(wildcards):
    """Ten times the forecast, and time to start."""
    return 5 + math.ceil(sum(STAGED["jobs"][key]["seconds"] for key in job_keys(wildcards)) / 6)


def conclude():
    """Under bare Snakemake, end as `panebench run` does."""
    if "staged" not in config and "ranges" not in workflow.dag_settings.targets:
        from workflows.report.console import conclude_run

        if conclude_run(STUDIES):
            sys.exit(1)


def fit_tables(wildcards):
    return [f"results/{wildcards.study}/{table}.csv" for table in FIT_TABLES if wildcards.study in STAGED["maps"]]
