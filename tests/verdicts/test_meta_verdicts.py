"""Each verdict of `meta` follows from the numbers beside it, in generated reviews."""

import re
from collections import Counter
from random import Random

import pytest
from scipy.stats import chi2_contingency

from fourfold.calculators.meta import CALCULATOR
from fourfold.document import rounding
from fourfold.formats.text import write_text
from fourfold.inputs.decode import from_fields

BOTH = ("sensitivity", "specificity")
RATIOS = ("lr_positive", "lr_negative", "dor")
WIDE = "too wide to say anything"
# The true sensitivities of the studies, and their cases.
SHAPES = [
    ([0.8], 30),
    ([0.2], 6),
    ([0.5], 2),
    ([1, 0.6], 25),
    ([0.8, 0.8], 500),
    ([0.05, 0.05, 0.05], 300),
    ([0.8, 0.8, 0.8], 40),
    ([1, 0.98, 0.4], 80),
    ([1, 1, 0], 20),
    ([1, 1, 1, 1], 15),
    ([0.8] * 5, 60),
    ([0.9, 0.85, 0.9, 0.88, 0.1], 60),
]


def review(random, rates, cases):
    def right(rate, people):
        return sum(random.random() < rate for _ in range(people))

    specificity, is_swapped, rows = random.choice([0.5, 0.8, 0.9, 1]), random.random() < 0.3, []
    for rate in rates:
        tp, tn = right(rate, cases), right(specificity, 2 * cases)
        row = [tp, 2 * cases - tn, cases - tp, tn]
        rows.append(",".join(map(str, row[::-1] if is_swapped else row)))
    return {
        "data": ["\n".join(["tp,fp,fn,tn", *rows])],
        "confidence": [random.choice(["80", "95", "95", "99.99"])],
        "pooled_method": [random.choice(["t", "t", "t", "wald"])],
    }


@pytest.fixture(scope="module")
def reviews():
    random = Random(4)
    inputs = [from_fields(CALCULATOR.inputs, review(random, *shape)) for shape in SHAPES * 3]
    reports = [CALCULATOR.run(each, quick=True) for each in inputs]
    return [
        (each.result, " ".join(write_text(each, ["all"], references=[]).split()))
        for each in reports
    ]


def notes(result, code):
    return [note.message for note in result.notes if note.code == code]


def is_empty(measure):
    return measure.lower is not None and measure.upper - measure.lower > 0.9


def counts(result, name):
    tables = [each.table for each in result.studies]
    return [(t.tp, t.fn) if name == "sensitivity" else (t.tn, t.fp) for t in tables]


def test_limits_are_either_quoted_or_called_too_wide(reviews):
    seen = Counter()
    for result, text in reviews:
        assert not re.search(r"[\d,.]{20}", text)
        for name in BOTH:
            measure = getattr(result.pooled, name)
            if measure.estimate is None:
                continue
            seen[is_empty(measure)] += 1
            for said in (result.summary, result.paragraph):
                quoted = f"{name} of {rounding.percent(measure.estimate)} (" in said
                called = re.search(rf"limits of the [a-z ]*{name}[a-z ]* {WIDE}", said)
                assert (quoted, bool(called)) == (not is_empty(measure), is_empty(measure))
            assert notes(result, "empty_limits") or not is_empty(measure)
        for ratio in (getattr(result.pooled, key) for key in RATIOS):
            if ratio.lower is not None and ratio.lower < 0.1 and ratio.upper > 10:
                seen["ratio"] += 1
                assert f"{rounding.limits(ratio, 'ratio')})" not in text
                assert f"ratio were {WIDE}" in result.paragraph

    assert min(seen[True], seen[False], seen["ratio"]) > 0


def test_a_new_study_is_only_foretold_by_limits_that_mean_something(reviews):
    seen = Counter()
    for result, _ in reviews:
        expected = result.summary.partition("expect a true")[2].partition("limits)")[0]
        for name in BOTH:
            measure = getattr(result.prediction, name)
            if measure.lower is not None:
                is_sound = not (is_empty(measure) or result.discord.names)
                seen[is_sound] += 1
                assert (f"{name} of {rounding.percent(measure.lower)} to" in expected) == is_sound

    assert len(seen) == 2


def test_a_study_that_stands_apart_is_outside_the_rest(reviews):
    seen = Counter()
    for result, _ in reviews:
        said = ["should not be pooled" in text for text in (result.summary, result.paragraph)]
        assert said == [bool(result.discord.names)] * 2
        seen[said[0]] += 1
        for name in result.discord.names:
            apart = getattr(result.discord, name).apart
            values = [right / (right + wrong) for right, wrong in counts(result, name)]
            rest = [value for at, value in enumerate(values) if at not in apart]
            assert len(rest) > len(apart)
            assert getattr(result.heterogeneity, name).i_squared is None
            for at in apart:
                seen["apart"] += 1
                assert not min(rest) - 0.049 < values[at] < max(rest) + 0.049
                assert f"“Study {at + 1}” ({rounding.percent(values[at])})" in result.summary

    assert len(seen) == 3


def test_studies_are_only_called_alike_or_added_up_when_their_counts_allow(reviews):
    seen = Counter()
    for result, _ in reviews:
        for name in BOTH:
            for message in notes(result, "too_few_studies") + notes(result, "zero_variance"):
                if name in message:
                    differ = re.search(r"seem to differ( in [a-z ]*)?", message)
                    are_alike = not (differ and name in (differ[1] or name))
                    seen[are_alike] += 1
                    p = chi2_contingency(counts(result, name), correction=False).pvalue
                    odd = getattr(result.discord, name)
                    assert are_alike == (p >= 0.05 and not (odd.should_not_pool or odd.apart))

    assert len(seen) == 2


def test_worse_than_chance_says_when_the_limits_allow_otherwise(reviews):
    seen = Counter()
    for result, _ in reviews:
        se, sp = (getattr(result.pooled, name).estimate for name in BOTH)
        said = notes(result, "worse_than_chance")
        if se is None or sp is None or se + sp >= 1:
            assert not said
        elif se + sp < 0.998:
            ratios = [getattr(result.pooled, key) for key in RATIOS]
            spans = any(r.lower is not None and r.lower <= 1 <= r.upper for r in ratios)
            seen[spans] += 1
            assert ("no worse" in said[0]) == spans

    assert len(seen) == 2


def test_the_paragraph_names_the_method_of_each_interval_and_no_other(reviews):
    words = {
        "pooled-t": "the t distribution",
        "pooled-wald": "the normal distribution (Wald)",
        "prediction-t": "two adjustments of Fourfold's own",
        "prediction-wald": "Prediction limits used the normal",
        "joint-limits": "conservative rule of Fourfold's own",
        "log": "the log method",
        "score": "the score method",
    }
    seen = set()
    for result, _ in reviews:
        measures = [*vars(result.pooled).values(), *vars(result.prediction).values()]
        used = {each.method for each in measures} & words.keys()
        seen |= used
        assert {method for method, text in words.items() if text in result.paragraph} == used
        is_judged = any(
            each.should_not_pool or each.apart for each in vars(result.discord).values()
        )
        assert ("by Fourfold's own rule" in result.paragraph) == is_judged

    assert seen == words.keys()
