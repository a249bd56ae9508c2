"""The result of `cutoffs` as blocks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from fourfold.accuracy.cutoff_list import (
    CUTOFF,
    YOUDEN_CAVEAT,
    ListedCutoff,
    calculate_links,
    cutoffs_chart,
    measures_table,
    telling_cells,
)
from fourfold.accuracy.handover import as_counts
from fourfold.accuracy.measure_names import estimate_row, measure_terms
from fourfold.accuracy.readings import BANDS_ARE_CONVENTIONS
from fourfold.accuracy.way_fields import RATE_LIMITS
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Estimates,
    Fold,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import PEOPLE, listed, sentences
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import Fields, to_fields
from . import wording
from .inputs import CutoffsInputs, Reported
from .result import CutoffsResult


def present(inputs: CutoffsInputs, result: CutoffsResult) -> list[Block]:
    best = {each.rule for each in result.best}
    cutoffs = [
        ListedCutoff(
            rule=each.rule,
            measures=each.measures,
            is_best=each.rule in best,
            handover=_handover(inputs, row),
        )
        for each, row in zip(result.cutoffs, inputs.reported(), strict=True)
    ]
    level = wording.interval_key(result.cutoffs)

    def table(caption: str, *keys: str) -> TableBlock:
        return replace(measures_table(caption, cutoffs, *keys), footnote=level)

    ratios = table("Likelihood ratios", "lr_positive", "lr_negative")
    return first_screen(
        wording.lead(inputs, result.cutoffs, result.best),
        {"Best cut-off": listed([each.rule for each in result.best], "or") or "none"},
        result.notes,
        [
            table("Each cut-off", "sensitivity", "specificity", "youden"),
            Paragraph(sentences(wording.DIRECTIONS[result.direction], YOUDEN_CAVEAT), "aside"),
        ],
        links=calculate_links(inputs, cutoffs, result.notes, best=True),
        folds=[
            *tucked_away("setting", "In your patients", _in_your_setting(inputs, cutoffs, level)),
            *tucked_away("ratios", "Likelihood ratios", [ratios]),
            *tucked_away("whole", "The test as a whole", _whole_test(result, cutoffs)),
            *_other_links(inputs, result, cutoffs),
        ],
        report=result.paragraph,
    )


def _handover(inputs: CutoffsInputs, row: Reported) -> Fields:
    test = to_fields(
        sensitivity_pct=row.sensitivity.unrounded_pct, specificity_pct=row.specificity.unrounded_pct
    )
    if row.table:
        test = as_counts(row.table)
    elif row.spans:
        limits = [limit for rate in row.rates for limit in rate.limits or ()]
        test |= to_fields(**dict(zip(RATE_LIMITS, limits, strict=True)))
    return test | inputs.fields_of("pretest_pct")


def _in_your_setting(
    inputs: CutoffsInputs, cutoffs: Sequence[ListedCutoff], level: str
) -> list[Block]:
    if inputs.pretest_pct is None:
        return [Paragraph("Give a pre-test probability to see each cut-off's predictive values.")]
    pretest = fraction(inputs.pretest_pct)
    return [
        TableBlock(
            f"Predictive values, and the errors among {PEOPLE:,} people tested",
            [
                CUTOFF,
                *measure_terms("ppv", "npv"),
                Term("Missed cases", "fn"),
                Term("False alarms", "fp"),
            ],
            [
                [
                    each.heading,
                    *telling_cells(each.measures, "ppv", "npv"),
                    _among_people(pretest * (each.measures.false_negative_rate.estimate or 0)),
                    _among_people(
                        (1 - pretest) * (each.measures.false_positive_rate.estimate or 0)
                    ),
                ]
                for each in cutoffs
            ],
            key="predictive",
            footnote=sentences(
                f"At a pre-test probability of {rounding.given_percent(pretest)}.", level
            ),
        ),
    ]


def _among_people(share: float) -> Number:
    """Whole people, unless rounding would make a few look like none."""
    expected = share * PEOPLE
    return Number(expected, "ratio" if expected < 1 else "count")


def _whole_test(result: CutoffsResult, cutoffs: Sequence[ListedCutoff]) -> list[Block]:
    blocks: list[Block] = [
        Estimates([estimate_row("auc", result.auc)], prominent=True, caption="The test as a whole"),
    ]
    if result.auc.estimate is not None:
        blocks.append(
            Paragraph(sentences(wording.few_points(len(cutoffs)), BANDS_ARE_CONVENTIONS), "aside")
        )
    return [*blocks, cutoffs_chart(cutoffs, result.auc, "", "From published figures.")]


def _other_links(
    inputs: CutoffsInputs, result: CutoffsResult, cutoffs: Sequence[ListedCutoff]
) -> list[Block]:
    if all(each.is_best for each in cutoffs):
        return []
    others = partial(calculate_links, inputs, cutoffs, result.notes, best=False)
    return [Fold("others", "Open another cut-off", others)]
