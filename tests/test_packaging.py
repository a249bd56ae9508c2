"""The lock files, and run.py's decisions about when to install."""

import importlib.util
import json
import shutil
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]


def test_the_python_lock_file_names_no_host():
    assert "://" not in (ROOT / "constraints.txt").read_text(encoding="utf-8")


def test_the_npm_lock_file_names_no_host_to_fetch_from():
    lock = json.loads((ROOT / "package-lock.json").read_text(encoding="utf-8"))
    for package in lock["packages"].values():
        package.pop("funding", None)  # npm always copies in the authors' donation links.

    assert "://" not in json.dumps(lock)


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = [line.split(" ;")[0].split("==") for line in lines if not line.startswith("#")]

    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for wanted in map(Requirement, group):
            versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
            assert versions, f"{wanted.name} is missing: see the first lines of constraints.txt"
            assert all(version in wanted.specifier for version in versions), wanted


@pytest.fixture
def run(tmp_path):
    """run.py in a checkout of its own, with a pip that only notes what it was asked for."""
    spec = importlib.util.spec_from_file_location("run", shutil.copy(ROOT / "run.py", tmp_path))
    run = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(run)
    for name in run.INSTALL_INPUTS:
        shutil.copy(ROOT / name, tmp_path)
    run.installed = []

    def pip(command, advice):
        run.installed.append(command[-1])
        for name in (run.PYTHON, *run.INSTALL_OUTPUTS):
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).touch()

    run.run_or_exit = pip
    run.has_pip = lambda: True
    return run


def test_each_extra_is_installed_once_and_serving_needs_nothing_more(run):
    for extra in ("test", "", "lint", "test", "lint"):
        run.install(extra)

    assert run.installed == [".[test]", ".[lint]"]


def test_a_changed_dependency_is_installed_and_so_is_a_change_back(run):
    constraints = run.ROOT / "constraints.txt"
    original = constraints.read_bytes()

    run.install("test")
    constraints.write_text("numpy==2.4.0\n")
    run.install()
    constraints.write_bytes(original)
    run.install("test")

    assert run.installed == [".[test]", ".", ".[test]"]


def test_cleaned_away_browser_libraries_are_built_again(run):
    run.install()
    shutil.rmtree(run.ROOT / "static")
    run.install()

    assert run.installed == [".", "."]


def test_a_failed_install_is_not_taken_for_done(run):
    working_pip = run.run_or_exit

    def failing_pip(command, advice):
        working_pip(command, advice)
        raise SystemExit(advice)

    run.run_or_exit = failing_pip
    with pytest.raises(SystemExit):
        run.install()
    run.run_or_exit = working_pip
    run.install()

    assert run.installed == [".", "."]
