"""Each verdict of `calculate` against the figures printed beside it, and against the counts.

The bands are those that the guide states in "Reading a result".
"""

import random
import re
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest

from fourfold.calculators.calculate import CALCULATOR
from fourfold.document import rounding
from fourfold.document.blocks import Estimates, Paragraph, unfolded

CELLS = ("tp", "fp", "fn", "tn")
COUNTS = (0, 0, 1, 2, 3, 5, 10, 10, 19, 30, 95, 100, 190, 1000, 1001, 99_000)
STRENGTHS = ("none", "minimal", "weak", "moderate", "strong")


def run(**fields):
    inputs = CALCULATOR.inputs(**fields)
    result = CALCULATOR.compute(inputs)
    return result, list(unfolded(CALCULATOR.present(inputs, result)))


def any_counts(rng):
    counts = [rng.choice(COUNTS) for _ in CELLS]
    return dict(zip(CELLS, counts, strict=True)) if any(counts) else any_counts(rng)


@cache
def generated():
    rng, found = random.Random(13), []
    for _ in range(500):
        rates = (2, 5, 50, 50.01, 70, 94.96, 95, 99, 100, 100)
        fields = any_counts(rng)
        if rng.random() < 0.2:
            fields = {f"{name}_pct": rng.choice(rates) for name in ("sensitivity", "specificity")}
        found.append(
            run(
                **fields,
                design=rng.choice(["cohort"] * 4 + ["case-control", "agreement"]),
                pretest_pct=rng.choice([None, 0, 0.1, 1, 20, 50, 95, 100]),
                confidence=rng.choice([80, 90, 95, 99]),
                method=rng.choice(["wilson", "wilson", "clopper-pearson", "mid-p", "wald"]),
                ratio_method=rng.choice(["auto", "auto", "log", "score"]),
            )
        )
    return found


def number(text):
    return float(text.strip("<>%").replace(",", "").replace("∞", "inf").replace("−", "-"))


def printed(measure, kind):
    """The estimate and any limits, as a reader sees them."""
    figures = (measure.estimate, measure.lower, measure.upper)
    return [number(rounding.show(each, kind)) for each in figures if each is not None]


def rows(*keys):
    for result, blocks in generated():
        for block in blocks:
            if isinstance(block, Estimates):
                yield from ((result, row) for row in block.rows if row.key in keys and row.reading)


def strength(lr, is_positive):
    if is_positive:
        return STRENGTHS[(lr > 1) + (lr >= 2) + (lr >= 5) + (lr > 10)]
    return STRENGTHS[(lr < 1) + (lr <= 0.5) + (lr <= 0.2) + (lr < 0.1)]


def test_a_predictive_value_is_read_against_not_testing():
    seen = Counter()
    for result, row in rows("ppv", "npv"):
        text = row.reading.lower()
        value, *limits = printed(row.measure, "percent")
        if text.startswith("unknown"):
            assert (value, limits) == (100, [])
            seen["unknown"] += 1
            continue
        in_study = "your" not in row.at
        prevalence = (
            result.measures.prevalence.estimate if in_study else result.inputs.pretest_pct / 100
        )
        untested = float(prevalence if row.key == "ppv" else 1 - prevalence)
        verdict, figure = re.search(r"(up|down|same) \w+ (\S+%) before the test", text).groups()
        before = number(figure)
        spans = bool(limits) and limits[0] <= before <= limits[1] and limits[0] < limits[1]

        assert before == pytest.approx(100 * untested, abs=0.0501), text
        assert verdict == ("up" if value > before else "down" if value < before else "same"), text
        assert verdict == "same" or (verdict == "up") == (row.measure.estimate > untested)
        assert bool(re.search("could be (no gain|no loss|up or down)", text)) == spans, text
        if level := re.match("high|moderate|low", text):
            assert verdict == "up"
            assert not spans
            assert value * (100 - before) > 1.8 * before * (100 - value), text
            bar = 80 if row.key == "ppv" else 95
            levels = [
                "high" if each > bar else "moderate" if each >= 50 else "low"
                for each in (value, *limits)
            ]
            assert level[0] == levels[0]
            assert ("could be" in text) == (len(set(levels)) > 1), text
            seen[row.key, level[0]] += 1
        seen[verdict, spans] += 1

    assert len(seen) == 11, seen


def test_sensitivity_and_specificity_are_in_the_band_that_is_named():
    seen = set()
    for _, row in rows("sensitivity", "specificity"):
        own, *ends = (
            ("poor", "moderate", "good", "excellent")[(each >= 70) + (each >= 85) + (each >= 95)]
            for each in printed(row.measure, "percent")
        )
        doubt = f"; could be {ends[0]} to {ends[1]}" if len(set(ends)) > 1 else ""
        assert row.reading.lower() == own + doubt
        seen.add((own, bool(doubt)))

    assert len(seen) == 8


