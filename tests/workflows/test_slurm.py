import os
import shutil
import subprocess
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pytest

STUDY = """
resolution: draft
cavities: [{rayleigh: [1e3, 3e3, 1e4, 3e4, 1e5], aspect_ratio: 1}, {rayleigh: 2e4, aspect_ratio: 100}]
windows: [{build_up: 4-8-4}]
"""


@pytest.fixture
def slurm(root):
    if not (shutil.which("slurmctld") and find_spec("snakemake_executor_plugin_slurm") and os.geteuid() == 0):
        pytest.skip("needs root, slurm-wlm, munge and the slurm extra")
    with tempfile.TemporaryDirectory() as folder:
        # munged wants every folder above its socket to be open to all.
        Path(folder).chmod(0o755)
        subprocess.run([root / "scripts" / "loopback-slurm", "start", folder], check=True, stdout=subprocess.DEVNULL)
        yield os.environ | {"SLURM_CONF": f"{folder}/slurm.conf", "PATH": f"{folder}/bin:{os.environ['PATH']}"}
        subprocess.run([root / "scripts" / "loopback-slurm", "stop", folder], check=True)


@pytest.mark.slow
def test_a_cluster_gives_the_tables_of_a_local_run(slurm, tmp_path, panebench):
    from workflows.tables.csv_files import read_table
    from workflows.tables.rows import TABLES

    quick = "--slurm-no-account --slurm-status-command squeue --slurm-init-seconds-before-status-checks 5"
    for name, options in (("local", ""), ("cluster", f"--profile slurm {quick}")):
        (tmp_path / name).mkdir()
        (tmp_path / name / "s.yaml").write_text(STUDY)
        done = panebench(tmp_path / name, "run", "s.yaml", "--results", "out", *options.split(), env=slurm)
        assert done.returncode == 0, done.stderr
    for path in (tmp_path / "local" / "out" / "s" / f"{name}.csv" for name in TABLES):
        local, cluster = (
            [
                vars(row) | {"seconds": 0}
                for row in read_table(tmp_path / n / "out" / "s" / path.name, TABLES[path.stem])
            ]
            for n in ("local", "cluster")
        )
        assert local == cluster
    # The batches of short cases share one job; the long case, the tables and the figures have one each.
    jobs = subprocess.run(
        ["squeue", "--noheader", "--states=all", "--format=%T"], env=slurm, capture_output=True, text=True
    )
    assert jobs.stdout.split() == ["COMPLETED"] * 4
