"""The validation command must be able to fail. It needs R, so only its judgement is tested here."""

import importlib.util
from math import inf, nan
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "validation"


@pytest.fixture
def run(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    spec = importlib.util.spec_from_file_location("validation_run", FOLDER / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize("relative", [False, True])
@pytest.mark.parametrize("ours", [0.502, None, inf, nan])
def test_one_wrong_value_among_right_ones_is_a_fault(run, ours, relative):
    check = run.Agreement("A method", "an oracle", 0.001, relative)
    check.add("first", [0.5, None, inf], [0.5001, None, inf])
    assert run.fault(check) is None

    check.add("second", [0.5, ours], [0.5, 0.5])
    check.add("third", [0.5], [0.5])

    assert "second" in run.fault(check)


def test_a_comparison_of_nothing_is_a_fault(run):
    assert run.fault(run.Agreement("A method", "an oracle", 0.001))


def test_low_coverage_is_a_fault_only_in_a_default(run):
    assert run.fault(run.Coverage.of("An interval", "", [0.93, 0.94]))
    assert run.fault(run.Coverage.of("An interval", "", [0.93, 0.96])) is None
    assert run.fault(run.Coverage.of("An interval", "", [0.5], default=False)) is None
