import os
import shutil
import subprocess
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pytest

import panebench as api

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

    quick = "--slurm-no-account --slurm-status-command squeue --slurm-init-seconds-before-status-checks 5"
    for name, options in (("local", ""), ("cluster", f"--profile slurm {quick}")):
        (tmp_path / name).mkdir()
        (tmp_path / name / "s.yaml").write_text(STUDY)
        done = panebench(tmp_path / name, "run", "s.yaml", "--results", "out", *options.split(), env=slurm)
        assert done.returncode == 0, done.stderr
    local, cluster = (api.load(tmp_path / name / "out" / "s") for name in ("local", "cluster"))
    for name in local.tables:
        assert local.table(name).assign(seconds=0).equals(cluster.table(name).assign(seconds=0)), name
    # The batches of short cases share one job; the long case, the tables and the figures have one each.
    jobs = subprocess.run(
        ["squeue", "--noheader", "--states=all", "--format=%T"], env=slurm, capture_output=True, text=True
    )
    assert jobs.stdout.split() == ["COMPLETED"] * 4
