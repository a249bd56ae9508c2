"""The sentences and notes of `decision`."""

from fractions import Fraction

from fourfold.accuracy.names import WithNames, mention, opening
from fourfold.accuracy.one_patient import AfterTest, against_threshold, straddles
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import sentences, typed_chance
from fourfold.stats.thresholds import Action, Stakes, Thresholds
from .result import DecisionResult

_ADVICE: dict[Action, str] = {
    "wait": "waiting, with neither test nor treatment",
    "test": "testing, and treating if the result is positive",
    "treat": "treating without {test}",
}


def summary(names: WithNames, pretest: float, action: Action, found: Thresholds) -> str:
    probability = typed_chance(pretest) + mention("for", names.condition_name)
    advice = _ADVICE[action].format(test=names.test_name or "this test")
    zones = _zones(names, found)
    return f"At a probability of {probability}, these stakes favour {advice}. {zones}"


def _zones(names: WithNames, found: Thresholds) -> str:
    if found.testing is None:
        return f"Treatment pays above {rounding.percent(float(found.treatment or 0))}."
    lower, upper = (rounding.percent(float(end)) for end in found.testing)
    return f"{opening(names.the_test)} is worth doing from {lower} to {upper}."


def never_worth_it(names: WithNames, stakes: Stakes, rates: dict[str, Fraction]) -> Note:
    if sum(rates.values()) <= 1:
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
            f"straddles the treatment threshold of {rounding.percent(treatment)}. The study is too "
            "small to be sure on which side the patient would be.",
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
        return "Give a treatment threshold too, to see whether a result could change the treatment."
    name = "the treatment threshold"
    verdict = "The result could change whether you treat."
    if not result.result_changes_treatment:
        verdict = "Neither result would change whether you treat."
    elif (result.after_positive.estimate or 0) < (result.after_negative.estimate or 0):
        verdict = "The results point the wrong way, so check that they are not swapped."
    elif result.action != "test":
        verdict = "The result could change whether you treat, but too seldom to justify the test."
    return sentences(
        verdict,
        against_threshold("A positive", result.after_positive, threshold, name),
        against_threshold("A negative", result.after_negative, threshold, "it"),
    )
