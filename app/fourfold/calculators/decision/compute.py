"""From the inputs of `decision` to an action."""

from fourfold.accuracy.one_patient import after_test, certainty_note, usable_test
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.fields import exactly
from fourfold.stats.thresholds import Stakes, expected_gains, thresholds
from . import wording
from .inputs import DecisionInputs
from .result import DecisionResult
from .stakes import read_stakes


def compute(inputs: DecisionInputs) -> DecisionResult:
    test, notes = usable_test(inputs)
    rates, stakes = inputs.exact_rates(test.table), read_stakes(inputs)
    pretest = exactly(inputs.pretest_pct) / 100
    gains = None
    if isinstance(stakes, Stakes):
        found = thresholds(stakes, **rates)
        gains = expected_gains(stakes, pretest, **rates)
        if found.testing is None:
            notes.append(wording.never_worth_it(inputs, stakes, rates))
    else:
        found = stakes
        if inputs.tests_per_case:
            message = "The test's harm is not used: your two outer thresholds already allow for it."
            notes.append(Note("test_harm_unused", message, "info"))
    after, action = after_test(test.measures, float(pretest)), found.action(pretest)
    changes = None
    if found.treatment is not None:
        # Harmless, the test is worth doing just when its result can change the treatment.
        sides = Stakes(benefit=1 - found.treatment, harm=found.treatment)
        free = expected_gains(sides, pretest, **rates)
        changes = (
            not min(free["treat"], free["wait"]) <= free["test"] <= max(free["treat"], free["wait"])
        )
        notes += wording.straddle_notes(after, float(found.treatment))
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
        summary=wording.summary(inputs, float(pretest), action, found),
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
