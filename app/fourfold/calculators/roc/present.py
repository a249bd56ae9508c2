"""The result of `roc` as blocks: what was read, the overview, and then each marker."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from fourfold.accuracy.against_chance import points_wrong_way
from fourfold.accuracy.cutoff_list import CUTOFF
from fourfold.accuracy.measure_names import (
    DIFFERENCE,
    P_VALUE,
    estimate_row,
    intervals,
    measure_terms,
)
from fourfold.accuracy.readings import BANDS_ARE_CONVENTIONS
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    EstimateRow,
    Estimates,
    Fold,
    Heading,
    Interval,
    Number,
    Paragraph,
    Pending,
    TableBlock,
    Term,
)
from fourfold.document.charts import SERIES_TONES
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_rows import skipped_fold, who_was_read
from . import cautions, charts, marker_blocks, wording
from .bootstrap import is_pending
from .inputs import RocInputs
from .result import Comparison, MarkerResult, RocResult, Working

_MOST_TIES_SHOWN = 10


def present(inputs: RocInputs, result: RocResult) -> list[Block]:
    pairs = list(zip(result.working, result.markers, strict=True))
    handles = {str(number): working for number, working in enumerate(result.working, 1)}
    # Notes on the user's cut-off follow their slider, which they would otherwise move mid-drag.
    after = {handle: cautions.chosen_notes(inputs, each) for handle, each in handles.items()}
    placed = {note for notes in after.values() for note in notes}
    notes = [note for note in result.notes if note not in placed]
    blocks: list[Block] = [
        Paragraph(who_was_read(result.truth, result.labels, inputs.the_condition), "lead"),
        *(note for note in notes if note.level == "warning"),
        Estimates([_auc_row(inputs, found) for found in result.markers], prominent=True),
        *(note for note in notes if note.level != "warning"),
        *_chosen_cutoffs(pairs),
        *_best_cutoffs(inputs, result),
        *(
            block
            for working in result.working
            for block in marker_blocks.own_cutoffs(inputs, working)
        ),
        *_curves(inputs, handles),
        *marker_blocks.explorer(inputs, result.working[0], "1"),
        *after["1"],
    ]
    if result.comparisons:
        blocks += [
            Heading("The markers compared"),
            *(
                Paragraph(wording.paired_text(each, result.markers))
                for each in result.comparisons
                if len(result.comparisons) == 1
            ),
            *_compared(result.comparisons, "in the same people"),
        ]
    if inputs.group is not None:
        blocks += _subgroups(inputs, pairs)
    for handle, working in list(handles.items())[1:]:
        if len(working.marker.curve.values) > 1:
            title = f"The cut-off of {working.marker.name}"
            build = partial(marker_blocks.explorer, inputs, working, handle)
            blocks.append(Fold(f"marker-{handle}", title, build, essential=True))
        blocks += after[handle]
    return [
        *blocks,
        Fold("cutoffs", "A table of cut-offs", partial(_listed, inputs, result)),
        Fold("partial", "Partial AUC", partial(_partial, inputs, result)),
        *skipped_fold(result.rows),
        Paragraph(result.paragraph, "report"),
    ]


def _auc_row(inputs: RocInputs, found: MarkerResult) -> EstimateRow:
    row = estimate_row("auc", found.auc)
    return replace(
        row,
        reading="Points the wrong way" if points_wrong_way(found.auc) else row.reading,
        label=f"AUC of {found.name}",
        plain=f"{found.direction.capitalize()} values suggest {inputs.the_condition}; "
        f"n = {found.n:,}",
    )


def _chosen_cutoffs(pairs: Sequence[tuple[Working, MarkerResult]]) -> list[Block]:
    """This leads the exports. The page has the form and the slider to show the same."""
    rates = ("sensitivity", "specificity")
    rows: list[list[Cell]] = [
        [found.name, str(working.chosen), *intervals(found.chosen.measures, *rates)]
        for working, found in pairs
        if found.chosen
    ]
    columns: list[str | Term] = ["Marker", CUTOFF, *measure_terms(*rates)]
    return [TableBlock("At your cut-off", columns, rows, repeats_form=True)] if rows else []


def _best_cutoffs(inputs: RocInputs, result: RocResult) -> list[Block]:
    pairs = [
        (working, found)
        for working, found in zip(result.working, result.markers, strict=True)
        if not working.marker.is_yes_no
    ]
    rows: list[list[Cell]] = [
        [found.name, str(rule), *intervals(best.measures, "sensitivity", "specificity")]
        for working, found in pairs
        for rule, best in islice(zip(working.best, found.best, strict=True), _MOST_TIES_SHOWN)
    ]
    level = rounding.given_percent(inputs.level)
    key = Paragraph(f"In brackets: {level} confidence intervals. {BANDS_ARE_CONVENTIONS}", "aside")
    if not rows:
        return [key]
    table = TableBlock(
        f"The cut-off with {wording.criterion_text(inputs)}",
        ["Marker", CUTOFF, *measure_terms("sensitivity", "specificity")],
        rows,
    )
    flatters = wording.FLATTERS
    honest = [text for pair in pairs if (text := wording.honest_performance(inputs, *pair))]
    if is_pending(result):
        pending = Pending(f"{flatters} Resampling to see by how much…")
        return [table, key, pending, *map(Paragraph, honest)]
    return [table, key, Paragraph(" ".join([flatters, *honest[:1]])), *map(Paragraph, honest[1:])]


def _curves(inputs: RocInputs, handles: dict[str, Working]) -> list[Block]:
    drawn = dict(list(handles.items())[: len(SERIES_TONES)])
    blocks: list[Block] = [charts.curves(inputs, drawn)]
    if len(drawn) < len(handles):
        blocks.append(Paragraph(f"The chart shows the first {len(drawn)} markers.", "aside"))
    return blocks


def _compared(comparisons: Sequence[Comparison], among: str) -> list[Block]:
    table = TableBlock(
        f"Difference in AUC, {among} (DeLong's test)",
        ["Comparison", "People", "First AUC", "Second AUC", DIFFERENCE, P_VALUE],
        [
            [
                f"{each.first} − {each.second}",
                Number(each.n, "count"),
                Number(each.first_auc, "index"),
                Number(each.second_auc, "index"),
                Interval(each.difference, "index"),
                Number(each.p_value, "p"),
            ]
            for each in comparisons
        ],
    )
    if len(comparisons) == 1:
        return [table]
    caution = (
        f"These {len(comparisons)} p values are not adjusted for their number, so some may be "
        "small by chance. A large one does not show equivalence."
    )
    if any(each.difference.method == "newcombe" for each in comparisons):
        caution += " Where an AUC has no variance, there is no test, and the limits are Newcombe's."
    return [table, Paragraph(caution, "aside")]


def _optional(measure: Estimate | None) -> Cell:
    return Interval(measure, "percent") if measure else Number(None, "percent")


def _subgroups(inputs: RocInputs, pairs: Sequence[tuple[Working, MarkerResult]]) -> list[Block]:
    blocks: list[Block] = [
        Heading(f"By {inputs.group}"),
        Paragraph("A marker often does better where disease is more advanced: a spectrum effect."),
    ]
    for working, found in pairs:
        at = f", with {working.shown} as positive" if working.shown else ""
        rows: list[list[Cell]] = [
            [
                f"{group.name} ({group.cases:,} of {group.n:,})",
                Interval(group.auc, "index"),
                _optional(group.sensitivity),
                _optional(group.specificity),
            ]
            for group in found.groups
        ]
        measures = measure_terms("auc", "sensitivity", "specificity")
        columns: list[str | Term] = ["Group (with the condition)", *measures]
        blocks.append(TableBlock(f"{found.name}{at}", columns, rows))
        if len(found.group_comparisons) == 1:
            blocks.append(Paragraph(wording.comparison_text(found.group_comparisons[0]), "aside"))
        elif found.group_comparisons:
            blocks += _compared(found.group_comparisons, f"between groups, for {found.name}")
    return blocks


def _listed(inputs: RocInputs, result: RocResult) -> list[Block]:
    return [
        block for each in result.working for block in marker_blocks.listed_cutoffs(inputs, each)
    ]


def _partial(inputs: RocInputs, result: RocResult) -> list[Block]:
    start = rounding.typed(inputs.partial_from_pct)
    return [
        Paragraph(
            "The area under one part of the curve. McClish's version rescales it so that, like a "
            "whole AUC, 0.5 is chance and 1 is perfect."
        ),
        TableBlock(
            f"For a {inputs.partial_of} of {start}% to 100%",
            ["Marker", Term("Raw area", "partial_auc"), Term("McClish", "partial_auc")],
            [
                [
                    found.name,
                    Number(found.partial_auc.raw, "ratio"),
                    Number(found.partial_auc.mcclish, "index"),
                ]
                for found in result.markers
            ],
        ),
    ]
