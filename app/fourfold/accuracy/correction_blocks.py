"""How a correction is shown: beside the naive values, and under other assumptions."""

from collections.abc import Sequence

from fourfold.accuracy import handover
from fourfold.accuracy.corrections import StudyAccuracy, WhatIf, WithCounts
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.measure_names import measure_term, measure_terms
from fourfold.accuracy.names import NAME_FIELDS
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Cell,
    Forest,
    Interval,
    Link,
    Note,
    Number,
    Paragraph,
    TableBlock,
    Term,
)
from fourfold.document.charts import (
    Axis,
    Chart,
    Dash,
    Line,
    Mark,
    Panel,
    Points,
    Tone,
    percent_axis,
)
from fourfold.document.forest import PROPORTION_AXIS, simple_forest
from fourfold.document.phrases import interval_label
from fourfold.stats.estimate import Estimate

_STYLES: dict[str, tuple[Tone, Dash]] = {
    "sensitivity": ("first", "solid"),
    "specificity": ("second", "dash"),
}
_NO_ESTIMATE = "no estimate"


def side_by_side(
    naive: StudyAccuracy, corrected: StudyAccuracy, level: float, bias: str, sample: str
) -> Forest:
    rows: list[tuple[str | Term, Cell]] = [
        (Term(f"{measure_term(name).text}, {which}", name), _cell(measure))
        for name, before in naive.by_name().items()
        for which, measure in [("naive", before), ("corrected", corrected.by_name()[name])]
    ]
    return simple_forest(
        Panel("forest", PROPORTION_AXIS),
        f"Before and after the correction for {bias}",
        rows,
        level=interval_label(level),
        footnote=sample,
        looks=dict.fromkeys(range(0, len(rows), 2), "faint"),
    )


def corrected_glance(corrected: StudyAccuracy) -> dict[str, Cell]:
    return {f"Corrected {name}": _cell(getattr(corrected, name)) for name in _STYLES}


def post_test_link(
    inputs: WithCounts, corrected: StudyAccuracy, notes: Sequence[Note], bias: str, assumed: str
) -> list[Block]:
    """Hand over limits: rebuilt counts would claim a precision that the study lacks."""
    if corrected.sensitivity.estimate is None or corrected.specificity.estimate is None:
        return []
    text, options = "Apply these to a patient", inputs.fields_of("confidence", *NAME_FIELDS)
    if not inputs.needs_correction():
        counts = handover.as_counts(inputs.table()) | inputs.doubt_fields()
        return [Link(text, "post-test", counts | options, draft=True)]
    if not (test := handover.with_limits(corrected.sensitivity, corrected.specificity)):
        return [handover.too_extreme("The corrected test")]
    cautions = link_cautions(
        f"The correction for {bias} assumes that {assumed}.",
        *warnings_from(f"the correction for {bias}", notes),
    )
    fields = test | handover.level_of(test, inputs.confidence) | options
    return [Link(text, "post-test", fields, draft=True, cautions=cautions)]


def what_if_blocks(
    key: str,
    title: str,
    axis: str,
    points: Sequence[WhatIf],
    used: float | None,
    *,
    blank: str,
    sample: str,
) -> list[Block]:
    """A chart and its numbers. `used` is what the correction assumed; `blank` fills a gap."""
    x = [point.assumed for point in points]
    curves = {name: [getattr(point, name).estimate for point in points] for name in _STYLES}
    spans = {name: [y for y in values if y is not None] for name, values in curves.items()}
    if not any(spans.values()):
        span = f"{rounding.percent(x[0])} to {rounding.percent(x[-1])}"
        return [Paragraph(f"{title}: no value from {span} gives an estimate.")]
    marks: list[Mark] = []
    if used is not None:
        marks.append(Line(x=[used] * 2, y=[0, 1], name="Assumed", tone="muted", dash="dot"))
    for name, (tone, dash) in _STYLES.items():
        label, y = name.capitalize(), curves[name]
        hover = [
            f"{label} at {rounding.percent(at)}: {rounding.show(value, 'percent')}"
            for at, value in zip(x, y, strict=True)
        ]
        marks.append(Line(x=x, y=y, name=label, tone=tone, dash=dash, hover=hover))
        if len(spans[name]) == 1:
            marks.append(Points(x=[x[y.index(spans[name][0])]], y=spans[name], tone=tone))
    margin = (x[-1] - x[0]) / 50
    chart = Chart(
        key=key,
        title=title,
        description=" ".join(
            f"{name.capitalize()} ranges from {rounding.percent(min(values))} to "
            f"{rounding.percent(max(values))}."
            for name, values in spans.items()
            if values
        ),
        x=Axis(title=axis, range=(x[0] - margin, x[-1] + margin), percent=True),
        y=percent_axis("Corrected value"),
        marks=marks,
        height=300,
        footnote=sample,
    )
    table = TableBlock(
        title,
        [axis, *measure_terms(*_STYLES)],
        [
            [
                rounding.percent(at) + (" (assumed)" if at == used else ""),
                *(blank if value is None else Number(value, "percent") for value in values),
            ]
            for at, *values in zip(x, *curves.values(), strict=True)
        ],
    )
    return [chart, table]


def _cell(measure: Estimate) -> Cell:
    return _NO_ESTIMATE if measure.estimate is None else Interval(measure, "percent")
