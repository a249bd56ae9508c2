"""A short list of cut-offs, as `levels` and `cutoffs` both show it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from fourfold.accuracy.against_chance import youden_doubt
from fourfold.accuracy.handover import too_many
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.measure_names import intervals, measure_terms
from fourfold.accuracy.names import WithNames, qualified
from fourfold.accuracy.roc_chart import RocLine, roc_chart, with_area
from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Link, Note, TableBlock, Term
from fourfold.document.callouts import Callout
from fourfold.document.charts import Chart, Points
from fourfold.document.empty_limits import telling_cell, with_telling_limits
from fourfold.document.phrases import sentences
from fourfold.inputs.model import Fields, to_fields
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate

# Beyond this, labels crowd the chart, and only the best cut-offs get one.
_MOST_LABELS = 8
_NOT_OF_A_CUTOFF = ("looks_like_fraction", "few_cases", "auc_near_limit", "could_be_chance")
CUTOFF = Term("Cut-off", "cutoff")
YOUDEN_CAVEAT = (
    "Youden's index weighs sensitivity and specificity equally. If a missed case matters more "
    "than a false alarm, or less, another cut-off may suit you better."
)
_RATIO_METHODS = {
    "log": "the log method",
    "score": "Koopman's score method",
    "mover-r": "the MOVER-R method, from the published limits",
}
_CHOSEN = (
    "This cut-off was chosen as the best of several in the same data, so it will tend to do less "
    "well in new patients."
)


@dataclass(frozen=True, kw_only=True)
class ListedCutoff:
    """`rule` names the cut-off, and `handover` gives the same test to `calculate`, if it can."""

    rule: str
    measures: Measures
    is_best: bool
    handover: Fields

    @property
    def heading(self) -> str:
        return f"{self.rule} (best)" if self.is_best else self.rule

    @property
    def point(self) -> tuple[float, float]:
        """Its place on a ROC chart."""
        measures = self.measures
        return measures.false_positive_rate.estimate or 0.0, measures.sensitivity.estimate or 0.0


def telling_cells(measures: object, *keys: str) -> list[Cell]:
    return [telling_cell(cell) for cell in intervals(measures, *keys)]


def measures_table(caption: str, cutoffs: Sequence[ListedCutoff], *keys: str) -> TableBlock:
    return TableBlock(
        caption,
        [CUTOFF, *measure_terms(*keys)],
        [[each.heading, *telling_cells(each.measures, *keys)] for each in cutoffs],
    )


def cutoffs_chart(
    cutoffs: Sequence[ListedCutoff], auc: Estimate, level: str, footnote: str
) -> Chart:
    """Points that have no `auc` lie on no one curve, and are not joined."""
    ordered = sorted(cutoffs, key=lambda each: each.point)
    x, y = zip(*(each.point for each in ordered), strict=True)
    hover = [f"{each.rule}: {accuracy_of(each.measures)}" for each in ordered]
    best = [position + 1 for position, each in enumerate(ordered) if each.is_best]
    line = RocLine(
        with_area("", auc, level),
        [0, *x, 1],
        [0, *y, 1],
        ["No one positive", *hover, "Everyone positive"],
        best[:_MOST_LABELS],
    )
    named = [each for each in ordered if each.is_best or len(ordered) <= _MOST_LABELS]
    labelled = "Each point is a cut-off" + (
        "; a large one is the best by Youden's index." if best else "."
    )
    return roc_chart(
        [] if auc.estimate is None else [line],
        footnote=sentences(footnote, labelled),
        more=[Points(x=x, y=y, hover=hover)],
        callouts=[
            Callout(x=each.point[0], y=each.point[1], text=each.rule)
            for each in named[:_MOST_LABELS]
        ],
    )


def calculate_links(
    names: WithNames, cutoffs: Sequence[ListedCutoff], notes: Sequence[Note], *, best: bool
) -> list[Block]:
    """Links for the best of the `cutoffs`, or for the others."""
    cautions = link_cautions(
        _CHOSEN if best and len(cutoffs) > 1 else "",
        *warnings_from("the table behind this cut-off", notes, *_NOT_OF_A_CUTOFF),
    )
    return [_link(names, each, cautions) for each in cutoffs if each.is_best == best]


def _link(names: WithNames, cutoff: ListedCutoff, cautions: Sequence[str]) -> Block:
    if not cutoff.handover:
        return too_many(f"The cut-off {cutoff.rule}")
    where = f"at the cut-off {cutoff.rule}"
    named = to_fields(
        test_name=qualified(names.the_test, where), condition_name=names.condition_name
    )
    return Link(f"Every measure {where}", "calculate", cutoff.handover | named, cautions=cautions)


def accuracy_of(measures: Measures, interval_label: str = "") -> str:
    """Sensitivity and specificity in words; with their limits, if those have a label."""

    def worded(measure: Estimate) -> str:
        if interval_label:
            return with_telling_limits(measure, "percent", interval_label)
        return rounding.show(measure.estimate, "percent")

    return (
        f"sensitivity {worded(measures.sensitivity)} and specificity {worded(measures.specificity)}"
    )


def best_sentence(
    best: Sequence[str], measures: Sequence[Measures], interval_label: str = "", verb: str = "is"
) -> str:
    """Name the best rules by Youden's index, given in step with their measures."""
    if not best:
        return "No cut-off does better than chance."
    first = f"{best[0]}, with {accuracy_of(measures[0], interval_label)}"
    if len(best) == 1:
        return f"The best cut-off by Youden's index {verb} {first}."
    if len(best) == 2:
        second = f"{best[1]}, with {accuracy_of(measures[1], interval_label)}"
        return f"Two cut-offs tie for the best by Youden's index: {first}; and {second}."
    return f"{len(best):,} cut-offs tie for the best by Youden's index. The first is {first}."


def best_doubts(best: Measures, others: Mapping[str, Measures]) -> str:
    """Say where the best may be no use, or is ahead of another rule by less than is printed."""
    top = rounding.show(best.youden.estimate, "index")
    level = [
        rule for rule, each in others.items() if rounding.show(each.youden.estimate, "index") == top
    ]
    return sentences(
        youden_doubt(best.youden).replace("That", "That cut-off", 1),
        f"The cut-off {level[0]} has the same index, {top}, as printed." if level else "",
    )


def for_ratios(ratios: Iterable[Estimate]) -> str:
    """Name the method of these likelihood ratios' limits; empty where they have none."""
    used = {ratio.method for ratio in ratios}
    if used >= {"log", "score"}:
        return "the log method (with a zero count, Koopman's score method)"
    return next((name for code, name in _RATIO_METHODS.items() if code in used), "")
