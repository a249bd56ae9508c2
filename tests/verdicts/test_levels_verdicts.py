"""Each verdict of `levels` must follow from the numbers beside it, exact and as printed."""

import re
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from fourfold.calculators.levels import CALCULATOR
from fourfold.calculators.levels.wording import evidence
from fourfold.document.rounding import show
from fourfold.inputs.decode import from_fields
from fourfold.inputs.model import to_fields


def run(counts, **fields):
    rows = [
        f"{name},{cases},{controls}"
        for name, (cases, controls) in zip("abcde", counts, strict=False)
    ]
    fields = to_fields(data="\n".join(["level,cases,controls", *rows]), **fields)
    return CALCULATOR.run(from_fields(CALCULATOR.inputs, fields)).result


@pytest.fixture(scope="module")
def results():
    random, found = Random(1), [run([(10_000, 10_001), (10_001, 10_000)])]
    found.append(run([(1, 6000), (2000, 2001), (7999, 1999)]))
    while len(found) < 200:
        most = random.choice([2, 10, 100, 10**5])
        counts = [[random.randint(0, most) for _ in "xy"] for _ in range(random.randint(2, 5))]
        if all(map(any, zip(*counts, strict=True))):
            options = {
                "confidence": random.choice([60, 95, 99]),
                "pretest_pct": random.choice([None, 0, 20, 20, 100]),
                "auc_method": random.choice(["logit", "wald", "score"]),
                "ratio_method": random.choice(["auto", "score"]),
            }
            found.append(run(counts, **options))
    return found


def printed(value, kind):
    return float(
        show(value, kind).lstrip("<>").replace("−", "-").replace(",", "").replace("∞", "inf")
    )


def spans(measure, value, kind):
    return printed(measure.lower, kind) <= value <= printed(measure.upper, kind)


def test_the_evidence_points_as_the_ratio_does(results):
    seen = Counter()
    for lr in (level.lr for result in results for level in result.levels if level.lr.method):
        words, value = evidence(lr), printed(lr.estimate, "ratio")
        side = re.match(r"\w+", words)[0]
        if side == "Unknown":
            assert spans(lr, 1, "ratio")
        else:
            assert side == ("For" if value > 1 else "Against" if value < 1 else "None")
            assert ("either way" in words) == spans(lr, 1, "ratio")
        seen[side, "either way" in words] += 1
    assert {side for side, _ in seen} == {"For", "Against", "None", "Unknown"}
    assert {("For", True), ("For", False)} <= set(seen)


def test_the_lead_says_which_level_may_make_no_difference(results):
    seen = Counter()
    for result in results:
        lead = result.summary.split("The area")[0]
        if lead.startswith(("In these data no level", "No result can")):
            seen[lead[:2]] += 1
            continue
        named, _, doubted = lead.partition("The interval allows")
        for level in result.levels:
            if f"“{level.level}”" in named:
                assert (f"“{level.level}”" in doubted) == spans(level.lr, 1, "ratio")
        assert "undefined" not in lead
        seen[bool(doubted)] += 1
    assert len(seen) == 4


def test_the_area_is_judged_against_chance_with_its_interval(results):
    seen = Counter()
    for result in results:
        notes = {note.code: note.message for note in result.notes}
        is_under, is_open = (
            printed(result.auc.estimate, "index") < 0.5,
            spans(result.auc, 0.5, "index"),
        )
        assert ("worse_than_chance" in notes) == is_under
        assert ("includes 0.5" in result.summary) == is_open
        assert ("point away" in notes.get("worse_than_chance", "")) == (is_under and not is_open)
        seen[is_under, is_open] += 1
    assert len(seen) == 4


def test_a_ratio_that_is_said_to_fall_does(results):
    seen = Counter()
    for result in results:
        ratios = {level.level: level.lr for level in result.levels}
        for note in result.notes:
            if note.code == "levels_not_rising":
                before, after = (ratios[name] for name in re.findall("“(.)”", note.message))
                assert printed(after.estimate, "ratio") < printed(before.estimate, "ratio")
                assert ("may be chance" in note.message) == (after.upper >= before.lower)
                seen["may be chance" in note.message] += 1
    assert len(seen) == 2


def test_the_best_is_the_best_and_is_doubted_where_it_should_be(results):
    seen = Counter()
    for result in results:
        youden = {
            each.cutoff: Fraction(t.tp, t.cases) - Fraction(t.fp, t.controls)
            for each in result.cutoffs
            for t in [each.table]
        }
        top = max(youden.values())
        assert ("No cut-off does better" in result.summary) == (top <= 0)
        if top > 0:
            is_doubtful = printed(result.best[0].measures.youden.lower, "index") <= 0
            alike = sum(
                show(float(x), "index") == show(float(top), "index") for x in youden.values()
            )
            is_close = alike > len(result.best)
            assert youden[result.best[0].cutoff] == top
            assert ("That cut-off" in result.summary) == is_doubtful
            assert ("the same index" in result.summary) == is_close
            seen.update([is_doubtful, *["close"] * is_close])
    assert len(seen) == 3


def test_the_paragraph_names_the_methods_that_were_used(results):
    names = {
        "log": "the log method",
        "score": "Koopman's",
        "delong-logit": "logit scale",
        "delong-wald": "Wald limits",
        "newcombe-score": "Newcombe's score",
    }
    seen = set()
    for result in results:
        used = {result.auc.method, *(level.lr.method for level in result.levels)} - {None}
        assert {code for code, name in names.items() if name in result.paragraph} == used
        seen |= used
    assert seen == set(names)
