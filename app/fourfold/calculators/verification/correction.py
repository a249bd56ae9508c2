"""The corrected values, and what a reader must know of them."""

from fourfold.accuracy.corrections import StudyAccuracy, naive_accuracy, wide_limits_warning
from fourfold.accuracy.two_by_two import fixed_method_warning
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.stats import verification
from fourfold.stats.verification import PartlyVerified
from . import wording

_FEW = 5


def corrected_accuracy(study: PartlyVerified, level: float) -> StudyAccuracy:
    if study.tested == study.table.total:
        return naive_accuracy(study.table, level)
    return StudyAccuracy(
        verification.sensitivity(study, confidence=level),
        verification.specificity(study, confidence=level),
        verification.prevalence(study, confidence=level),
    )


def cautions(study: PartlyVerified, corrected: StudyAccuracy) -> list[Note]:
    return [*_about_the_study(study, corrected), *wide_limits_warning(corrected)]


def _about_the_study(study: PartlyVerified, corrected: StudyAccuracy) -> list[Note]:
    table = study.table
    if study.tested == table.total:
        message = "Enter the people who were tested but never had the reference standard."
        return [Note("all_verified", message, "info"), *fixed_method_warning(table, "wilson")]
    if study.obstacle:
        return [
            Note("none_verified", f"{study.obstacle} The naive values say nothing of the test.")
        ]
    notes = [Note("verification_assumption", wording.ASSUMPTION, "info")]
    notes += [
        Note("not_estimable", f"{measure.reason} So {name} cannot be estimated.")
        for name, measure in corrected.by_name().items()
        if measure.estimate is None
    ]
    cells = [
        ("true positive", table.tp, study.unverified_positive),
        ("false positive", table.fp, study.unverified_positive),
        ("false negative", table.fn, study.unverified_negative),
        ("true negative", table.tn, study.unverified_negative),
    ]
    if few := [
        f"{count} {name}{'' if count == 1 else 's'}"
        for name, count, unverified in cells
        if unverified and count < _FEW
    ]:
        message = (
            f"The correction rests on very few people: {listed(few)}. Go by the intervals, and "
            "treat even those as rough."
        )
        notes.append(Note("few_verified", message))
    return notes
