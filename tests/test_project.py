"""Packaging, and the examples in the docs."""

import doctest
import re
import subprocess
import sys
import tomllib
import zipfile
from shutil import copytree, ignore_patterns

import pytest
import yaml


def test_environment_yml_follows_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    *conda, by_pip = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    assert {*conda, *by_pip["pip"]} == {*project["dependencies"], "pip", f"python{project['requires-python']}"}


def test_the_examples_run_and_their_checks_hold(root, tmp_path):
    scripts = sorted((root / "examples").glob("*.py"))
    assert len(scripts) >= 3
    for script in scripts:
        subprocess.run([sys.executable, script], check=True, cwd=tmp_path)


def test_the_tutorial_word_for_word(root, tmp_path, panebench):
    page, folder = (
        (root / "docs" / "tutorial.md").read_text("utf-8"),
        copytree(root / "examples" / "tutorial", tmp_path / "t"),
    )
    blocks = re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL)
    assert len(blocks) > 4
    for kind, text in blocks:
        if kind == "sh":
            assert panebench(folder, *text.removeprefix("panebench").split()).returncode == 0, text
        else:
            assert text in next(folder.glob(f"*.{kind}")).read_text("utf-8")
    named = re.findall(r"`(?:[\w/]+/)?([\w-]+\.(?:pdf|html|csv))`", page)
    assert named and all(list(folder.rglob(name)) for name in named)


@pytest.mark.parametrize("page", ["python.md", "map.md"])
def test_the_notebook_examples(root, page):
    failed, tried = doctest.testfile(str(root / "docs" / page), module_relative=False, encoding="utf-8")
    assert tried > 3 and not failed


def test_docs_list_every_correlation_with_its_range_and_their_links_hold(root):
    subprocess.run([sys.executable, root / "scripts" / "write-docs", "--check"], check=True)
    for file in [root / "README.md", *(root / "docs").glob("*.md")]:
        for link in re.findall(r"\]\(([\w./-]+)[)#]", file.read_text(encoding="utf-8")):
            assert (file.parent / link).exists(), f"{file.name}: {link}"


def test_the_wheel_holds_every_file_of_the_packages(root, tmp_path):
    source = copytree(root, tmp_path / "source", ignore=ignore_patterns(".*", "__pycache__", "build", "*.egg-info"))
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, source], check=True, capture_output=True
    )
    wanted = {
        str(f.relative_to(source))
        for p in ("glazing", "correlations", "cfd", "panebench", "workflows")
        for f in (source / p).rglob("*")
        if f.is_file()
    }
    assert wanted <= set(zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist())


def test_bare_snakemake_has_the_commands_settings(root):
    assert (
        len({(root / home / "default" / "config.yaml").read_bytes() for home in ("profiles", "workflows/profiles")})
        == 1
    )
