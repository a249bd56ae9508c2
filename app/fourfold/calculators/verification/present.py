"""The result of `verification` as blocks."""

from functools import partial

from fourfold.accuracy.correction_blocks import (
    corrected_glance,
    post_test_link,
    side_by_side,
    what_if_blocks,
)
from fourfold.accuracy.measure_names import estimate_row
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Estimates,
    Fold,
    Number,
    Paragraph,
    TableBlock,
    tucked_away,
)
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import people
from fourfold.stats.verification import PartlyVerified
from . import wording
from .inputs import VerificationInputs
from .result import VerificationResult

_BIAS = "partial verification"
_ASSUMED = "who was verified depended on the test result alone"
_IF_MORE_ILL = " If those who seemed more ill were chosen, the true share is lower."


def present(inputs: VerificationInputs, result: VerificationResult) -> list[Block]:
    study = inputs.study()
    who = f"{people(study.tested)} tested, of whom {study.table.total:,} were verified."
    return first_screen(
        result.summary,
        corrected_glance(result.corrected),
        result.notes,
        [side_by_side(result.naive, result.corrected, inputs.level, _BIAS, who)],
        links=post_test_link(inputs, result.corrected, result.notes, _BIAS, _ASSUMED),
        folds=[
            *_if_the_assumption_is_off(study, result, who),
            *([] if study.obstacle else [_working_fold(study, result)]),
        ],
        report=result.paragraph,
    )


def _if_the_assumption_is_off(
    study: PartlyVerified, result: VerificationResult, who: str
) -> list[Block]:
    if study.tested == study.table.total:
        return []
    folds = tucked_away("extremes", "At the extremes", [Paragraph(wording.extremes(result.bounds))])
    for name, group, points in (
        ("negatives", study.negatives, result.what_if.unverified_negative),
        ("positives", study.positives, result.what_if.unverified_positive),
    ):
        if not points:
            continue
        used = group.share if group.verified else None
        blocks: list[Block] = []
        if used is not None:
            blocks.append(
                Paragraph(
                    f"Of the verified {name}, {rounding.percent(used)} had the condition, and the "
                    "correction assumes the same of the unverified."
                    + (_IF_MORE_ILL if used > 0 else "")
                )
            )
        blocks += what_if_blocks(
            name,
            f"If more or fewer unverified {name} have the condition",
            f"Unverified {name} with the condition",
            points,
            used,
            blank=rounding.UNDEFINED,
            sample=who,
        )
        folds += tucked_away(f"{name}-numbers", f"If unverified {name} differ", blocks)
    return folds


def _working_fold(study: PartlyVerified, result: VerificationResult) -> Fold:
    title = "The working, and predictive values"
    return Fold("working", title, partial(_working, study, result))


def _working(study: PartlyVerified, result: VerificationResult) -> list[Block]:
    groups = (study.positives, study.negatives)
    prevalence = rounding.show(result.corrected.prevalence.estimate, "percent")
    return [
        TableBlock(
            "Each result's verified people, scaled up to all who had that result",
            ["People", "Test positive", "Test negative"],
            [
                ["Tested", *(Number(each.tested, "count") for each in groups)],
                ["Verified", *(Number(each.verified, "count") for each in groups)],
                ["Found to have the condition", *(Number(each.found, "count") for each in groups)],
                [
                    "Expected to have it, of all tested",
                    *(rounding.fixed(each.tested * each.share, 1) for each in groups),
                ],
                [
                    "Expected not to",
                    *(rounding.fixed(each.tested * (1 - each.share), 1) for each in groups),
                ],
            ],
        ),
        Paragraph("Under the same assumption, the study's predictive values need no correction."),
        Estimates(
            [
                estimate_row(
                    key, getattr(result, key), prevalence=result.corrected.prevalence.estimate
                )
                for key in ("ppv", "npv")
            ],
            caption=f"Predictive values, at the corrected prevalence of {prevalence}",
        ),
    ]
