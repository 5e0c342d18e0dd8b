"""Packaging, the direction of imports, and the examples in the docs."""

import ast
import doctest
import re
import subprocess
import sys
import tomllib
import zipfile
from shutil import copytree, ignore_patterns

import pytest
import yaml

from correlations import CATALOGUE

ALLOWED = {"glazing": set(), "correlations": {"glazing"}, "cfd": {"glazing"}}


def test_environment_yml_follows_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    conda = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    assert set(conda) == {*project["dependencies"], "pip", f"python{project['requires-python']}"}


@pytest.mark.parametrize("package", ALLOWED)
def test_imports_run_one_way(root, package):
    imported = set()
    for node in (node for file in (root / package).rglob("*.py") for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            imported |= {(getattr(node, "module", None) or alias.name).split(".")[0] for alias in node.names}
    assert imported & {*ALLOWED, "workflows", "snakemake", "matplotlib"} <= ALLOWED[package] | {package}


def test_the_notebook_examples(root):
    failed, tried = doctest.testfile(str(root / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert tried > 5 and not failed


def test_docs_list_every_correlation_with_its_range_and_their_links_hold(root):
    page = (root / "docs" / "correlations.md").read_text(encoding="utf-8")
    assert all(f"`{item.name}`" in page and item.range in page for item in CATALOGUE.values())
    for file in [root / "README.md", *(root / "docs").glob("*.md")]:
        for link in re.findall(r"\]\(([\w./-]+)[)#]", file.read_text(encoding="utf-8")):
            assert (file.parent / link).exists(), f"{file.name}: {link}"


def test_the_wheel_holds_every_file_of_the_packages(root, tmp_path):
    source = copytree(root, tmp_path / "source", ignore=ignore_patterns(".*", "__pycache__", "build", "*.egg-info"))
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, source], check=True, capture_output=True
    )
    wanted = {
        str(f.relative_to(source)) for p in (*ALLOWED, "workflows") for f in (source / p).rglob("*") if f.is_file()
    }
    assert wanted <= set(zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist())
