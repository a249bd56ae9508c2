"""The sentences and notes of `decision`."""

from fourfold.accuracy.names import WithNames, opening
from fourfold.accuracy.one_patient import AfterTest, against_threshold, straddles
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import sentences
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import is_bare_certainty, posttest
from fourfold.stats.published import Rates
from fourfold.stats.thresholds import Stakes, Thresholds
from .result import DecisionResult


def too_wide_note(typed: Thresholds, measures: Measures) -> Note:
    lower, upper = map(float, typed.testing or ())
    if (measures.youden.estimate or 0) <= 0:
        message = "The test does no better than chance, so no thresholds could make it of use."
        return Note("thresholds_too_wide", message)
    # No result moves a certainty, not even one that the test never gives.
    positive, negative = (
        rounding.show(
            posttest(pretest=start, lr=lr).estimate if 0 < start < 1 else start, "percent"
        )
        for start, lr in ((lower, measures.lr_positive), (upper, measures.lr_negative))
    )
    return Note(
        "thresholds_too_wide",
        f"They would have you treat at {positive}, after a positive result from "
        f"{rounding.given_percent(lower)}, yet not at {negative}, after a negative from "
        f"{rounding.given_percent(upper)}. Give only the treatment threshold, and the other two "
        "are worked out for this test.",
    )


def never_worth_it(names: WithNames, stakes: Stakes, rates: Rates) -> Note:
    if sum(rates) <= 1:
        cause = "it does no better than chance"
    elif stakes.harm == 0:
        cause = "needless treatment does no harm, so everyone may as well be treated"
    else:
        cause = "its own harm is at least as great as anything its result could gain"
    test = opening(names.test_name or "This test")
    return Note("never_worth_testing", f"{test} is never worth doing: {cause}.")


def straddle_notes(after: AfterTest, treatment: float) -> list[Note]:
    outcomes = {"positive": after.after_positive, "negative": after.after_negative}
    return [
        Note(
            "interval_straddles_threshold",
            f"After a {result} result the interval ({rounding.limits(probability, 'percent')}%) "
            f"straddles the treatment threshold of {rounding.percent(treatment)}. The evidence "
            "leaves it open on which side the patient would be.",
        )
        for result, probability in outcomes.items()
        if straddles(probability, treatment)
    ]


def _how_many(number: float) -> str:
    return rounding.count(number) if number.is_integer() else rounding.ratio(number)


def stakes_text(stakes: Stakes) -> str:
    if stakes.harm == 0:
        return "Needless treatment is taken to be harmless."
    worth = f"One treated case is worth {_how_many(float(stakes.benefit / stakes.harm))}"
    tests = f", or {_how_many(float(stakes.benefit / (stakes.test_harm or 1)))} tests"
    harmless = "; the test itself is taken to be harmless"
    return f"{worth} needless treatments{tests if stakes.test_harm else harmless}."


def could_it_change(result: DecisionResult) -> str:
    threshold = result.treatment_threshold
    if threshold is None:
        ask = "Give a treatment threshold too, to see whether a result could change the treatment."
        return ask if result.recommended else ""
    name = "the treatment threshold"
    verdict = "The result could change whether you treat."
    outcomes = (result.after_positive, result.after_negative)
    if any(map(is_bare_certainty, outcomes)):
        verdict = ""
    elif not result.result_changes_treatment:
        verdict = "Neither result would change whether you treat."
        if any(straddles(each, threshold) for each in outcomes):
            verdict = "On the estimates alone, neither result would change whether you treat."
    elif (result.after_positive.estimate or 0) < (result.after_negative.estimate or 0):
        verdict = "The results point the wrong way, so check that they are not swapped."
    elif result.recommended in ("wait", "treat"):
        verdict = "The result could change whether you treat, but too seldom to justify the test."
    return sentences(
        verdict,
        against_threshold("A positive", result.after_positive, threshold, name),
        against_threshold("A negative", result.after_negative, threshold, "it"),
    )
