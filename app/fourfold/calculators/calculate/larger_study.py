"""The link to `sample-size`, for a study that left sensitivity or specificity vague."""

from fourfold.accuracy import handover
from fourfold.document.blocks import Link
from fourfold.inputs.model import to_fields
from .inputs import CalculateInputs
from .result import CalculateResult

_MARGIN_PCT = 5
# The protocol's paragraph repeats the prevalence, as an assumption.
_PREVALENCE_DIGITS = 4
# An interval is wide when it spans more than this.
_WIDE = 0.15


def larger_study(inputs: CalculateInputs, result: CalculateResult) -> list[Link]:
    table, measures = result.table, result.measures
    widths = [
        each.upper - each.lower
        for each in (measures.sensitivity, measures.specificity)
        if each.lower is not None and each.upper is not None
    ]
    if table is None or max(widths, default=0) <= _WIDE:
        return []
    # A case-control study's own prevalence was chosen, and says nothing about a new cohort.
    own = measures.prevalence.estimate
    prevalence = inputs.pretest_pct if own is None else handover.percentage(own, _PREVALENCE_DIGITS)
    prevalence = None if prevalence in (0, 100) else prevalence
    fields = to_fields(
        sensitivity_pct=_to_plan_on(table.tp, table.cases),
        specificity_pct=_to_plan_on(table.tn, table.controls),
        prevalence_pct=prevalence,
        margin_pct=_MARGIN_PCT,
        confidence=inputs.confidence,
        method=inputs.method,
    )
    text = f"How many people would narrow the intervals to ±{_MARGIN_PCT} points?"
    return [Link(text, "sample-size", fields, draft=prevalence is None)]


def _to_plan_on(events: int, total: int) -> float | None:
    """A guess, not a result. None can be 0% or 100%, so there two of each outcome are added."""
    if total == 0:
        return None
    share = events / total if 0 < events < total else (events + 2) / (total + 4)
    return min(max(round(100 * share, 1), 0.1), 99.9)
