"""The sentences of `prevalence`."""

from collections.abc import Iterator

from fourfold.accuracy.one_patient import describe_test
from fourfold.accuracy.way_fields import GivenTest
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.phrases import SOFTWARE, chance, interval_label, people, sentences
from fourfold.stats.method_names import METHOD_NAMES
from .correction import CorrectedSurvey
from .inputs import PrevalenceInputs
from .result import PrevalenceNumbers

_ASSUMED = Note(
    "survey_assumptions",
    "This assumes a random sample of separate people, and that the test is as accurate in them as "
    "in its own study, which was of other people. Sensitivity is often lower in mild or old cases. "
    "Weights and clusters are not allowed for.",
    "info",
)
_TOO_NARROW = (
    "The limits are too narrow, since they take the sensitivity and specificity as exact. Give "
    "the counts, the size or the limits of the test's study."
)


def summary(inputs: PrevalenceInputs, numbers: PrevalenceNumbers) -> str:
    return sentences(
        _true(inputs, numbers, "is"),
        f"{rounding.percent(numbers.apparent.estimate or 0)} tested positive "
        f"({inputs.positives:,} of {inputs.tested:,}).",
    )


def _true(inputs: PrevalenceInputs, numbers: PrevalenceNumbers, verb: str) -> str:
    """No survey shows that no one, or everyone, has the condition, so there the limit leads."""
    true, label = numbers.true, interval_label(inputs.level)
    subject = f"the true prevalence of {inputs.the_condition}"
    opening = f"Allowing for the errors of {inputs.the_test},"
    if says_nothing(true, "percent"):
        return f"{opening} the limits of {subject} {'are' if verb == 'is' else 'were'} {TOO_WIDE}."
    found = rounding.with_limits(true, "percent", label)
    if true.estimate in (0, 1):
        found = f"{chance(true)}, with an estimate of {found}"
    return f"{opening} {subject} {verb} {found}."


def notes(inputs: PrevalenceInputs, test: GivenTest, survey: CorrectedSurvey) -> Iterator[Note]:
    if not 0 <= survey.uncut <= 1:
        yield _out_of_range(inputs, test, survey)
    if survey.repair == "unbounded":
        message = "The test's study does not show that it beats chance, so any prevalence fits."
        yield Note("test_may_be_useless", message)
    elif survey.repair == "conflict":
        yield Note(
            "survey_conflicts",
            "Chance cannot explain that gap, so the test does not behave here as its figures say. "
            "Check them. The limits shown are only those of a perfect test in "
            f"{people(inputs.tested)}, and cannot be relied on.",
        )
    elif survey.repair == "widened":
        message = (
            "The limits were widened to those of a perfect test in "
            f"{people(inputs.tested)}, since no survey of that size can say more."
        )
        yield Note("limits_widened", message, "info")
    if survey.studied is None:
        yield Note("limits_too_narrow", _TOO_NARROW)
    elif test.table is None:
        cases, controls = (rounding.count(each.people) for each in survey.studied)
        message = (
            f"The published limits were taken to stand for a study of about {cases} people with "
            f"the condition and {controls} without."
        )
        yield Note("size_from_limits", message, "info")
    yield _ASSUMED


def _out_of_range(inputs: PrevalenceInputs, test: GivenTest, survey: CorrectedSurvey) -> Note:
    se, sp = map(float, test.known_rates())
    seen = f"{inputs.positives:,} ({rounding.percent(inputs.positives / inputs.tested)})"
    if survey.uncut < 0:
        return Note(
            "below_false_positives",
            "Fewer people tested positive than false positives alone would give. If no one had "
            f"{inputs.the_condition}, about {expected(inputs.tested * (1 - sp))} of the "
            f"{inputs.tested:,} ({rounding.percent(1 - sp)}) would still test positive, and only "
            f"{seen} did. So the estimate is set to 0%. That does not show that no one has it: it "
            "may be rare, or the test more specific here than its figures say.",
        )
    return Note(
        "above_sensitivity",
        "More people tested positive than the test would find if everyone had "
        f"{inputs.the_condition}: {seen}, against about {expected(inputs.tested * se)} "
        f"({rounding.percent(se)}). So the estimate is set to 100%. It may be very common, or the "
        "test more sensitive here than its figures say.",
    )


def expected(number: float) -> str:
    """Whole people, unless there are so few that rounding would hide a difference."""
    return rounding.count(number) if number >= 100 else rounding.ratio(number)


def paragraph(
    inputs: PrevalenceInputs, test: GivenTest, survey: CorrectedSurvey, numbers: PrevalenceNumbers
) -> str:
    apparent = rounding.with_limits(numbers.apparent, "percent", interval_label(inputs.level))
    side = "under the test's false positive rate" if survey.uncut < 0 else "over its sensitivity"
    limits = {
        "lang-reiczigel": "Its limits followed Lang and Reiczigel, and allow for the size of the "
        "test's own study.",
        "lang-reiczigel-limits": "Its limits followed Lang and Reiczigel, with the size of the "
        "test's study inferred from its published limits by a rule of Fourfold's own.",
        "rogan-gladen-wilson": "Its limits are Wilson's, through the same formula. They take the "
        "test's accuracy as exact, and so are too narrow.",
    }[numbers.true.method or ""]
    repair = {
        "": "",
        "widened": "By a rule of Fourfold's own, they were widened to those of a perfect test.",
        "conflict": "Both were outside 0 to 100%, so the survey conflicts with the test's figures. "
        "Those of a perfect test are given instead, by a rule of Fourfold's own.",
        "unbounded": "The test was not shown to beat chance, so they were set to 0 and 100%.",
    }[survey.repair]
    return sentences(
        f"Of {people(inputs.tested)} tested{inputs.with_and_for}, {inputs.positives:,} "
        f"{'was' if inputs.positives == 1 else 'were'} positive: an apparent prevalence of "
        f"{apparent}.",
        describe_test(inputs.the_test, test.measures, test.table),
        _true(inputs, numbers, "was"),
        ""
        if 0 <= survey.uncut <= 1
        else f"The apparent prevalence was {side}, so the estimate was cut from "
        f"{rounding.percent(survey.uncut)}.",
        "The estimate is Rogan and Gladen's.",
        limits,
        repair,
        f"The apparent prevalence has a {METHOD_NAMES[inputs.method]} interval.",
        SOFTWARE,
    )
