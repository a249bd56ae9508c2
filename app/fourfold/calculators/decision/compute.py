"""From the inputs of `decision` to an action."""

from fractions import Fraction

from fourfold.accuracy.one_patient import (
    AfterTest,
    after_test,
    certainty_note,
    straddles,
    usable_test,
)
from fourfold.accuracy.ways import GivenTest
from fourfold.calculators.decision.inputs import DecisionInputs
from fourfold.calculators.decision.result import DecisionResult
from fourfold.calculators.decision.stakes import read_stakes
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, typed_chance
from fourfold.inputs.fields import exactly
from fourfold.stats.thresholds import Action, Stakes, Thresholds, expected_gains, thresholds

_ADVICE: dict[Action, str] = {
    "wait": "waiting, with neither test nor treatment",
    "test": "testing, and treating if the result is positive",
    "treat": "treating without this test",
}


def exact_rates(inputs: DecisionInputs, test: GivenTest) -> dict[str, Fraction]:
    if table := test.table:
        sensitivity, specificity = (
            Fraction(table.tp, table.cases),
            Fraction(table.tn, table.controls),
        )
    else:
        sensitivity = Fraction(inputs.sensitivity_pct or 0) / 100
        specificity = Fraction(inputs.specificity_pct or 0) / 100
    return {"sensitivity": sensitivity, "specificity": specificity}


def compute(inputs: DecisionInputs) -> DecisionResult:
    test, notes = usable_test(inputs)
    rates, stakes = exact_rates(inputs, test), read_stakes(inputs)
    pretest = exactly(inputs.pretest_pct) / 100
    gains = None
    if isinstance(stakes, Stakes):
        found = thresholds(stakes, **rates)
        gains = expected_gains(stakes, pretest, **rates)
        if found.testing is None:
            notes.append(_never_worth_it(stakes, rates))
    else:
        found = stakes
    after, action = after_test(test, float(pretest)), found.action(pretest)
    changes = None
    if found.treatment is not None:
        # Harmless, the test is worth doing just when its result can change the treatment.
        sides = Stakes(benefit=1 - found.treatment, harm=found.treatment)
        free = expected_gains(sides, pretest, **rates)
        changes = (
            not min(free["treat"], free["wait"]) <= free["test"] <= max(free["treat"], free["wait"])
        )
        notes += _straddle_notes(after, float(found.treatment))
    if perfect := [name for name, rate in rates.items() if rate == 1]:
        message = (
            f"This rests on a {listed(perfect)} of exactly 100%, which no study can show. A "
            "slightly lower figure can move a threshold a long way."
        )
        notes.append(Note("perfect_rate", message))
    if pretest in (found.testing or [found.treatment]):
        message = "The patient is exactly at a threshold, where both choices are equally good."
        notes.append(Note("at_threshold", message, "info"))
    lower, upper = map(float, found.testing) if found.testing else (None, None)
    return DecisionResult(
        inputs=inputs,
        summary=f"At a probability of {typed_chance(float(pretest))}, these stakes favour "
        f"{_ADVICE[action]}. {_zones(found)}",
        notes=[*notes, *certainty_note(float(pretest))],
        action=action,
        treatment_threshold=None if found.treatment is None else float(found.treatment),
        test_threshold=lower,
        test_treatment_threshold=upper,
        after_positive=after.after_positive,
        after_negative=after.after_negative,
        result_changes_treatment=changes,
        expected_gain={name: float(gain / stakes.benefit) for name, gain in gains.items()}
        if gains and isinstance(stakes, Stakes)
        else None,
    )


def _zones(found: Thresholds) -> str:
    if found.testing is None:
        return f"Treatment pays above {rounding.percent(float(found.treatment or 0))}."
    lower, upper = (rounding.percent(float(end)) for end in found.testing)
    return f"The test is worth doing from {lower} to {upper}."


def _never_worth_it(stakes: Stakes, rates: dict[str, Fraction]) -> Note:
    if sum(rates.values()) <= 1:
        cause = "it does no better than chance"
    elif stakes.harm == 0:
        cause = "needless treatment does no harm, so everyone may as well be treated"
    else:
        cause = "its own harm is at least as great as anything its result could gain"
    return Note("never_worth_testing", f"This test is never worth doing: {cause}.")


def _straddle_notes(after: AfterTest, treatment: float) -> list[Note]:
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
