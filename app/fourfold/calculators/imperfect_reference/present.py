"""The result of `imperfect-reference` as blocks."""

from fourfold.accuracy.correction_blocks import (
    corrected_glance,
    post_test_link,
    side_by_side,
    what_if_blocks,
)
from fourfold.document import rounding
from fourfold.document.blocks import Block, Paragraph, tucked_away
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import people
from .inputs import ImperfectReferenceInputs
from .result import ImperfectReferenceResult

_BIAS = "an imperfect reference"
_NO_FIT = "does not fit"
_ASSUMED = "the reference's accuracy is known exactly, and that it errs independently of the test"
_CUT = (
    "An impossible value is cut at the nearest possible one. The lines stop where chance cannot "
    "explain it."
)


def present(inputs: ImperfectReferenceInputs, result: ImperfectReferenceResult) -> list[Block]:
    reference = inputs.reference()
    sensitivity, specificity = (
        rounding.given_percent(float(each))
        for each in (reference.sensitivity, reference.specificity)
    )
    who = (
        f"{people(inputs.table().total)}. The reference has a sensitivity of {sensitivity} and a "
        f"specificity of {specificity}."
    )
    shared = _shared_errors(inputs, result, who)
    return first_screen(
        result.summary,
        corrected_glance(result.corrected),
        result.notes,
        [side_by_side(result.naive, result.corrected, inputs.level, _BIAS, who)],
        links=post_test_link(inputs, result.corrected, result.notes, _BIAS, _ASSUMED),
        folds=[
            *tucked_away("shared-errors-numbers", "If the two make the same mistakes", shared),
            *_another_reference(inputs, result, who),
        ],
        standing=["reference_taken_as_known"],
        report=result.paragraph,
    )


def _shared_errors(
    inputs: ImperfectReferenceInputs, result: ImperfectReferenceResult, who: str
) -> list[Block]:
    if not inputs.needs_correction():
        return []
    return [
        Paragraph(
            "Suppose that whatever misleads the reference is bound to mislead the test too, in "
            "some share of the reference's errors. The correction assumes 0%. Shared errors look "
            "like agreement, so they tend to flatter the test. "
            f"{_CUT}"
        ),
        *what_if_blocks(
            "shared-errors",
            "If the test repeats the reference's errors",
            "Errors bound to be repeated",
            result.what_if.shared_errors,
            0,
            blank=_NO_FIT,
            sample=who,
        ),
    ]


def _another_reference(
    inputs: ImperfectReferenceInputs, result: ImperfectReferenceResult, who: str
) -> list[Block]:
    folds: list[Block] = []
    for name, moved in [("specificity", "sensitivity"), ("sensitivity", "specificity")]:
        title = f"If the reference has another {name}"
        blocks = what_if_blocks(
            f"reference-{name}",
            title,
            f"Reference's {name}",
            getattr(result.what_if, f"reference_{name}"),
            float(getattr(inputs.reference(), name)),
            blank=_NO_FIT,
            sample=who,
        )
        why = Paragraph(f"The reference's {name} moves the test's {moved}. {_CUT}")
        folds += tucked_away(f"reference-{name}-numbers", title, [why, *blocks])
    return folds
