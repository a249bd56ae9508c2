"""From the inputs of `decision` to an action."""

from fractions import Fraction

from fourfold.accuracy.one_patient import AfterTest, after_test, certainty_note, usable_test
from fourfold.accuracy.way_fields import GivenTest
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, sentences
from fourfold.inputs.fields import exactly
from fourfold.stats.bayes import is_bare_certainty
from fourfold.stats.published import Rates
from fourfold.stats.thresholds import Stakes, Thresholds, expected_gains, thresholds, too_wide
from . import advice, wording
from .inputs import DecisionInputs
from .limits import at_limits
from .result import DecisionResult
from .stakes import read_stakes


def compute(inputs: DecisionInputs) -> DecisionResult:
    test, notes = usable_test(inputs)
    rates, stakes = test.known_rates(), read_stakes(inputs)
    pretest = exactly(inputs.pretest_pct) / 100
    found, gains, limits = stakes, None, None
    if isinstance(found, Stakes):
        gains = expected_gains(found, pretest, **rates._asdict())
        limits = at_limits(found, pretest, rates, test.at_ratio_limits())
        found = thresholds(found, **rates._asdict())
    notes += _about_the_stakes(inputs, test, stakes, found)
    after, action = after_test(test.measures, float(pretest)), found.action(pretest)
    changes = _changes_treatment(found, pretest, rates)
    if found.treatment is not None:
        notes += wording.straddle_notes(after, float(found.treatment))
    if pretest in (found.testing or [found.treatment]):
        message = "The patient is exactly at a threshold, where both choices are equally good."
        notes.append(Note("at_threshold", message, "info"))

    objection = ""
    if isinstance(stakes, Thresholds) and too_wide(stakes, **rates._asdict()):
        objection = advice.too_wide(inputs, stakes)
    elif action == "test" and changes is False:
        objection = advice.no_change(inputs, float(pretest))
    elif action == "test" and _rests_on_a_certainty(after, stakes, pretest):
        objection = advice.unknown(inputs, float(pretest))
    summary = objection or sentences(
        advice.favoured(inputs, float(pretest), action, found),
        advice.how_sure(inputs, action, limits)
        if isinstance(stakes, Stakes)
        else advice.fit_at_limits(inputs, stakes, test.at_ratio_limits()),
        advice.zones(inputs, found, limits, is_typed=isinstance(stakes, Thresholds), after=after),
    )
    lower, upper = map(float, found.testing) if found.testing else (None, None)
    return DecisionResult(
        inputs=inputs,
        summary=summary,
        notes=[*notes, *certainty_note(float(pretest))],
        action=action,
        recommended=None if objection else action,
        treatment_threshold=None if found.treatment is None else float(found.treatment),
        test_threshold=lower,
        test_treatment_threshold=upper,
        after_positive=after.after_positive,
        after_negative=after.after_negative,
        result_changes_treatment=changes,
        at_limits=limits,
        expected_gain={name: float(gain / stakes.benefit) for name, gain in gains.items()}
        if gains and isinstance(stakes, Stakes)
        else None,
    )


def _changes_treatment(found: Thresholds, pretest: Fraction, rates: Rates) -> bool | None:
    """Harmless, the test is worth doing just when its result can change the treatment."""
    if found.treatment is None:
        return None
    sides = Stakes(benefit=1 - found.treatment, harm=found.treatment)
    free = expected_gains(sides, pretest, **rates._asdict())
    return not min(free["treat"], free["wait"]) <= free["test"] <= max(free["treat"], free["wait"])


def _rests_on_a_certainty(after: AfterTest, stakes: Stakes | Thresholds, pretest: Fraction) -> bool:
    """For a harmless test, only the result that would change the treatment matters."""
    deciding = [after.after_positive, after.after_negative]
    if isinstance(stakes, Stakes) and not stakes.test_harm:
        deciding = [deciding[pretest > stakes.treatment]]
    return any(map(is_bare_certainty, deciding))


def _about_the_stakes(
    inputs: DecisionInputs, test: GivenTest, stakes: Stakes | Thresholds, found: Thresholds
) -> list[Note]:
    rates, notes = test.known_rates(), []
    if isinstance(stakes, Stakes):
        if found.testing is None:
            notes.append(wording.never_worth_it(inputs, stakes, rates))
    elif too_wide(stakes, **rates._asdict()):
        notes.append(wording.too_wide_note(stakes, test.measures))
    if isinstance(stakes, Thresholds) and inputs.tests_per_case:
        message = "The test's harm is not used: your two outer thresholds already allow for it."
        notes.append(Note("test_harm_unused", message, "info"))
    if perfect := [name for name, rate in rates._asdict().items() if rate == 1]:
        message = (
            f"The thresholds rest on a {listed(perfect)} of exactly 100%. A slightly lower figure "
            "can move one a long way."
        )
        notes.append(Note("perfect_rate", message))
    return notes