def test_a_ratio_is_called_what_it_is_in_its_row_and_in_the_summary():
    seen = Counter()
    for result, row in rows("lr_positive", "lr_negative"):
        is_positive = row.key == "lr_positive"
        said = re.search(rf"(A|How much a) {row.key[3:]} result [^.]*\.", result.summary)[0]
        value, *limits = printed(row.measure, "ratio")
        own = strength(value, is_positive)
        ends = sorted({strength(each, is_positive) for each in limits}, key=STRENGTHS.index)
        spans = bool(limits) and limits[0] <= 1 <= limits[1]
        if value == 1:
            kind, in_row, in_summary = "same", "No evidence", "as they were"
        elif own == "none":
            kind, in_row, in_summary = "wrong", "Points the wrong way", "the wrong way"
        elif value in (0, float("inf")) and not limits:
            kind, in_row, in_summary = "unknown", "Unknown", "unknown"
        else:
            kind, in_row, in_summary = own, own.capitalize(), f"{own} evidence"
            assert ("could be" in row.reading) == (len(ends) > 1), row
            assert len(ends) < 2 or row.reading.endswith(f"{ends[0]} to {ends[1]}")
            assert spans or bool(re.search("cautious end|at best", said)) == (len(ends) > 1), said

        assert row.reading.startswith(in_row), row
        assert in_summary in said, said
        assert ("allows" in said) == spans, said
        assert bool(re.search("none to|either way", row.reading)) == spans, row
        assert ("helps to rule" in said) == (ends == ["strong"]), said
        seen.update([kind, ("spans", spans), ("rules", "helps to rule" in said)])

    assert len(seen) == 11, seen


def test_worse_than_chance_is_said_only_as_firmly_as_the_intervals_allow():
    seen = set()
    for result, _ in generated():
        said = [note.message for note in result.notes if note.code == "worse_than_chance"]
        if table := result.table:
            assert bool(said) == (table.tp * table.tn < table.fp * table.fn)
            for message in said:
                is_firm = "does worse" in message
                assert not is_firm or result.measures.youden.upper < 0
                seen.add(is_firm)

    assert seen == {True, False}


def test_the_paragraph_names_the_method_of_each_interval_that_it_quotes():
    seen = set()
    for result, _ in generated():
        text, inputs, measures = result.paragraph, result.inputs, result.measures
        if result.table is None:
            assert "CI" not in text
            continue
        ratios = {measures.lr_positive.method, measures.lr_negative.method}
        is_carried = result.at_pretest and (
            result.at_pretest.ppv.method or result.at_pretest.npv.method
        )
        if inputs.design == "agreement" and not is_carried:
            ratios = set()
        expected = {
            "Wilson": inputs.method == "wilson",
            "exact": inputs.method in {"clopper-pearson", "mid-p"},
            "log method": "log" in ratios,
            "Koopman": "score" in ratios,
            "Bayes": bool(is_carried),
            "Fourfold's own": inputs.design == "agreement" and "kappa" in text,
        }
        assert {word: word in text for word in expected} == expected, text
        seen |= set(expected.items())

    assert len(seen) == 12


@pytest.mark.parametrize(("fn", "odds_ratio"), [(10, "Woolf"), (0, "Cornfield")])
def test_the_further_measures_name_their_methods(fn, odds_ratio):
    _, blocks = run(tp=30, fp=5, fn=fn, tn=95)
    (said,) = (b.text for b in blocks if isinstance(b, Paragraph) and "These intervals" in b.text)

    assert odds_ratio in said
    assert "for MCC and kappa. The adjustment is Fourfold's own" in said


def test_the_study_size_includes_indeterminate_results():
    result, _ = run(tp=40, fp=10, fn=5, tn=80, indeterminate_cases=5, indeterminate_controls=10)

    assert result.paragraph.startswith("Of 150 people, 15 had an indeterminate result")
    assert "Of the other 135, 45 had the condition" in result.paragraph


def test_a_coin_toss_has_no_high_npv():
    _, blocks = run(tp=5, fp=495, fn=5, tn=495)
    (npv,) = (r for b in blocks if isinstance(b, Estimates) for r in b.rows if r.key == "npv")

    assert npv.reading == "About the same as 99.0% before the test; could be up or down"


def test_many_tables_name_the_tests_that_do_not_beat_not_testing():
    rng, seen = random.Random(14), Counter()
    for _ in range(60):
        lines = [f"t{at},{','.join(map(str, any_counts(rng).values()))}" for at in range(4)]
        pretest = rng.choice([None, 1, 30])
        result, blocks = run(data="\n".join(["name,tp,fp,fn,tn", *lines]), pretest_pct=pretest)
        text = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
        for test, key in ((test, key) for test in result.tests for key in ("ppv", "npv")):
            measure = getattr(test.at_pretest or test.measures, key)
            if measure.estimate is None:
                continue
            share = Fraction(*((pretest, 100) if pretest else (test.table.cases, test.table.total)))
            before = number(rounding.percent(float(share if key == "ppv" else 1 - share)))
            value, lower, _ = printed(measure, "percent")
            said = re.search(rf"{key.upper()} (is|could be) no better for [^.]*{test.name}", text)
            expected = "is" if value <= before else "could be" if lower <= before else None
            assert (said and said[1]) == expected, text
            seen[expected] += 1
        for key in ("sensitivity", "specificity"):
            values = [getattr(test.measures, key).estimate for test in result.tests]
            known = [each for each in values if each is not None]
            span = re.search(rf"{key} (?:is|runs from) (\S+%)(?: to (\S+%))?", result.summary)
            assert span[1] == rounding.percent(min(known)) != span[2]
            assert (span[2] or span[1]) == rounding.percent(max(known))

    assert len(seen) == 3
