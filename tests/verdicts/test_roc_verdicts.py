"""Each verdict of `roc` must follow from the numbers beside it, exact and as printed."""

import re
from collections import Counter

import numpy as np
import pytest

from fourfold.calculators.roc import CALCULATOR
from fourfold.calculators.roc.result import Comparison
from fourfold.calculators.roc.wording import comparison_text
from fourfold.document.rounding import index
from fourfold.formats.text import write_text
from fourfold.inputs.decode import from_fields
from fourfold.inputs.model import to_fields
from fourfold.stats.estimate import Estimate

RULES = [{}, {"min_sensitivity_pct": 90}, {"min_specificity_pct": 70}, {"cost_ratio": 8}]


def generated(random):
    cases, controls = random.choice([2, 8, 25, 60], 2)
    truth = np.repeat([1, 0], [cases, controls])
    shifts = random.choice([-1.5, 0, 0.8, 2, 8], (2, 1))
    a, b = (random.normal(size=(2, len(truth))) + shifts * truth).round(random.choice([0, 3]))
    b = a if random.random() < 0.1 else b
    rows = zip(truth, a, b, np.resize(["x", "y"], len(truth)), strict=True)
    fields = to_fields(
        data="\n".join("\t".join(map(str, row)) for row in [("truth", "a", "b", "site"), *rows]),
        marker=["a", "b"],
        lower=["b"] if random.random() < 0.3 and b is not a else [],
        group="site",
        confidence=int(random.choice([60, 95, 99])),
        auc_method=str(random.choice(["logit", "logit", "wald", "score"])),
        resamples=20,
        **random.choice(RULES),
    )
    return CALCULATOR.run(from_fields(CALCULATOR.inputs, fields))


@pytest.fixture(scope="module")
def reports():
    random = np.random.default_rng(1)
    return [generated(random) for _ in range(90)]


def markers(reports):
    for report in reports:
        for found in report.result.markers:
            about = [
                n
                for n in report.result.notes
                if re.search(rf"“{found.name}”|of {found.name}([.,]| \(the)", n.message)
            ]
            yield report.result, found, about


def printed(value):
    return float(index(value).lstrip("<>").replace("−", "-"))


def test_an_auc_is_judged_against_chance_with_its_interval(reports):
    seen = Counter()
    for result, found, notes in markers(reports):
        area, codes = found.auc, {note.code for note in notes}
        spans = printed(area.lower) <= 0.5 <= printed(area.upper)
        is_under = printed(area.estimate) < 0.5
        follows = re.search(
            rf"\b{found.name} had an AUC of [^)]*\)\. (\w+ \w+)?", result.summary + " "
        )

        assert ("auc_below_half" in codes) == is_under
        assert (follows[1] == "That interval") == spans
        if "constant_marker" not in codes:
            assert any("includes 0.5" in note.message for note in notes) == spans
        assert any("Its low" in n.message or "Its high" in n.message for n in notes) == (
            is_under and not spans
        )
        seen[is_under, spans] += 1
    assert len(seen) == 4


def test_few_cases_are_pointed_out(reports):
    seen = Counter()
    for result, found, notes in markers(reports):
        is_due = min(found.cases, found.controls) < 20 and result.inputs.auc_method != "score"
        assert any(note.code == "few_cases" for note in notes) == is_due
        seen[is_due] += 1
    assert len(seen) == 2


def test_the_best_cutoff_is_doubted_where_its_numbers_are(reports):
    seen = Counter()
    for result, found, notes in markers(reports):
        if not found.best or found.table:
            continue
        best, text = found.best[0], " ".join(note.message for note in notes)
        if len(found.best) == 1:
            youden = best.measures.youden
            assert ("it is no better than chance" in text) == (printed(youden.estimate) <= 0)
            assert ("Even so" in text) == (printed(youden.lower) <= 0)
            seen["chance", "Even so" in text] += 1
        assert "flatters itself" in result.summary
        for name in ("sensitivity", "specificity"):
            if least := getattr(result.inputs, f"min_{name}_pct"):
                measure = getattr(best.measures, name)
                is_short = round(100 * measure.lower, 1) < least
                assert measure.estimate >= least / 100
                assert (f"true {name} of {found.name} there could" in result.summary) == is_short
                seen["short", is_short] += 1
    assert len(seen) == 4


def test_limits_by_order_hold_the_cutoff_or_are_said_to_be_open(reports):
    seen = Counter()
    for result, found, notes in markers(reports):
        if (limits := found.cutoff_limits) and limits.method == "order-statistics":
            text, cutoff = " ".join(note.message for note in notes), found.best[0].cutoff
            assert ("no lower" in text) == (limits.lower is None)
            assert ("upper limit" in text) == (limits.upper is None)
            assert limits.lower is None or limits.lower <= cutoff
            assert limits.upper is None or limits.upper >= cutoff
            assert "order statistics" in result.paragraph
            seen[limits.lower is None, limits.upper is None] += 1
    assert len(seen) >= 3


def test_higher_is_said_only_of_a_clear_difference(reports):
    found = [each for r in reports for each in r.result.comparisons]
    found += [each for _, marker, _ in markers(reports) for each in marker.group_comparisons]
    found.append(Comparison("a", "b", 10**6, 0.8002, 0.8, Estimate(2e-4, 1e-4, 3e-4), 1e-4))
    seen = Counter()
    for each in found:
        text, gap = comparison_text(each), each.difference
        if gap.lower is None:
            kind = "no interval"
        elif gap.lower <= 0 <= gap.upper:
            kind = "could be chance"
        elif printed(gap.lower) * printed(gap.upper) == 0:
            kind = "only just"
        else:
            kind = f"higher for {each.first if each.first_auc > each.second_auc else each.second} "
            better, worse = map(float, re.findall(r"for \w \(>?([\d.]+)\)", text))
            assert better > worse
        assert kind in text
        assert ("higher" in text) == kind.startswith("higher")
        assert "undefined" not in text
        seen[kind[:6]] += 1
    assert len(seen) == 4


def test_no_text_shows_a_missing_limit_or_a_long_number(reports):
    for report in reports[:12]:
        text = write_text(report, ["all"], [])
        assert not re.search(r"None|\bnan\b|\d{13}", text)
