"""From the inputs of `verification` to its numbers."""

from fourfold.accuracy.corrections import WhatIf, chance_warning, naive_accuracy, what_if
from fourfold.stats import verification
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.proportions import proportion
from fourfold.stats.verification import Group, PartlyVerified
from . import wording
from .correction import cautions, corrected_accuracy
from .inputs import VerificationInputs
from .result import AccuracyBounds, UnverifiedBounds, VerificationResult, VerificationWhatIf

_STEPS = 20
_ROUND_SHARES = [digit / 10**power for power in range(5, 0, -1) for digit in (1, 2, 5)]


def compute(inputs: VerificationInputs) -> VerificationResult:
    study, level = inputs.study(), inputs.level
    naive, corrected = naive_accuracy(study.table, level), corrected_accuracy(study, level)
    bounds = _bounds(study)
    return VerificationResult(
        inputs=inputs,
        summary=wording.summary(inputs, naive, corrected),
        notes=[*cautions(study, corrected), *chance_warning(corrected)],
        naive=naive,
        corrected=corrected,
        ppv=_predictive_value(study.positives, "positive", level),
        npv=_predictive_value(study.negatives.opposite(), "negative", level),
        bounds=bounds,
        what_if=VerificationWhatIf(
            unverified_negative=_what_if(study, "among_negative"),
            unverified_positive=_what_if(study, "among_positive"),
        ),
        paragraph=wording.paragraph(inputs, naive, corrected, bounds),
    )


def _predictive_value(group: Group, result: str, level: float) -> Estimate:
    if not group.verified:
        return undefined(f"No one with a {result} result was verified.")
    return proportion(events=group.found, total=group.verified, confidence=level, method="wilson")


def _bounds(study: PartlyVerified) -> AccuracyBounds:
    worst = verification.accuracy_if(study, among_positive=0, among_negative=1)
    best = verification.accuracy_if(study, among_positive=1, among_negative=0)
    # Where one extreme is 0/0, every other filling of the table gives the opposite extreme.
    spans = [[each for each in ends if each is not None] for ends in zip(worst, best, strict=True)]
    return AccuracyBounds(*(UnverifiedBounds(min(s), max(s)) if s else None for s in spans))


def _what_if(study: PartlyVerified, varied: str) -> list[WhatIf]:
    groups = {"among_positive": study.positives, "among_negative": study.negatives}
    group = groups.pop(varied)
    ((fixed, other),) = groups.items()
    if group.tested == group.verified or (other.tested and not other.verified):
        return []
    # Reach three times the share seen, and well past zero where none was seen.
    reach = 3 * max(group.found, 1) / group.verified if group.verified else 1
    top = next((share for share in _ROUND_SHARES if share >= reach), 1)
    shares = [float(f"{top * step / _STEPS:.6g}") for step in range(_STEPS + 1)]
    held = {fixed: other.share if other.verified else 0}
    return [
        what_if(
            share,
            verification.accuracy_if(study, **{varied: share}, **held),
            "No one would be in this group.",
        )
        for share in sorted({*shares, group.share} if group.verified else shares)
    ]
