"""What the corrections of a biased 2×2 table take and give."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.accuracy.names import WithNames
from fourfold.accuracy.pasted_counts import WithPrinted
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import TOO_WIDE, says_nothing, with_telling_limits
from fourfold.document.phrases import interval_label, listed
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import Count
from fourfold.inputs.model import WithConfidence
from fourfold.stats.accuracy import measures_from_table
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.table import Table

# Any nearer, and the two percentages could add up to 100 as they are printed.
_VISIBLY_UNDER_ONE = 0.999


class WithCounts(WithPrinted, WithNames, WithConfidence):
    tp: Count = Field(title="True positives", description="Test and reference both positive.")
    fp: Count = Field(title="False positives", description="Test positive, reference negative.")
    fn: Count = Field(title="False negatives", description="Test negative, reference positive.")
    tn: Count = Field(title="True negatives", description="Test and reference both negative.")

    def table(self) -> Table:
        table = Table(tp=self.tp, fp=self.fp, fn=self.fn, tn=self.tn)
        if table.total == 0:
            raise InputError("tp", "All four counts are zero, so there is nothing to measure.")
        return table

    def counted(self) -> Table:
        return self.table()

    def needs_correction(self) -> bool:
        """False where the counts can be taken as they are."""
        return True


@dataclass(frozen=True)
class StudyAccuracy:
    sensitivity: Estimate
    specificity: Estimate
    prevalence: Estimate

    def by_name(self) -> dict[str, Estimate]:
        return dict(vars(self))


@dataclass(frozen=True)
class WhatIf:
    """The estimates if the quantity in doubt had the value `assumed`. They have no intervals."""

    assumed: float
    sensitivity: Estimate
    specificity: Estimate


def naive_accuracy(table: Table, level: float) -> StudyAccuracy:
    measures = measures_from_table(table, confidence=level, method="wilson", ratio_method="auto")
    return StudyAccuracy(measures.sensitivity, measures.specificity, measures.prevalence)


def what_if(assumed: float, pair: tuple[float | None, float | None] | None, reason: str) -> WhatIf:
    """`reason` explains a value that is missing."""
    values = (undefined(reason) if each is None else Estimate(each) for each in pair or [None] * 2)
    return WhatIf(assumed, *values)


def chance_warning(corrected: StudyAccuracy) -> list[Note]:
    pair = (corrected.sensitivity, corrected.specificity)
    estimates = [each.estimate for each in pair if each.estimate is not None]
    if len(estimates) < 2 or sum(estimates) >= _VISIBLY_UNDER_ONE:
        return []
    verdict = (
        "This test does worse than chance."
        if sum(each.upper or 1 for each in pair) < 1
        else "The estimates make this test worse than chance, but their intervals leave that open."
    )
    message = f"{verdict} Check whether the rows or the columns are swapped."
    return [Note("worse_than_chance", message)]


def wide_limits_warning(corrected: StudyAccuracy) -> list[Note]:
    names = [name for name, each in corrected.by_name().items() if says_nothing(each, "percent")]
    message = f"Do not rely on the {listed(names)}: the limits are {TOO_WIDE}."
    return [Note("uninformative", message)] if names else []


def accuracy_phrase(accuracy: StudyAccuracy, level: float, *, past: bool = False) -> str:
    """Sensitivity is 75.0% (95% CI 59.8–85.8) and specificity is …, for mid-sentence."""
    verb, unable = ("was", "could not") if past else ("is", "cannot")
    return " and ".join(
        f"{name} {unable} be estimated"
        if measure.estimate is None
        else f"{name} {verb} {with_telling_limits(measure, 'percent', interval_label(level))}"
        for name, measure in accuracy.by_name().items()
        if name != "prevalence"
    )


def bare_accuracy(accuracy: StudyAccuracy) -> str:
    """Sensitivity 75.0% and specificity 95.0%, less what is undefined."""
    named = {"sensitivity": accuracy.sensitivity, "specificity": accuracy.specificity}
    known = {name: each.estimate for name, each in named.items() if each.estimate is not None}
    return listed([f"{name} {rounding.percent(value)}" for name, value in known.items()])
