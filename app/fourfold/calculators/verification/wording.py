"""The sentences of `verification`."""

from fourfold.accuracy.corrections import StudyAccuracy, accuracy_phrase, bare_accuracy
from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.phrases import SOFTWARE, listed, people, sentences
from .inputs import VerificationInputs
from .result import AccuracyBounds

ASSUMPTION = (
    "This assumes that who was verified depended on the test result alone. Among people with the "
    "same result, the unverified then have the condition as often as the verified. If symptoms or "
    "other findings also decided it, some bias remains. The counts cannot show which is so."
)


def summary(inputs: VerificationInputs, naive: StudyAccuracy, corrected: StudyAccuracy) -> str:
    study, level, tested = inputs.study(), inputs.level, f"tested{inputs.with_and_for}"
    if study.tested == study.table.total:
        return (
            f"Everyone {tested} was verified, so there is nothing to correct: "
            f"{accuracy_phrase(naive, level)}."
        )
    verified = (
        f"Of {people(study.tested)} {tested}, {study.table.total:,} had the reference standard."
    )
    if study.obstacle:
        return f"{verified} Sensitivity and specificity cannot be estimated."
    return (
        f"{verified} Allowing for the rest, {accuracy_phrase(corrected, level)}. "
        f"The verified alone give {bare_accuracy(naive)}."
    )


def extremes(bounds: AccuracyBounds) -> str:
    spans = [
        f"{name} from {rounding.percent(span.lowest)} to {rounding.percent(span.highest)}"
        for name, span in vars(bounds).items()
        if span
    ]
    return (
        f"With no assumption about the unverified, the counts allow {listed(spans)}, before "
        "any sampling error."
    )


def paragraph(
    inputs: VerificationInputs,
    naive: StudyAccuracy,
    corrected: StudyAccuracy,
    bounds: AccuracyBounds,
) -> str:
    study, level = inputs.study(), inputs.level
    positives, negatives = study.positives, study.negatives
    reference = f"The reference standard{mention('for', inputs.condition_name)}"
    result = f"result on {inputs.test_name}" if inputs.test_name else "test"
    seen = (
        f"{reference} was applied to {positives.verified:,} of {positives.tested:,} "
        f"people with a positive {result} and {negatives.verified:,} of {negatives.tested:,} with "
        f"a negative test. Among them, {accuracy_phrase(naive, level, past=True)}, with "
        "Wilson score intervals."
    )
    if study.tested == study.table.total:
        return sentences(seen, "No correction for partial verification was needed.", SOFTWARE)
    if study.obstacle:
        biased = "These values may be badly biased, and cannot be corrected."
        return sentences(seen, biased, study.obstacle, extremes(bounds), SOFTWARE)
    methods = {corrected.sensitivity.method, corrected.specificity.method}
    described = {
        "begg-greenes-logit": "by the delta method on the logit scale",
        "score": "by inverting the score test for an estimate of 0% or 100% (Fourfold's own "
        "addition to the method)",
    }
    return sentences(
        seen,
        "Corrected for partial verification by the method of Begg and Greenes (1983), "
        f"{accuracy_phrase(corrected, level, past=True)}.",
        "The corrected intervals were found "
        f"{listed([text for method, text in described.items() if method in methods])}.",
        "The correction assumes that verification depended on the test result alone (missing at "
        "random), and that the reference standard makes no errors.",
        extremes(bounds),
        SOFTWARE,
    )
