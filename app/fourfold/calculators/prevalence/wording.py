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


def summary(inputs: PrevalenceInputs, survey: CorrectedSurvey) -> str:
    return sentences(
        _true(inputs, survey, "is"),
        f"{rounding.percent(inputs.positives / inputs.tested)} tested positive "
        f"({inputs.positives:,} of {inputs.tested:,}).",
    )


def _true(inputs: PrevalenceInputs, survey: CorrectedSurvey, verb: str) -> str:
    """No survey shows that no one, or everyone, has the condition, so there the limit leads."""
    true, level = survey.true, rounding.given_percent(inputs.level)
    subject = f"the true prevalence of {inputs.the_condition}"
    opening = f"Allowing for the errors of {inputs.the_test},"
    if survey.repair == "conflict":
        errors = "positives" if true.estimate == 0 else "negatives"
        return (
            f"The survey conflicts with the figures of {inputs.the_test}. If it gave no false "
            f"{errors} here, {subject} would be {chance(true)}."
        )
    if says_nothing(true, "percent"):
        return f"{opening} the limits of {subject} {'are' if verb == 'is' else 'were'} {TOO_WIDE}."
    if true.estimate in (0, 1):
        estimate = rounding.show(true.estimate, "percent")
        return f"{opening} {subject} {verb} {chance(true)} ({level} limit; estimate {estimate})."
    found = rounding.with_limits(true, "percent", interval_label(inputs.level))
    return f"{opening} {subject} {verb} {found}."


def notes(inputs: PrevalenceInputs, test: GivenTest, survey: CorrectedSurvey) -> Iterator[Note]:
    if not 0 <= survey.uncut <= 1:
        yield _out_of_range(inputs, test, survey)
    if survey.repair == "unbounded":
        message = "The test's study does not show that it beats chance, so any prevalence fits."
        yield Note("test_may_be_useless", message)
    elif survey.repair == "conflict":
        cause = (
            "Chance cannot explain that gap, so the test does not behave here as in its study. "
            "Check its figures"
            if survey.studied
            else "That gap is beyond chance, unless the test's figures are themselves off. "
            "Check them"
        )
        yield Note("survey_conflicts", f"{cause}, and do not rely on the estimate.")
    elif survey.repair == "widened":
        message = (
            "The limits were widened, since not even a perfect test that gave one result in all "
            f"{people(inputs.tested)} could say more."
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
        at_best = rounding.percent(min(inputs.positives / inputs.tested / se, 1))
        return Note(
            "below_false_positives",
            "Fewer people tested positive than false positives alone would give. If no one had "
            f"{inputs.the_condition}, about {_expected(inputs.tested * (1 - sp))} of the "
            f"{inputs.tested:,} ({rounding.percent(1 - sp)}) would still test positive. The survey "
            f"found {seen}, so the estimate is set to 0%. That does not show that no one has it: "
            "it may be rare, or the test more specific here than its figures say."
            + f" With no false positives, the estimate would be {at_best}."
            * bool(inputs.positives),
        )
    return Note(
        "above_sensitivity",
        "More people tested positive than the test would find if everyone had "
        f"{inputs.the_condition}: {seen}, against about {_expected(inputs.tested * se)} "
        f"({rounding.percent(se)}). So the estimate is set to 100%. It may be very common, or the "
        "test more sensitive here than its figures say.",
    )


def _expected(number: float) -> str:
    """Whole people, unless there are so few that rounding would hide a difference."""
    return rounding.count(number) if number >= 10 else rounding.ratio(number)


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
    if survey.repair == "conflict":
        limits = "Both its limits were impossible, so by a rule of Fourfold's own, Wilson's limit "
        limits += "is given for a test without the errors in doubt."
    repair = {
        "": "",
        "widened": "By a rule of Fourfold's own, they were widened to the least that a perfect "
        "test would give.",
        "conflict": "",
        "unbounded": "The test was not shown to beat chance, so they were set to 0 and 100%.",
    }[survey.repair]
    return sentences(
        f"Of {people(inputs.tested)} tested{inputs.with_and_for}, {inputs.positives:,} "
        f"{'was' if inputs.positives == 1 else 'were'} positive: an apparent prevalence of "
        f"{apparent}.",
        describe_test(inputs.the_test, test.measures, test.table),
        _true(inputs, survey, "was"),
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
