"""Each verdict of `cutoffs` must follow from the numbers beside it, exact and as printed."""

import re
from collections import Counter
from random import Random

import pytest

from fourfold.calculators.cutoffs import CALCULATOR
from fourfold.document.rounding import index
from fourfold.formats.text import write_text
from fourfold.inputs.decode import from_fields
from fourfold.inputs.model import to_fields


def cell(random, style):
    whole = random.choice([2, 10, 50, 10_000])
    part = whole if random.random() < 0.2 else random.randint(whole // 4 + 1, whole)
    share = round(100 * part / whole, 2)
    limits = f"{max(share - 15, 0):.2f}–{min(share + 15, 100):.2f}"
    return {"bare": f"{share}", "counts": f"{part}/{whole}", "limits": f"{share:.2f} ({limits})"}[
        style
    ]


def run(rows, **fields):
    data = "\n".join(["cutoff\tsens\tspec", *(f"{at}\t{a}\t{b}" for at, (a, b) in enumerate(rows))])
    return CALCULATOR.run(from_fields(CALCULATOR.inputs, to_fields(data=data, **fields)))


@pytest.fixture(scope="module")
def reports():
    random = Random(1)
    found = [run([(90, 70.01), (70, 90)]), run([(50, 49.99)]), run([("10/100", "30/100")])]
    for _ in range(200):
        style = random.choice(["bare", "counts", "limits"])
        rows = [(cell(random, style), cell(random, style)) for _ in range(random.randint(1, 3))]
        found.append(run(rows, pretest_pct=random.choice([None, 0, 0.1, 20, 100])))
    return found


def printed(value):
    return float(index(value).lstrip("<>").replace("−", "-"))


def test_the_best_is_the_best_and_is_doubted_where_it_should_be(reports):
    seen = Counter()
    for result in (report.result for report in reports):
        youdens = [each.measures.youden.estimate for each in result.cutoffs]
        assert ("No cut-off does better" in result.summary) == (max(youdens) <= 0)
        if not result.best:
            seen["none"] += 1
            continue
        top = result.best[0].measures.youden
        is_doubtful = printed(top.estimate if top.lower is None else top.lower) <= 0
        is_close = sum(index(each) == index(top.estimate) for each in youdens) > len(result.best)
        assert top.estimate == pytest.approx(max(youdens))
        assert ("That cut-off" in result.summary) == is_doubtful
        assert ("the same index" in result.summary) == is_close
        seen.update([is_doubtful, *["close"] * is_close])
    assert len(seen) == 4


def test_worse_than_chance_is_said_with_its_interval(reports):
    seen = Counter()
    for result in (report.result for report in reports):
        worse = [x for each in result.cutoffs if printed((x := each.measures.youden).estimate) < 0]
        said = "".join(note.message for note in result.notes if note.code == "worse_than_chance")
        is_open = bool(worse) and all(x.upper is not None and printed(x.upper) >= 0 for x in worse)
        assert (bool(said), "luck" in said) == (bool(worse), is_open)
        seen[bool(worse), is_open] += 1
    assert len(seen) == 3


def test_the_direction_is_that_of_the_rows(reports):
    seen = Counter()
    for result in (report.result for report in reports):
        if result.direction:
            rows = result.cutoffs if result.direction == "higher" else result.cutoffs[::-1]
            sensitivities = [each.measures.sensitivity.estimate for each in rows]
            assert sensitivities == sorted(sensitivities, reverse=True)
            seen[result.direction] += 1
    assert len(seen) == 2


def test_the_paragraph_names_the_methods_of_what_it_quotes(reports):
    names = {
        "wilson": "Wilson",
        "published": "are as published",
        "log": "the log method",
        "score": "Koopman's",
        "mover-r": "MOVER-R",
    }
    seen = set()
    for result in (report.result for report in reports if report.result.best):
        measures = result.best[0].measures
        used = {
            x.method for x in (measures.sensitivity, measures.lr_positive, measures.lr_negative)
        }
        assert {code for code, name in names.items() if name in result.paragraph} == used - {None}
        assert ("cannot be calculated" in result.paragraph) == (used == {None})
        seen |= used
    assert seen == {None, *names}


def test_no_text_shows_a_missing_limit_or_a_long_number(reports):
    for report in reports[:40]:
        assert not re.search(
            r"None\b(?! allows)|\bnan\b|\d{13}", " ".join(write_text(report, ["all"], []).split())
        )
