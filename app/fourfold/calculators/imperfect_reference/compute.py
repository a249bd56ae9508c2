"""From the inputs of `imperfect-reference` to its numbers."""

from fractions import Fraction

from fourfold.accuracy.corrections import WhatIf, chance_warning, naive_accuracy, what_if
from fourfold.accuracy.two_by_two import fixed_method_warning
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.stats import imperfect_reference as staquet
from fourfold.stats.imperfect_reference import Reference
from fourfold.stats.table import Table
from . import wording
from .correction import correct, doubts
from .inputs import ImperfectReferenceInputs
from .result import ImperfectReferenceResult, ReferenceWhatIf

_NO_FIT = "The counts do not fit this assumption."
_SHARES = [Fraction(step, 20) for step in range(21)]
_SHIFTS = [Fraction(points, 100) for points in range(-10, 11)]


def compute(inputs: ImperfectReferenceInputs) -> ImperfectReferenceResult:
    table, reference, level = inputs.table(), inputs.reference(), inputs.level
    _check(inputs)
    naive, correction = naive_accuracy(table, level), correct(table, reference, level)
    others = ReferenceWhatIf(
        shared_errors=[
            what_if(
                float(share),
                staquet.accuracy_if(table, reference, confidence=level, repeated=share),
                _NO_FIT,
            )
            for share in _SHARES
        ],
        reference_sensitivity=_with_another(table, reference, "sensitivity", level),
        reference_specificity=_with_another(table, reference, "specificity", level),
    )
    return ImperfectReferenceResult(
        inputs=inputs,
        summary=wording.summary(inputs, naive, correction),
        notes=[
            *doubts(correction),
            *_small_counts(inputs),
            *chance_warning(correction.shown),
            *wording.ASSUMPTIONS,
        ],
        naive=naive,
        corrected=correction.shown,
        out_of_range=correction.outside,
        what_if=others,
        paragraph=wording.paragraph(inputs, naive, correction),
    )


def _small_counts(inputs: ImperfectReferenceInputs) -> list[Note]:
    """A perfect reference leaves plain proportions."""
    if inputs.needs_correction():
        return []
    return fixed_method_warning(inputs.table(), "agresti-coull")


def _check(inputs: ImperfectReferenceInputs) -> None:
    for name in ("reference_sensitivity_pct", "reference_specificity_pct"):
        if 0 < (value := getattr(inputs, name)) <= 1:
            typed, meant = rounding.exact(value), rounding.given_points(value)
            raise inputs.refusal(name, f"{typed} means {typed}%. Did you mean {meant}?")
    if inputs.reference().youden <= 0:
        raise InputError(
            "reference_specificity_pct",
            "This reference is no better than chance, so no test can be judged against it. Its "
            "sensitivity and specificity must add up to more than 100%.",
        )


def _with_another(table: Table, reference: Reference, varied: str, level: float) -> list[WhatIf]:
    values = {Fraction(min(max(getattr(reference, varied) + shift, 0), 1)) for shift in _SHIFTS}
    return [
        what_if(
            float(value),
            staquet.accuracy_if(table, reference._replace(**{varied: value}), confidence=level),
            _NO_FIT,
        )
        for value in sorted(values)
    ]
