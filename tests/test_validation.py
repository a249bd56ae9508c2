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


@pytest.fixture
def coverage(run):
    """An interval with these scenarios, each a share covered and a share that missed unwarned."""
    scenario = importlib.import_module("findings").Scenario

    def coverage(*shares, name="An interval", how="Simulated", left_out="", **options):
        scenarios = [scenario(f"scenario {at}", *each) for at, each in enumerate(shares, 1)]
        return run.Coverage(name, how, scenarios, left_out=left_out, **options)

    return coverage


GOOD = [(0.96, 0.04)] * 20


def test_a_low_mean_is_a_fault_in_a_default_that_gives_no_reason(run, coverage):
    low = coverage((0.93, 0.07), (0.94, 0.06))

    assert "93.5%" in run.fault(low)
    assert run.fault(low, {"An interval": "A reason."}) is None
    assert run.fault(coverage((0.93, 0.07), (0.96, 0.04))) is None
    assert run.fault(coverage((0.5, 0.5), default=False)) is None


@pytest.mark.parametrize(
    ("worst", "note", "fails"),
    [
        ((0.90, 0.10), "", False),
        ((0.89, 0.11), "", True),
        ((0.89, 0.02), "", True),
        ((0.80, 0.10), "few", False),
        ((0.80, 0.11), "few", True),
        ((nan, nan), "few", True),
    ],
)
def test_a_good_mean_and_a_reason_do_not_excuse_the_worst_case(run, coverage, worst, note, fails):
    found = run.fault(coverage(*GOOD, worst, note=note), {"An interval": "A reason."})

    assert "scenario 21" in found if fails else found is None


def test_coverage_of_nothing_is_a_fault(run, coverage):
    assert run.fault(coverage())


def test_a_scenario_weighs_its_samples_and_counts_only_unwarned_misses(run):
    scenario = importlib.import_module("findings").Scenario

    found = scenario.of("", [True, False, False], [True, True, False], [5, 3, 2])

    assert (found.covered, found.silent) == (0.5, 0.2)


def written(run, *found):
    return run.page.write(
        agreements={},
        coverages={"A part": list(found)},
        shortfalls={"A part": {"Short": "A reason."}},
        versions=[],
        packages=[],
    )


def test_the_page_shows_each_worst_case_filter_and_warning(run, coverage):
    text = written(
        run,
        coverage(*GOOD, (0.8996, 0.06), name="Dips", note="few", left_out="Empty samples"),
        coverage((0.92, 0.08), name="Short"),
        coverage((0.5, 0.5), name="Option", how="Exact", default=False),
    )

    assert "| **Dips** (scenario 21) | 95.7% | 89.96% |" in text
    assert "Left out of Dips: empty samples." in text
    assert "Exact. Nothing is left out." in text
    assert "| Dips: `few` | 89.96% | 6.0% |" in text
    assert "**Short, 92.0%.** A reason." in text
    assert "1 of 2 cover 90% or more in every scenario.** The lowest is 89.96%: Dips" in text
    assert "unwarned in over 8.0%" in text
    assert "**fails**" not in text


def test_the_page_does_not_pass_what_the_run_fails(run, coverage):
    text = written(run, coverage(*GOOD, (0.85, 0.15)))

    assert "The worst case fails for 1" in text
    assert "| An interval: no note | 85.0% | 15.0% **fails** |" in text
    assert "carries a" not in text
