"""From the inputs of `imperfect-reference` to its numbers."""

from dataclasses import replace
from fractions import Fraction

from fourfold.accuracy.corrections import (
    StudyAccuracy,
    WhatIf,
    chance_warning,
    naive_accuracy,
    what_if,
)
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.stats import imperfect_reference as staquet
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.imperfect_reference import Reference
from fourfold.stats.table import Table
from . import wording
from .inputs import ImperfectReferenceInputs
from .result import ImperfectReferenceResult, ReferenceWhatIf

_NO_FIT = "The counts do not fit this assumption."
_SHARES = [Fraction(step, 20) for step in range(21)]
_SHIFTS = [Fraction(points, 100) for points in range(-10, 11)]


def compute(inputs: ImperfectReferenceInputs) -> ImperfectReferenceResult:
    table, reference, level = inputs.table(), inputs.reference(), inputs.level
    _check(inputs)
    raw = {
        "sensitivity": staquet.sensitivity(table, reference, confidence=level),
        "specificity": staquet.specificity(table, reference, confidence=level),
        "prevalence": staquet.prevalence(table, reference, confidence=level),
    }
    outside = {
        name: measure.estimate
        for name, measure in raw.items()
        if measure.estimate is not None and not 0 <= measure.estimate <= 1
    }
    corrected = StudyAccuracy(
        **{
            name: undefined(wording.impossible(name, each)) if name in outside else _clipped(each)
            for name, each in raw.items()
        }
    )
    naive = naive_accuracy(table, level)
    others = ReferenceWhatIf(
        shared_errors=[
            what_if(float(share), staquet.accuracy_if(table, reference, repeated=share), _NO_FIT)
            for share in _SHARES
        ],
        reference_sensitivity=_with_another(table, reference, "sensitivity"),
        reference_specificity=_with_another(table, reference, "specificity"),
    )
    return ImperfectReferenceResult(
        inputs=inputs,
        summary=wording.summary(inputs, naive, corrected, outside),
        notes=[*_doubts(corrected, outside), *chance_warning(corrected), *wording.ASSUMPTIONS],
        naive=naive,
        corrected=corrected,
        out_of_range=outside,
        what_if=others,
        paragraph=wording.paragraph(inputs, naive, corrected, outside),
    )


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


def _clipped(measure: Estimate) -> Estimate:
    if measure.lower is None or measure.upper is None:
        return measure
    return replace(measure, lower=max(measure.lower, 0.0), upper=min(measure.upper, 1.0))


def _with_another(table: Table, reference: Reference, varied: str) -> list[WhatIf]:
    values = {Fraction(min(max(getattr(reference, varied) + shift, 0), 1)) for shift in _SHIFTS}
    return [
        what_if(
            float(value), staquet.accuracy_if(table, reference._replace(**{varied: value})), _NO_FIT
        )
        for value in sorted(values)
    ]


def _doubts(corrected: StudyAccuracy, outside: dict[str, float]) -> list[Note]:
    notes = []
    for name, measure in corrected.by_name().items():
        if name in outside:
            notes.append(Note("out_of_range", measure.reason or ""))
        elif measure.estimate is None and "prevalence" not in outside:
            notes.append(Note("not_estimable", f"{measure.reason} So {name} has no estimate."))
        elif (measure.lower, measure.upper) == (0, 1):
            message = (
                f"These counts say next to nothing about {name} once the reference's errors are "
                "allowed for: its interval runs from 0% to 100%."
            )
            notes.append(Note("uninformative", message))
    return notes
