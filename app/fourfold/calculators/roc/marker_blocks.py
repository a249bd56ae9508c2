"""One marker in depth: its cut-off, the slider, its charts and its tables."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from fourfold.accuracy.cutoff_list import CUTOFF, telling_cells
from fourfold.accuracy.measure_names import (
    MEASURE_NAMES,
    estimate_row,
    measure_term,
    measure_terms,
)
from fourfold.accuracy.one_patient import values_at
from fourfold.accuracy.two_by_two import counts_block
from fourfold.document import rounding
from fourfold.document.blocks import (
    Block,
    Estimates,
    Interval,
    Link,
    Paragraph,
    Slider,
    Stop,
    TableBlock,
)
from fourfold.document.empty_limits import telling_cell
from fourfold.document.phrases import sample, sentences
from fourfold.inputs.fields import LONGEST_NAME, fraction
from fourfold.inputs.model import to_fields
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table
from fourfold.tables.patient_ids import REPEATS_IGNORED
from . import charts, wording
from .boxes import box_text, usual_operator
from .inputs import RocInputs
from .lazy_stops import LazyStops
from .markers import Rule
from .result import Working

_SLIDER_STOPS = 120
_LISTED_CUTOFFS = 40
_RATES = ("sensitivity", "specificity", "lr_positive", "lr_negative")


def _measures(inputs: RocInputs, table: Table) -> dict[str, Estimate]:
    """Predictive values are at the user's prevalence, if they gave one."""
    measures = inputs.measures_of(table)
    values = values_at(inputs.pretest_pct, measures) or measures
    return {key: getattr(measures, key) for key in _RATES} | {"ppv": values.ppv, "npv": values.npv}


def _prevalence_text(inputs: RocInputs, table: Table) -> str:
    if inputs.pretest_pct is None:
        return f"at the sample's prevalence of {rounding.percent(table.cases / table.total)}"
    return f"at a prevalence of {rounding.typed(inputs.pretest_pct)}%"


def _to_calculate(
    inputs: RocInputs, working: Working, rule: Rule, *, from_data: bool = False
) -> Link:
    fields = to_fields(
        **asdict(working.marker.curve.table(rule.index)),
        confidence=inputs.confidence,
        method=inputs.method,
        ratio_method=inputs.ratio_method,
        pretest_pct=inputs.pretest_pct,
        design="cohort",
        test_name=f"{working.marker.name[:100]} {rule}"[:LONGEST_NAME],
        condition_name=inputs.condition_name,
    )
    cautions = [wording.CHOSEN_FROM_THE_DATA] if from_data else []
    if rule is working.chosen and not working.marker.is_yes_no:
        # The slider sets such a rule too.
        cautions = [wording.MAY_BE_FROM_THE_DATA]
    cautions += [REPEATS_IGNORED] if working.has_repeats else []
    return Link("Open this 2×2 table in the calculator", "calculate", fields, cautions=cautions)


def _in_own_order(working: Working, limit: int, keep: Sequence[int]) -> list[int]:
    """Thin the cut-offs, less the one that calls no one positive, and sort them by value."""
    curve = working.marker.curve
    indexes = [i for i in curve.thinned(limit, keep).tolist() if i < len(curve.values)]
    return indexes[::-1] if working.marker.lower else indexes


def _stop(inputs: RocInputs, working: Working, scale: charts.Scale, index: int, usual: str) -> Stop:
    marker, table = working.marker, working.marker.curve.table(index)
    if working.chosen and working.chosen.index == index:
        rule, at = working.chosen, marker.position(working.chosen)
    else:
        rule = marker.rule(index, inputs.inclusive)
        at = marker.value(index if inputs.inclusive else max(index - 1, 0))
    measures = TableBlock(
        f"{marker.name} {rule}, {_prevalence_text(inputs, table)}",
        ["Measure", f"Estimate ({rounding.given_percent(inputs.level)} CI)"],
        [
            [measure_term(key), telling_cell(Interval(measure, MEASURE_NAMES[key].kind))]
            for key, measure in _measures(inputs, table).items()
        ],
    )
    return Stop(
        label=str(rule),
        value=box_text(marker.name, rule.operator, rule.cutoff, usual),
        tables=[counts_block(table, f"The 2×2 table of {marker.name} {rule}"), measures],
        link=_to_calculate(inputs, working, rule, from_data=rule is not working.chosen),
        point=charts.point_of(marker, index),
        at=scale.place(at),
    )


