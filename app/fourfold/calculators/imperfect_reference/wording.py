"""The sentences of `imperfect-reference`."""

from fourfold.accuracy.corrections import StudyAccuracy, accuracy_phrase, bare_accuracy
from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import SOFTWARE, interval_label, listed, people, sentences
from fourfold.stats.estimate import Estimate
from .inputs import ImperfectReferenceInputs

ASSUMPTIONS = [
    Note(
        "independent_errors",
        "This assumes that the test and the reference make their errors independently: a person "
        "whom one gets wrong is no more likely to fool the other. That is doubtful when both "
        "measure the same thing, or both miss mild disease. The counts cannot confirm it.",
        "info",
    ),
    Note(
        "reference_taken_as_known",
        "The reference's sensitivity and specificity are taken as exact for these people. The "
        "intervals leave out any doubt about them.",
        "info",
    ),
]


def impossible(name: str, raw: Estimate) -> str:
    lower, upper = max(raw.lower or 0, 0), min(raw.upper or 0, 1)
    cause = (
        f"Chance could explain that, since its interval still covers {rounding.percent(lower)} to "
        f"{rounding.percent(upper)}. So could a wrong assumption."
        if lower < upper
        else "Chance is unlikely to explain that. Check the counts and the reference's accuracy"
        + ("." if name == "prevalence" else ", and whether the two tests' errors are linked.")
    )
    return (
        f"The formula gives a {name} of {_beyond(raw.estimate or 0)}, which is impossible. {cause}"
    )


def summary(
    inputs: ImperfectReferenceInputs,
    naive: StudyAccuracy,
    corrected: StudyAccuracy,
    outside: dict[str, float],
) -> str:
    after = (
        f"the correction{mention('for', inputs.test_name)} gives an impossible "
        f"{listed(list(outside))}, so treat all its values with caution"
        if outside
        else f"{inputs.the_test}'s {accuracy_phrase(corrected, inputs.level)}"
    )
    reference = f"a reference{mention('for', inputs.condition_name)}"
    return (
        f"Allowing for {reference} with {_reference(inputs)}, {after}. "
        f"Taking the reference as the truth gives {bare_accuracy(naive)}."
    )


def paragraph(
    inputs: ImperfectReferenceInputs,
    naive: StudyAccuracy,
    corrected: StudyAccuracy,
    outside: dict[str, float],
) -> str:
    prevalence = rounding.with_limits(corrected.prevalence, "percent", interval_label(inputs.level))
    values = [f"a {name} of {_beyond(value)}" for name, value in outside.items()]
    tested = inputs.with_and_for and f" tested{inputs.with_and_for}"
    return sentences(
        f"In {people(inputs.table().total)}{tested}, taking the reference standard as the truth, "
        f"{accuracy_phrase(naive, inputs.level, past=True)}, with Wilson intervals.",
        f"The reference was assumed to have {_reference(inputs)}, both known without error, and "
        "to be independent of the test given the true condition.",
        "Corrected by the method of Staquet and others (1981), "
        f"{accuracy_phrase(corrected, inputs.level, past=True)}.",
        "" if "prevalence" in outside else f"The Rogan-Gladen prevalence was {prevalence}.",
        f"The correction gave {listed(values)}, outside the possible range, which casts doubt on "
        "its assumptions and on all its estimates."
        if outside
        else "",
        ""
        if "prevalence" in outside
        else "The corrected intervals were found by the delta method with z²/2 added to each "
        "cell, and for prevalence by transforming Wilson's limits, and cut at 0% and 100%.",
        SOFTWARE,
    )


def _reference(inputs: ImperfectReferenceInputs) -> str:
    return (
        f"a sensitivity of {rounding.exact(inputs.reference_sensitivity_pct)}% and a specificity "
        f"of {rounding.exact(inputs.reference_specificity_pct)}%"
    )


def _beyond(value: float) -> str:
    return "just over 100%" if 1 < value < 1.0005 else rounding.percent(value)
