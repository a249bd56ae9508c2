"""The result of `levels` as blocks: each level on its own, and then the levels as cut-offs."""

from collections.abc import Sequence
from dataclasses import asdict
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
from fourfold.accuracy.one_patient import glance_at
from fourfold.accuracy.readings import BANDS_ARE_CONVENTIONS
from fourfold.accuracy.two_by_two import COUNT_TERMS
from fourfold.accuracy.ways import INTERVAL_FIELDS
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Estimates,
    Fold,
    Forest,
    Interval,
    Number,
    Paragraph,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.empty_limits import telling_cell
from fourfold.document.first_screen import first_screen
from fourfold.document.forest import ratio_panel
from fourfold.document.phrases import interval_label, sample, sentences
from fourfold.inputs.fields import fraction
from fourfold.inputs.model import Fields
from . import wording
from .inputs import LevelsInputs
from .result import Level, LevelCutoff, LevelsResult

_MOST_FOREST_ROWS = 60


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
    yes_or_no: list[Block] = [
        Paragraph(wording.advice(inputs, result.cutoffs, result.best)),
        measures_table("Each level as a cut-off", cutoffs, "sensitivity", "specificity", "youden"),
    ]
    if best:
        caveat = "A cut-off chosen from these data will tend to do less well in new patients."
        yes_or_no.append(Paragraph(sentences(YOUDEN_CAVEAT, caveat), "aside"))
    yes_or_no += calculate_links(inputs, cutoffs, result.notes, best=True)
    cases = sum(level.cases for level in result.levels)
    who = sample(
        cases + sum(level.controls for level in result.levels), cases, inputs.the_condition
    )
    as_a_whole: list[Block] = [
        Estimates([estimate_row("auc", result.auc)], prominent=True, caption="The test as a whole"),
        cutoffs_chart(cutoffs, result.auc, interval_label(inputs.level), who),
        Paragraph(key, "aside"),
    ]
    return first_screen(
        wording.lead(inputs, result.levels),
        {level.level: _glance(level) for level in wording.most_telling(result.levels)},
        result.notes,
        [_levels_table(inputs, result, who)],
        folds=[
            *tucked_away("cutoffs", "If you need a yes or no", yes_or_no),
            *tucked_away("whole", "The test as a whole", as_a_whole),
            Fold(
                "more",
                "More about each cut-off",
                partial(_more, inputs, result, cutoffs),
                essential=True,
            ),
            Fold("working", "Working", partial(_working, result)),
        ],
        report=result.paragraph,
    )


def _glance(level: Level) -> Cell:
    return (
        glance_at(level.posttest) if level.posttest else telling_cell(Interval(level.lr, "ratio"))
    )


def _handover(inputs: LevelsInputs, cutoff: LevelCutoff) -> Fields:
    counts = as_counts(cutoff.table)
    return counts and counts | inputs.fields_of(*INTERVAL_FIELDS, "pretest_pct")


def _pretest(inputs: LevelsInputs) -> str:
    return (
        "" if inputs.pretest_pct is None else rounding.given_percent(fraction(inputs.pretest_pct))
    )


def _levels_table(inputs: LevelsInputs, result: LevelsResult, who: str) -> Forest | TableBlock:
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
    ratio = Term(f"Likelihood ratio ({interval_label(inputs.level)})", "lr")
    columns: list[str | Term] = ["Level", ratio, *after, Term("Evidence", "evidence")]
    table = TableBlock("What each level means", columns, rows, footnote=who)
    if len(rows) > _MOST_FOREST_ROWS:
        return table
    panel = ratio_panel(
        "ratios", (cell.measure for _, cell, *_ in rows if isinstance(cell, Interval))
    )
    return Forest(key="ratios", table=table, panels={1: panel}, left_out=range(2, len(columns)))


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
