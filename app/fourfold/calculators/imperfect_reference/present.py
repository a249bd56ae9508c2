"""The result of `imperfect-reference` as blocks."""

from fourfold.accuracy.correction_blocks import post_test_link, side_by_side, what_if_blocks
from fourfold.document.blocks import Block, Heading, Paragraph
from .inputs import ImperfectReferenceInputs
from .result import ImperfectReferenceResult

_NO_FIT = "does not fit"
_ASSUMED = "the reference's accuracy is known exactly, and that it errs independently of the test"
_CUT = (
    "An impossible value is cut at the nearest possible one. The lines stop where chance cannot "
    "explain it."
)


def present(inputs: ImperfectReferenceInputs, result: ImperfectReferenceResult) -> list[Block]:
    return [
        Paragraph(result.summary, "lead"),
        *result.notes,
        *side_by_side(result.naive, result.corrected, inputs.level),
        *post_test_link(inputs, result.corrected, result.notes, "an imperfect reference", _ASSUMED),
        *_shared_errors(inputs, result),
        *_another_reference(inputs, result),
        Paragraph(result.paragraph, "report"),
    ]


def _shared_errors(
    inputs: ImperfectReferenceInputs, result: ImperfectReferenceResult
) -> list[Block]:
    if not inputs.needs_correction():
        return []
    return [
        Heading("If the two make the same mistakes"),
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
        ),
    ]


def _another_reference(
    inputs: ImperfectReferenceInputs, result: ImperfectReferenceResult
) -> list[Block]:
    blocks: list[Block] = [
        Heading("If the reference is better or worse"),
        Paragraph(
            "The reference's specificity moves the test's sensitivity, and its sensitivity moves "
            f"the test's specificity. {_CUT}"
        ),
    ]
    for name in ("specificity", "sensitivity"):
        blocks += what_if_blocks(
            f"reference-{name}",
            f"If the reference has another {name}",
            f"Reference's {name}",
            getattr(result.what_if, f"reference_{name}"),
            float(getattr(inputs.reference(), name)),
            blank=_NO_FIT,
        )
    return blocks
