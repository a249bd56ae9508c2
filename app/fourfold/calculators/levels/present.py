"""The result of `levels` as blocks: each level on its own, and then the levels as cut-offs."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial

from fourfold.accuracy.cutoff_list import (
    CUTOFF,
    YOUDEN_CAVEAT,
    ListedCutoff,
    calculate_links,
    cutoffs_chart,
    measures_table,
    shortened,
    telling_cells,
)
from fourfold.accuracy.handover import as_counts
from fourfold.accuracy.measure_names import estimate_row, measure_terms
from fourfold.accuracy.readings import BANDS_ARE_CONVENTIONS
from fourfold.accuracy.two_by_two import COUNT_TERMS
from fourfold.accuracy.ways import IntervalOptions
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Estimates,
    Fold,
    Heading,
    Interval,
    Number,
    Paragraph,
    TableBlock,
    Term,
)
from fourfold.document.empty_limits import telling_cell
from fourfold.document.forest import ForestRow, ratio_forest
from fourfold.document.phrases import sentences
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import Fields
from . import wording
from .inputs import LevelsInputs
from .result import LevelCutoff, LevelsResult

_MOST_FOREST_ROWS = 30


def present(inputs: LevelsInputs, result: LevelsResult) -> list[Block]:
    best = {each.cutoff for each in result.best}
    cutoffs = [
        ListedCutoff(
            rule=wording.rule(each),
            measures=each.measures,
            is_best=each.cutoff in best,
            handover=_handover(inputs, each),
        )
        for each in result.cutoffs
    ]
    key = sentences(wording.methods(inputs, result.levels, result.auc), BANDS_ARE_CONVENTIONS)
    blocks: list[Block] = [
        Paragraph(wording.lead(inputs, result.levels), "lead"),
        *result.notes,
        _levels_table(inputs, result),
        Paragraph(key, "aside"),
        *_forest(result),
        Heading("If you need a yes or no"),
        Paragraph(wording.advice(inputs, result.cutoffs, result.best)),
        measures_table("Each level as a cut-off", cutoffs, "sensitivity", "specificity", "youden"),
    ]
    if best:
        caveat = "A cut-off chosen from these data will tend to do less well in new patients."
        blocks.append(Paragraph(sentences(YOUDEN_CAVEAT, caveat), "aside"))
    return [
        *blocks,
        *calculate_links(inputs, cutoffs, result.notes, best=True),
        Heading("The test as a whole"),
        Estimates([estimate_row("auc", result.auc)], prominent=True),
        cutoffs_chart(cutoffs),
        Fold(
            "more",
            "More about each cut-off",
            partial(_more, inputs, result, cutoffs),
            essential=True,
        ),
        Fold("working", "Show the working", partial(_working, result)),
        Paragraph(result.paragraph, "report"),
    ]


def _handover(inputs: LevelsInputs, cutoff: LevelCutoff) -> Fields:
    counts = as_counts(cutoff.table)
    return counts and counts | inputs.fields_of(*IntervalOptions.model_fields, "pretest_pct")


def _pretest(inputs: LevelsInputs) -> str:
    return (
        "" if inputs.pretest_pct is None else rounding.given_percent(fraction(inputs.pretest_pct))
    )


def _levels_table(inputs: LevelsInputs, result: LevelsResult) -> TableBlock:
    rows: list[list[Cell]] = [
        [
            level.level,
            telling_cell(Interval(level.lr, "ratio")),
            *([telling_cell(Interval(level.posttest, "percent"))] if level.posttest else []),
            wording.evidence(level.lr),
        ]
        for level in result.levels
    ]
    after = [f"Probability, from {_pretest(inputs)}"] if _pretest(inputs) else []
    return TableBlock(
        "What each level means",
        ["Level", Term("Likelihood ratio", "lr"), *after, Term("Evidence", "evidence")],
        rows,
    )


def _forest(result: LevelsResult) -> list[Block]:
    if len(result.levels) > _MOST_FOREST_ROWS:
        return []
    rows = [ForestRow(shortened(level.level), level.lr) for level in result.levels]
    chart = ratio_forest("ratios", "Likelihood ratios, on a log scale", rows)
    return [replace(chart, half_width=False)]


def _more(
    inputs: LevelsInputs, result: LevelsResult, cutoffs: Sequence[ListedCutoff]
) -> list[Block]:
    pairs = list(zip(cutoffs, result.cutoffs, strict=True))
    blocks: list[Block] = [
        TableBlock(
            "Counts",
            [CUTOFF, *COUNT_TERMS],
            [
                [shown.heading, *(Number(count, "count") for count in asdict(each.table).values())]
                for shown, each in pairs
            ],
        ),
        measures_table("Likelihood ratios", cutoffs, "lr_positive", "lr_negative"),
    ]
    if _pretest(inputs):
        blocks.append(
            TableBlock(
                f"Predictive values at a pre-test probability of {_pretest(inputs)}",
                [CUTOFF, *measure_terms("ppv", "npv")],
                [
                    [shown.heading, *telling_cells(at, "ppv", "npv")]
                    for shown, each in pairs
                    if (at := each.at_pretest)
                ],
            )
        )
    return [*blocks, *calculate_links(inputs, cutoffs, result.notes, best=False)]


def _share(count: int, total: int) -> str:
    return f"{count:,}/{total:,} = {rounding.percent(count / total)}"


def _working(result: LevelsResult) -> list[Block]:
    cases = sum(level.cases for level in result.levels)
    controls = sum(level.controls for level in result.levels)
    return [
        Paragraph(
            "A level's likelihood ratio is its share of the people with the condition, divided by "
            "its share of those without. Multiply the odds before the test by it, to get the odds "
            "after."
        ),
        TableBlock(
            "Each level's share of the two groups",
            ["Level", "With the condition", "Without", "Ratio"],
            [
                [
                    level.level,
                    _share(level.cases, cases),
                    _share(level.controls, controls),
                    Number(level.lr.estimate, "ratio"),
                ]
                for level in result.levels
            ],
        ),
    ]
