"""From the inputs of `roc` to its numbers, all but the bootstrap."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from fourfold.accuracy.few_cases import has_few_cases
from fourfold.accuracy.one_patient import values_at
from fourfold.document.blocks import Note
from fourfold.inputs import progress
from fourfold.inputs.errors import quoted
from fourfold.inputs.fields import fraction, to_amount
from fourfold.stats.auc import auc, compare_paired, partial_auc
from fourfold.stats.best_cutoff import Criterion, best_indexes
from fourfold.stats.estimate import undefined
from fourfold.tables.missing_values import declared_notes, uneven_notes
from fourfold.tables.patient_ids import repeated_id_notes
from fourfold.tables.patient_rows import count_rows, skip_notes
from fourfold.tables.subgroups import Groups, read_groups
from . import cautions, for_a_paper, wording
from .bootstrap import plan_resamples
from .cutoff_limits import order_limits
from .inputs import RocInputs
from .markers import Marker, Rule, chosen_columns, read_marker
from .own_cutoff import place, read_rules
from .result import Comparison, CurvePoint, CutoffResult, MarkerResult, RocResult, Working
from .subgroups import by_subgroup

_MOST_CURVE_POINTS = 1000
_MOST_TIES = 1000
# Rows summed over all pairs: about ten seconds of sorting.
_MOST_COMPARED = 30_000_000


def compute(inputs: RocInputs) -> RocResult:
    criterion = inputs.criterion()
    truth = inputs.read_truth()
    rules = read_rules(inputs, truth.column)
    columns, assumed = chosen_columns(inputs, truth.column, rules)
    groups = read_groups(inputs.dataset, inputs.group, truth)
    notes = [*inputs.dataset.notes, *truth.notes, *assumed, *groups.notes]

    notes += cautions.option_notes(inputs, [column.name for column in columns])

    working, markers = [], []
    for column in columns:
        progress.report(f"Analysing {column.name}")
        marker, marker_notes = read_marker(inputs, column, truth)
        marker, rule = place(marker, rules.get(column.name, []))
        working.append(_find_rules(inputs, marker, criterion, rule))
        markers.append(_analyse(inputs, working[-1], groups))
        notes += [*marker_notes, *cautions.warnings(inputs, working[-1], markers[-1])]
        notes += cautions.chosen_notes(inputs, working[-1])
    _check_cutoffs_were_used(inputs, working)
    resamples, resample_notes = plan_resamples(inputs, working)
    notes += cautions.search_notes(working, resamples)

    complete = {each.marker.name: each.marker.complete for each in working}
    used = np.any(list(complete.values()), axis=0)
    rows = count_rows(inputs.dataset, truth, complete, used)
    in_use = [truth.column, *complete, inputs.group]
    if repeats := repeated_id_notes(
        inputs.dataset, used, in_use, remedy=cautions.STUDY_CAN_CLUSTER
    ):
        notes += repeats
        working = [replace(each, has_repeats=True) for each in working]
    notes += declared_notes(inputs.dataset, truth.column, [*complete, inputs.group])
    notes += uneven_notes(truth, complete)
    comparisons, comparison_notes = _compare(inputs, [each.marker for each in working])
    chosen = truth.as_chosen() | {"marker": list(complete), "resamples": resamples}
    return RocResult(
        inputs=inputs.model_copy(update=chosen),
        summary=wording.summary(inputs, truth, working, markers, comparisons),
        notes=list(dict.fromkeys([*notes, *skip_notes(rows), *comparison_notes, *resample_notes])),
        rows=rows,
        truth=truth.column,
        labels=truth.roles,
        markers=markers,
        comparisons=comparisons,
        paragraph=for_a_paper.paragraph(inputs, rows, working, markers, comparisons),
        resamples_due=resamples,
        working=working,
    )


def _find_rules(
    inputs: RocInputs, marker: Marker, criterion: Criterion, chosen: Rule | None
) -> Working:
    indexes = best_indexes(marker.curve, criterion)
    best = [marker.rule(index, inputs.inclusive) for index in indexes[:_MOST_TIES]]
    own = [rule for cutoff in inputs.cutoff if (rule := marker.own_rule(cutoff, inputs.inclusive))]
    return Working(marker, best[::-1] if marker.lower else best, len(indexes), own, chosen)


def _check_cutoffs_were_used(inputs: RocInputs, working: list[Working]) -> None:
    for cutoff in inputs.cutoff:
        if any(each.marker.own_rule(cutoff, inputs.inclusive) for each in working):
            continue
        cause = f"{quoted(cutoff)} is not a grade of any marker."
        if not all(each.marker.is_graded for each in working):
            try:
                to_amount(cutoff)
            except ValueError as error:
                cause = str(error)
        raise inputs.refusal("cutoff", cause)


def _at(inputs: RocInputs, marker: Marker, rule: Rule) -> CutoffResult:
    table = marker.curve.table(rule.index)
    measures = inputs.measures_of(table)
    at_pretest = values_at(inputs.pretest_pct, measures)
    return CutoffResult(rule.cutoff, rule.operator, table, measures, at_pretest)


def _analyse(inputs: RocInputs, working: Working, groups: Groups) -> MarkerResult:
    marker, curve = working.marker, working.marker.curve
    cases, controls = int(curve.total_cases), int(curve.total_controls)
    area = auc(curve, confidence=inputs.level, method=inputs.auc_method)
    subgroups, group_comparisons = by_subgroup(inputs, marker, working.shown, groups)
    keep = [rule.index for rule in working.best[:10]]
    points = [
        CurvePoint(
            rule.cutoff,
            rule.operator,
            int(curve.tp[rule.index]) / cases,
            (controls - int(curve.fp[rule.index])) / controls,
        )
        for index in curve.thinned(_MOST_CURVE_POINTS, keep).tolist()
        for rule in [marker.rule(index, inputs.inclusive)]
    ]
    table = curve.table(1) if marker.is_yes_no else None
    high_range = {f"min_{inputs.partial_of}": fraction(inputs.partial_from_pct)}
    chosen = _at(inputs, marker, working.chosen) if working.chosen else None
    own = [_at(inputs, marker, rule) for rule in working.own]
    return MarkerResult(
        name=marker.name,
        n=cases + controls,
        cases=cases,
        controls=controls,
        direction="lower" if marker.lower else "higher",
        auc=area.measure,
        auc_standard_error=area.standard_error,
        partial_auc=partial_auc(curve, **high_range),
        best=[_at(inputs, marker, rule) for rule in working.best],
        chosen=chosen,
        at=[chosen, *own] if chosen else own,
        table=table,
        measures=inputs.measures_of(table) if table else None,
        groups=subgroups,
        group_comparisons=group_comparisons,
        curve=points,
        cutoff_limits=order_limits(inputs, working),
    )


def _compare(inputs: RocInputs, markers: list[Marker]) -> tuple[list[Comparison], list[Note]]:
    pairs, notes = list(combinations(markers, 2)), []
    if len(pairs) * inputs.dataset.row_count > _MOST_COMPARED:
        pairs = pairs[: len(markers) - 1]
        message = "With this many rows and markers, each is compared with the first one only."
        notes.append(Note("comparisons_limited", message, "info"))
    comparisons = [_compare_pair(inputs, first, second) for first, second in pairs]
    rough = [
        f"{quoted(first.name)} against {quoted(second.name)}"
        for (first, second), found in zip(pairs, comparisons, strict=True)
        for cases in [int((first.complete & second.complete & first.is_case).sum())]
        if found.difference.lower is not None and has_few_cases(cases, found.n - cases)
    ]
    return comparisons, [*notes, *cautions.rough_comparison(rough)]


def _compare_pair(inputs: RocInputs, first: Marker, second: Marker) -> Comparison:
    progress.report(f"Comparing {first.name} with {second.name}")
    rows = first.complete & second.complete
    is_case, n = first.is_case[rows], int(rows.sum())
    if is_case.all() or not is_case.any():
        reason = "The rows that have both markers lack people with or without the condition."
        return Comparison(first.name, second.name, n, None, None, undefined(reason), None)
    compared = compare_paired(
        first=first.scores[rows],
        second=second.scores[rows],
        is_case=is_case,
        confidence=inputs.level,
    )
    first_auc, second_auc = (
        auc(
            each.curve if n == each.complete.sum() else each.curve_among(rows),
            confidence=inputs.level,
            method="wald",
        ).measure.estimate
        for each in (first, second)
    )
    return Comparison(
        first.name, second.name, n, first_auc, second_auc, compared.difference, compared.p_value
    )
