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
    Interval,
    Number,
    Paragraph,
    Pending,
    TableBlock,
    Term,
    tucked_away,
)
from fourfold.document.charts import SERIES_TONES
from fourfold.document.first_screen import first_screen
from fourfold.document.phrases import sentences
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_rows import skipped_fold
from . import cautions, charts, marker_blocks, wording
from .bootstrap import is_pending
from .inputs import RocInputs
from .result import Comparison, MarkerResult, Pair, RocResult, Working
from .to_study import study_links

_MOST_TIES_SHOWN = 10


def present(inputs: RocInputs, result: RocResult) -> list[Block]:
    pairs = list(zip(result.working, result.markers, strict=True))
    handles = {str(number): pair for number, pair in enumerate(pairs, 1)}
    # Notes on the user's cut-off follow their slider, which they would otherwise move mid-drag.
    after = {handle: cautions.chosen_notes(inputs, each) for handle, (each, _) in handles.items()}
    placed = {note for notes in after.values() for note in notes}
    # The slider in view is the best marker's. It must not change when another's is moved.
    best = max(handles, key=lambda handle: handles[handle][1].auc.estimate or 0)
    slider, spread = marker_blocks.explorer(inputs, handles[best][0], best)
    leading = next((pair for pair in [handles[best], *pairs] if pair[0].chosen), handles[best])
    return first_screen(
        wording.lead(inputs, result, *leading),
        _glance(*leading),
        [note for note in result.notes if note not in placed],
        [
            *_chosen_cutoffs(pairs),
            *_curves(inputs, handles, best),
            *slider,
            *(note for notes in after.values() for note in notes),
            *_optimism(inputs, result, leading),
            *(
                block
                for each in result.working
                for block in marker_blocks.own_cutoffs(inputs, each)
            ),
        ],
        links=study_links(inputs, result.working),
        folds=[
            *tucked_away("markers", "Areas and best cut-offs", _overview(inputs, result, leading)),
            *tucked_away("compared", "The markers compared", _markers_compared(result)),
            *tucked_away("groups", f"By {inputs.group}", _subgroups(inputs, pairs)),
            *tucked_away("values", "The spread of values", spread),
            *(
                Fold(
                    f"marker-{handle}",
                    f"The cut-off of {each.marker.name}",
                    partial(_explorer, inputs, each, handle),
                    essential=True,
                )
                for handle, (each, _) in handles.items()
                if handle != best and len(each.marker.curve.values) > 1
            ),
            Fold("cutoffs", "A table of cut-offs", partial(_listed, inputs, result)),
            Fold("partial", "Partial AUC", partial(_partial, inputs, result)),
            *skipped_fold(result.rows),
        ],
        standing=["cutoff_from_data"],
        report=result.paragraph,
    )


def _explorer(inputs: RocInputs, working: Working, handle: str) -> list[Block]:
    slider, spread = marker_blocks.explorer(inputs, working, handle)
    return [*slider, *spread]


def _glance(working: Working, found: MarkerResult) -> dict[str, Cell]:
    cutoff = {"Cut-off": str(working.shown)} if working.shown else {}
    return {f"AUC of {found.name}": Interval(found.auc, "index"), **cutoff}


def _optimism(inputs: RocInputs, result: RocResult, leading: Pair) -> list[Block]:
    """What must be known of the cut-off in the lead. That of the others is beside their table."""
    flatters, honest = "", ""
    if not (leading[0].chosen or leading[0].marker.is_yes_no) and leading[0].best:
        flatters, honest = wording.FLATTERS, wording.honest_performance(inputs, *leading)
    if is_pending(result):
        pending = Pending(sentences(flatters, "Resampling, to correct the best cut-off's figures…"))
        return [pending, *([Paragraph(honest)] if honest else [])]
    return [Paragraph(sentences(flatters, honest))] if flatters else []


def _markers_compared(result: RocResult) -> list[Block]:
    comparisons = result.comparisons
    if not comparisons:
        return []
    in_words = [wording.paired_text(comparisons[0], result.markers)] if not comparisons[1:] else []
    return [*map(Paragraph, in_words), *_compared(comparisons, "in the same people")]


def _auc_row(inputs: RocInputs, found: MarkerResult) -> EstimateRow:
    row = estimate_row("auc", found.auc)
    return replace(
        row,
        reading="Points the wrong way" if points_wrong_way(found.auc) else row.reading,
        label=f"AUC of {found.name}",
        plain=f"{found.direction.capitalize()} values suggest {inputs.the_condition}; "
        f"n = {found.n:,}",
    )


def _chosen_cutoffs(pairs: Sequence[Pair]) -> list[Block]:
    """This leads the exports. The page has the form and the slider to show the same."""
    rates = ("sensitivity", "specificity")
    rows: list[list[Cell]] = [
        [found.name, str(working.chosen), *intervals(found.chosen.measures, *rates)]
        for working, found in pairs
        if found.chosen
    ]
    columns: list[str | Term] = ["Marker", CUTOFF, *measure_terms(*rates)]
    return [TableBlock("At your cut-off", columns, rows, repeats_form=True)] if rows else []


def _overview(inputs: RocInputs, result: RocResult, leading: Pair) -> list[Block]:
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
    key = Paragraph(BANDS_ARE_CONVENTIONS, "aside")
    areas = [_auc_row(inputs, found) for found in result.markers]
    whole = Estimates(areas, prominent=True, caption="Area under the ROC curve")
    if not rows:
        return [whole, key]
    table = TableBlock(
        f"The cut-off with {wording.criterion_text(inputs)}",
        ["Marker", CUTOFF, *measure_terms("sensitivity", "specificity")],
        rows,
    )
    honest = (
        wording.honest_performance(inputs, *pair)
        for pair in pairs
        if pair[0] is not leading[0] or pair[0].chosen
    )
    texts = [wording.FLATTERS, *honest]
    return [whole, key, table, *(Paragraph(text) for text in texts if text)]


def _curves(inputs: RocInputs, handles: dict[str, Pair], best: str) -> list[Block]:
    kept = list(dict.fromkeys([best, *handles]))[: len(SERIES_TONES)]
    drawn = {handle: pair for handle, pair in handles.items() if handle in kept}
    remark = f"The chart shows {len(drawn)} of the {len(handles)} markers."
    return [charts.curves(inputs, drawn, remark if len(drawn) < len(handles) else "")]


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


def _subgroups(inputs: RocInputs, pairs: Sequence[Pair]) -> list[Block]:
    if inputs.group is None:
        return []
    blocks: list[Block] = [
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
            f"Partial AUC, for a {inputs.partial_of} of {start}% to 100%",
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
