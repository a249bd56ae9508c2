"""Each verdict of `model` must follow from the numbers beside it, exact and as printed."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit

from fourfold.calculators.model import CALCULATOR, verdicts
from fourfold.document.rounding import index
from fourfold.formats.text import write_text
from fourfold.inputs.decode import from_fields
from fourfold.inputs.model import to_fields
from fourfold.stats.estimate import Estimate


def run(columns, **fields):
    rows = zip(*columns.values(), strict=True)
    data = "\n".join("\t".join(map(str, row)) for row in [columns, *rows])
    return CALCULATOR.run(from_fields(CALCULATOR.inputs, to_fields(data=data, **fields)))


def generated(random, task):
    size = random.choice([8, 16, 60, 300])
    truth = np.r_[[0, 1] * 3, random.random(size - 6) < random.choice([0.15, 0.5])].astype(int)
    shift = random.choice([-1.5, 0, 0.7, 1.5, 6])
    a, b = (random.normal(size=(2, size)) + shift * (truth - 0.5)).round(random.choice([0, 3]))
    fields = {
        "confidence": int(random.choice([60, 95, 95, 99])),
        "auc_method": str(random.choice(["logit", "wald", "score"])),
    }
    if task == "judge":
        odds = random.choice([1e-7, 0.2, 1, 1, 30]) * a + random.choice([-1.5, 0, 0, 1.5])
        return run({"truth": truth, "p": expit(odds).round(10)}, prediction="p", **fields)
    # A second predictor that helps, or several that only add noise.
    others = [b] if random.random() < 0.5 or size < 60 else random.normal(size=(8, size)).round(3)
    columns = {"a": a} | {f"x{at}": each for at, each in enumerate(others)}
    fields |= {"cv_method": str(random.choice(["corrected", "fixed"])), "folds": 3}
    return run({"truth": truth} | columns, predictor=list(columns), **fields)


@pytest.fixture(scope="module")
def reports():
    random = np.random.default_rng(1)
    return [generated(random, task) for task in ["judge"] * 70 + ["fit"] * 20]


def over(first, second):
    return None not in (first, second) and first > second and index(first) != index(second)


def spans(measure, mark):
    return not over(measure.lower, mark) and not over(mark, measure.upper)


def summary_claims(result):
    """Each phrase, whether the numbers allow it, and whether they demand it."""
    found, best = result.reported, result.best_single
    area, intercept, slope = found.auc, found.calibration_intercept, found.calibration_slope
    empty = area.upper - area.lower > 0.9
    yield "too wide to say anything", empty, True
    yield "may be no better than chance", spans(area, 0.5) and not empty, True
    yield "worse than chance", over(0.5, area.upper) and not result.fitting, True
    yield "does no better", over(0.5, area.upper) and bool(result.fitting), True
    if best:
        gain = best.auc_gain
        yield (
            "better than the best",
            over(gain.lower, 0) and over(area.estimate, best.auc.estimate),
            True,
        )
        yield "do not show whether", spans(gain, 0), True
        assert "ranks people worse" not in result.summary or over(0, gain.upper)
        assert gain.estimate == pytest.approx(area.estimate - best.auc.estimate)
    if result.fitting is None:
        excess = result.cases / sum(each.predicted * each.n for each in found.calibration_groups)
        sound = spans(intercept, 0) and spans(slope, 1) and slope.estimate is not None
        yield "the wrong way", over(0, slope.upper) and area.estimate < 0.5, False
        yield "too low on average", over(intercept.lower, 0) and excess > 1, False
        yield "too high on average", over(0, intercept.upper) and excess < 1, False
        yield "too extreme", over(1, slope.upper), False
        yield "too close together", over(slope.lower, 1), False
        yield "no clear fault", sound and over(slope.lower, 0), False
        yield "includes both 0 and 1", sound and spans(slope, 0), False


def test_the_summary_follows_from_the_numbers(reports):
    seen = Counter()
    for result in (each.result for each in reports):
        for phrase, allowed, demanded in summary_claims(result):
            said = phrase in result.summary
            assert said == allowed if demanded else allowed or not said, (phrase, result.summary)
            seen[phrase] += said

    assert [phrase for phrase, times in seen.items() if not times] == []


def percents(text):
    ranges = re.findall(r"(\d+)%(?: to (\d+)%)?", text)
    return {at for first, last in ranges for at in range(int(first), int(last or first) + 1)}


def test_the_useful_thresholds_are_those_of_the_table(reports):
    seen = set()
    for result in (each.result for each in reports):
        text = verdicts.useful_thresholds(result.reported)
        by_estimate, _, by_limit = text.partition(". ")
        for sentence, part in ((by_estimate, "estimate"), (by_limit, "lower")):
            wins = {
                round(100 * each.threshold)
                for each in result.reported.net_benefit
                if over(getattr(each.model, part), max(each.treat_all.estimate, 0))
            }
            named = set() if "no threshold" in sentence else percents(sentence)
            assert named < wins if "some others" in sentence else named == wins, text
        seen |= set(re.findall("no threshold|some others|Even its|uncertain", text))
        assert text in result.paragraph

    assert len(seen) == 4


def test_notes_follow_from_the_numbers(reports):
    seen = Counter()
    for result in (each.result for each in reports):
        fewer, fit = min(result.cases, result.controls), result.fitting
        due = {
            "few_cases": fewer < 20 and bool(fit or result.inputs.auc_method != "score"),
            "few_events": bool(fit) and fewer < 10 * fit.parameters,
            "small_validation": not fit and fewer < 100,
            "predictions_reversed": not fit and over(0.5, result.auc.upper),
        }
        codes = {note.code for note in result.notes}
        assert {code: code in codes for code in due} == due
        seen.update(codes & set(due))

    assert len(seen) == 4


def test_the_paragraph_names_each_method_and_says_which_are_ours(reports):
    words = {
        "delong-logit": "DeLong's method on the logit scale",
        "delong-wald": "DeLong's method with Wald limits",
        "newcombe-score": "Newcombe's score method",
        "ledell-logit": "the influence curve of LeDell and colleagues, taken on the logit scale",
        "ledell-wald": "the influence curve of LeDell and colleagues, with Wald limits",
        "fold-score": "Newcombe's score method for a fold of average size",
    }
    seen = set()
    for result in (each.result for each in reports):
        found, text, best = result.reported, result.paragraph, result.best_single
        method = found.auc.method.removesuffix("-widened")
        seen.add(method)
        assert f"The AUC's interval is by {words[method]}" in text
        due = {
            "Brier score has Wald limits on the logit": found.brier.lower is not None,
            "slope has Wald limits": found.calibration_slope.lower is not None,
        }
        assert {phrase: phrase in text for phrase in due} == due
        ours = {
            "allowance": bool(best) and result.inputs.cv_method == "corrected",
            "mean of all folds": method.startswith("ledell"),
            "score method to folds": method == "fold-score",
            "larger variance": found.calibration_intercept.lower is not None,
            "for the difference": bool(best) and best.auc_gain.lower is not None,
            "net benefit": True,
        }
        assert {step: step in text.partition("Fourfold's own: ")[2] for step in ours} == ours
        assert not best or f"predictor's interval is by {words[best.auc.method]}" in text

    assert seen == set(words)


def test_no_number_is_long(reports):
    for report in reports[::3]:
        assert re.findall(r"\d[\d,.]{12,}", write_text(report, ["groups", "singles"], [])) == []


@pytest.mark.parametrize(
    ("model", "alone", "gain", "words"),
    [
        (0.8004, 0.7996, Estimate(0.0008, 0.0007, 0.0009), "much as well as"),
        (0.7, 0.8, Estimate(-0.1, -0.15, -0.05), "worse than the best"),
        (0.8, 0.7, Estimate(0.1, 0.0001, 0.2), "do not show whether"),
    ],
)
def test_gains_that_samples_seldom_give(reports, model, alone, gain, words):
    result = next(each.result for each in reports if each.result.best_single)
    changes = {
        "cross_validated": result.reported.model_copy(update={"auc": Estimate(model)}),
        "best_single": replace(result.best_single, auc=Estimate(alone), auc_gain=gain),
    }

    assert words in verdicts.against_the_best(result.model_copy(update=changes))
