"""The tests' own confidence limits, carried to the combination and to the patient."""

from collections.abc import Sequence
from dataclasses import replace

from fourfold.accuracy.from_limits import Levels, few_behind, limits_fault
from fourfold.datasets.layout import rows_named
from fourfold.document.blocks import Note
from fourfold.inputs.fields import fraction
from fourfold.stats.bayes import predictive_values
from fourfold.stats.combined import CombiningRule
from fourfold.stats.combined_limits import Uncertain, combined_limits
from fourfold.stats.estimate import Estimate
from fourfold.stats.published import Span, limited, mover_ratio, rescaled_proportion, span_of
from fourfold.tables.small_rows import Row
from .inputs import CombineInputs
from .result import CombinedTest

_MOST_NOTES = 4
_RATES = ("sensitivity", "specificity")


def _typed(row: Row, rate: str) -> list[float | None]:
    return [row[f"{rate}{end}_pct"] for end in ("", "_lower", "_upper")]


def _fault(row: Row, rate: str) -> str:
    value, lower, upper = _typed(row, rate)
    if value is not None and lower is not None and upper is not None:
        return limits_fault(value, lower, upper)
    return "" if lower is upper is None else "give both its limits."


def _has_limits(row: Row, rate: str) -> bool:
    return None not in _typed(row, rate) and not _fault(row, rate)


def limit_notes(inputs: CombineInputs, rows: Sequence[Row]) -> list[Note]:
    bare = [row.number for row in rows if not all(_has_limits(row, rate) for rate in _RATES)]
    notes = [
        Note("limits_unused", f"Row {row.number}, {rate.capitalize()}: {fault} They are not used.")
        for row in rows
        for rate in _RATES
        if (fault := _fault(row, rate))
    ][:_MOST_NOTES]
    if unsized := [
        row.number
        for row in rows
        if any(row[f"{rate}_pct"] == 100 and not _has_limits(row, rate) for rate in _RATES)
    ]:
        message = (
            f"The 100% in {rows_named(unsized)} may come from 5 people or 5,000, so what rests on "
            "it is unknown. Enter its limits."
        )
        notes.append(Note("size_unknown", message))
    if not any(_has_limits(row, rate) for row in rows for rate in _RATES):
        message = "There are no confidence intervals without each test's limits."
        return [*notes, Note("no_intervals", message, "info")]
    if bare:
        message = (
            f"Limits are missing in {rows_named(bare)}. Those figures are taken as exact, so the "
            "intervals are too narrow."
        )
        notes.append(Note("limits_missing", message))
    levels = Levels.of(inputs, inputs.level)
    spans = (_span(row, rate, levels) for row in rows for rate in _RATES)
    return [*notes, *levels.notes("logit"), *few_behind(spans, inputs.level)]


def _span(row: Row, rate: str, levels: Levels) -> Span:
    ends = ("", "_lower", "_upper") if _has_limits(row, rate) else ("", "", "")
    typed = (fraction(row[f"{rate}{end}_pct"]) for end in ends)
    return rescaled_proportion(Span(*typed), levels.stretch)


def with_intervals(inputs: CombineInputs, test: CombinedTest, rule: CombiningRule) -> CombinedTest:
    rows, levels = inputs.rows(), Levels.of(inputs, inputs.level)
    if not any(_has_limits(row, rate) for row in rows for rate in _RATES):
        return test
    parts = [
        Uncertain(_span(row, _RATES[0], levels), _span(row, _RATES[1], levels), row["times"] or 1)
        for row in rows
    ]
    cases, controls = combined_limits(parts, rule)
    test = replace(
        test,
        sensitivity=_limited(test.sensitivity, cases.positive, "mover"),
        specificity=_limited(test.specificity, controls.negative, "mover"),
    )
    if inputs.pretest is None or inputs.pretest in (0, 1):
        return test
    # Only the limits are used, and these do not depend on the estimate.
    positive, negative = (
        Estimate(lower, lower, upper) for lower, upper in map(mover_ratio, cases, controls)
    )
    values = predictive_values(
        prevalence=float(inputs.pretest), lr_positive=positive, lr_negative=negative
    )
    return replace(
        test,
        ppv=_limited(test.ppv, span_of(values.ppv), "mover-r"),
        npv=_limited(test.npv, span_of(values.npv), "mover-r"),
    )


def _limited(bare: Estimate, span: Span | None, method: str) -> Estimate:
    """An interval of no width rests on figures that were taken as exact."""
    return limited(bare, *span[1:], method) if span and span.lower < span.upper else bare