def explorer(inputs: RocInputs, working: Working, handle: str) -> tuple[list[Block], list[Block]]:
    """The marker at its cut-off, and the charts of its values, which follow the slider."""
    marker = working.marker
    if len(marker.curve.values) == 1:
        return [], []
    if marker.is_yes_no and working.shown:
        table = marker.curve.table(working.shown.index)
        pretest = inputs.pretest_pct
        before = table.cases / table.total if pretest is None else fraction(pretest)
        measures = _measures(inputs, table).items()
        rows = [estimate_row(key, value, prevalence=before) for key, value in measures]
        return [
            counts_block(
                table, f"The 2×2 table of {marker.name}, with {working.shown} as positive"
            ),
            Estimates(rows, caption=f"{marker.name}, {_prevalence_text(inputs, table)}"),
            Paragraph(f"Predictive values are {_prevalence_text(inputs, table)}.", "aside"),
            _to_calculate(inputs, working, working.shown),
        ], []
    keep = [rule.index for rule in (working.optimum, *working.own, *working.best[:10]) if rule]
    indexes = _in_own_order(working, _SLIDER_STOPS, keep)
    if working.chosen:
        # Added after the thinning, so that the other stops stay put while the user drags.
        indexes = sorted({*indexes, working.chosen.index}, reverse=marker.lower)
    start = indexes.index(working.shown.index) if working.shown else len(indexes) // 2
    scale, usual = charts.Scale.of(marker), usual_operator(inputs, marker.name)
    stops = LazyStops(indexes, lambda index: _stop(inputs, working, scale, index, usual))
    label = f"Positive when {marker.name} is"
    curve, at = marker.curve, stops[start].at
    who = sample(curve.total_cases + curve.total_controls, curve.total_cases, inputs.the_condition)
    footnote = sentences(scale.key, who)
    return [Slider(key=handle, label=label, box=marker.name, stops=stops, start=start)], [
        charts.distribution(marker, scale, at, handle, footnote),
        charts.trade_off(marker, scale, at, handle, footnote),
    ]


def _cutoff_table(
    inputs: RocInputs, working: Working, caption: str, rules: list[Rule]
) -> TableBlock:
    found = [inputs.measures_of(working.marker.curve.table(rule.index)) for rule in rules]
    return TableBlock(
        caption,
        [CUTOFF, *measure_terms(*_RATES)],
        [
            [str(rule), *telling_cells(measures, *_RATES)]
            for rule, measures in zip(rules, found, strict=True)
        ],
    )


def own_cutoffs(inputs: RocInputs, working: Working) -> list[Block]:
    if not working.own:
        return []
    caption = f"{working.marker.name} at your own cut-offs"
    table = _cutoff_table(inputs, working, caption, working.own)
    links = [
        replace(_to_calculate(inputs, working, rule), text=f"Open {rule} in the calculator")
        for rule in working.own[:3]
    ]
    counts = [
        counts_block(
            working.marker.curve.table(rule.index),
            f"The 2×2 table of {working.marker.name} {rule}",
            repeats_form=True,
        )
        for rule in working.own
    ]
    return [table, *counts, *links]


def listed_cutoffs(inputs: RocInputs, working: Working) -> list[Block]:
    marker = working.marker
    indexes = _in_own_order(working, _LISTED_CUTOFFS, [rule.index for rule in working.best[:10]])
    caption, total = f"{marker.name} at each cut-off", len(marker.curve.values)
    if len(indexes) < total:
        caption = f"{marker.name}: {len(indexes)} of {total:,} cut-offs. The CSV has them all."
    rules = [marker.rule(index, inputs.inclusive) for index in indexes]
    return [_cutoff_table(inputs, working, caption, rules)]
