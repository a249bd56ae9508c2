"""The sentences of `roc`."""

from collections.abc import Sequence

import numpy as np

from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import (
    SOFTWARE,
    interval_label,
    listed,
    p_value,
    people,
    sentences,
    some,
    some_quoted,
)
from fourfold.inputs.errors import quoted
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.tables.patient_rows import RowCounts, who_was_read
from fourfold.tables.truth import Truth
from .inputs import RocInputs
from .markers import Marker, Rule
from .result import Bootstrap, Comparison, MarkerResult, Working

_FEW_PEOPLE = 10
_MOST_NAMED = 3
# It travels in an address, so it holds nothing from the rows.
MAY_BE_FROM_THE_DATA = (
    "If the cut-off was picked after a look at the same data, these figures may be optimistic."
)
CHOSEN_FROM_THE_DATA = (
    "The cut-off was chosen from the same data that measured its accuracy, so these figures may "
    "be optimistic, and their intervals do not allow for that choice."
)


def value_text(value: float | str) -> str:
    return value if isinstance(value, str) else rounding.exact(value)


def cutoff_limits(bootstrap: Bootstrap) -> str:
    return f"{value_text(bootstrap.lower)} to {value_text(bootstrap.upper)}"


def criterion_text(inputs: RocInputs) -> str:
    """Completes 'the cut-off with …'."""
    if inputs.min_sensitivity_pct is not None:
        least = rounding.exact(inputs.min_sensitivity_pct)
        return f"the best specificity at a sensitivity of at least {least}%"
    if inputs.min_specificity_pct is not None:
        least = rounding.exact(inputs.min_specificity_pct)
        return f"the best sensitivity at a specificity of at least {least}%"
    if inputs.cost_ratio is None:
        return "the highest Youden's index"
    pretest = inputs.pretest_pct
    where = (
        "the sample's prevalence" if pretest is None else f"{rounding.exact(pretest)}% prevalence"
    )
    cost = rounding.exact(inputs.cost_ratio)
    return f"the least cost (a missed case counted as {cost} false alarms, at {where})"


def warnings(inputs: RocInputs, working: Working, found: MarkerResult) -> list[Note]:
    marker, name, notes = working.marker, quoted(found.name), []
    if (found.auc.estimate or 0) < 0.5:
        other = "high" if marker.lower else "low"
        message = (
            f"{name} has an AUC under 0.5: its {other} values go with the condition. If that is "
            "expected, change its direction; if not, check which label is positive."
        )
        notes.append(Note("auc_below_half", message))
    if len(marker.curve.values) == 1:
        message = f"{name} has the same value for everyone, so it has no useful cut-off."
        notes.append(Note("constant_marker", message))
    elif not working.best and not marker.is_yes_no:
        message = f"{name} has no useful cut-off, when looking for {criterion_text(inputs)}."
        notes.append(Note("no_useful_cutoff", message))
    if len(working.best) > 1:
        tied = [str(rule) for rule in working.best[:5]]
        tied += [f"{working.ties - 5:,} more"] if working.ties > 5 else []
        message = (
            f"For {name}, {listed(tied)} are equally good. The most sensitive, "
            f"{working.optimum}, is taken as the best."
        )
        if working.ties > len(working.best):
            message += f" Only the {len(working.best):,} most sensitive are listed."
        notes.append(Note("tied_optima", message, "info"))
    if min(found.cases, found.controls) < _FEW_PEOPLE:
        message = f"{name} has under {_FEW_PEOPLE} people in one group, so its figures are rough."
        notes.append(Note("few_people", message))
    if working.chosen and marker.lower and marker.name not in inputs.lower_columns:
        message = f"Low values of {name} were taken to suggest the condition, as your cut-off says."
        notes.append(Note("direction_from_rule", message, "info"))
    return [
        *notes,
        *_undecided_by_limits(marker, working.own),
        *_mixed_limits(working),
        *_outside(marker, working.own),
    ]


def chosen_notes(inputs: RocInputs, working: Working) -> list[Note]:
    """The notes that come and go with the user's cut-off."""
    marker, rule = working.marker, working.chosen
    if rule is None:
        return []
    notes = [*_undecided_by_limits(marker, [rule]), *_outside(marker, [rule])]
    if marker.is_yes_no:
        return notes
    message = (
        f"At your cut-off for {quoted(marker.name)}, {rule}, {_accuracy(inputs, working)}. A "
        "cut-off picked after seeing the data flatters itself, and these figures are not corrected "
        "for that. Say in your report when it was chosen."
    )
    return [*notes, Note("own_cutoff", message, "info")]


def _mixed_limits(working: Working) -> list[Note]:
    """A result of <5 is ranked just under 5, though it may truly be under a measured 2."""
    marker = working.marker
    if marker.is_graded or not marker.words:
        return []
    measured = marker.values[marker.complete & ~np.isin(marker.values, list(marker.words))]
    overlapping = [
        word
        for value, word in marker.words.items()
        if (measured < value if word.startswith(("<", "≤")) else measured > value).any()
    ]
    message = (
        f"{quoted(marker.name)} has measured values beyond {some(overlapping, _MOST_NAMED)}. Each "
        "such result was ranked as if just at its limit, though its true place is unknown."
    )
    return [Note("measured_beyond_limit", message)] if overlapping else []


def _outside(marker: Marker, rules: Sequence[Rule]) -> list[Note]:
    """A cut-off that parts no one is likely in another unit, or has a misread mark."""
    sides = {0: "positive", len(marker.curve.values): "negative"}
    return [
        Note(
            "cutoff_outside_data",
            f"At {rule}, {quoted(marker.name)} is {sides[rule.index]} in everyone. Check "
            "the cut-off's unit and its decimal mark.",
        )
        for rule in rules
        if rule.index in sides
    ]


def option_notes(inputs: RocInputs, markers: Sequence[str]) -> list[Note]:
    notes = [
        Note(
            "looks_like_fraction",
            f"“{inputs.label(name)}” is {rounding.exact(value)}%. Did you mean "
            f"{rounding.given_percent(value)}?",
        )
        for name in ("min_sensitivity_pct", "min_specificity_pct", "partial_from_pct")
        if (value := getattr(inputs, name)) and value <= 1
    ]
    if unused := sorted(inputs.lower_columns - set(markers)):
        names = some_quoted(unused, _MOST_NAMED)
        message = f"A direction was given for {names}, but that is not among the markers in use."
        notes.append(Note("direction_unused", message, "info"))
    return notes


def _undecided_by_limits(marker: Marker, rules: Sequence[Rule]) -> list[Note]:
    """A result of <0.01 could lie on either side of a cut-off of 0.005."""
    return [
        Note(
            "cutoff_beyond_limit",
            f"In {quoted(marker.name)}, a value of {word} could be on either side of the cut-off "
            f"{value_text(rule.cutoff)}. It was counted as if it were just at its limit.",
        )
        for rule in rules
        for value, word in marker.words.items()
        if not marker.is_graded
        and isinstance(rule.cutoff, float)
        and (rule.cutoff < value if word.startswith(("<", "≤")) else rule.cutoff > value)
    ]


def _accuracy(inputs: RocInputs, working: Working, label: str = "") -> str:
    if working.shown is None:
        return ""
    measures = inputs.measures_of(working.marker.curve.table(working.shown.index))
    return (
        f"sensitivity was {rounding.with_limits(measures.sensitivity, 'percent', label)} and "
        f"specificity {rounding.with_limits(measures.specificity, 'percent', label)}"
    )


def marker_summary(inputs: RocInputs, working: Working, found: MarkerResult) -> str:
    target = mention("for", inputs.condition_name)
    area = f"{found.name} had an AUC of {rounding.with_limits(found.auc, 'index')}{target}."
    at = f"your cut-off, {working.chosen}" if working.chosen else working.shown
    accuracy = _accuracy(inputs, working)
    return sentences(area, f"At {at}, {accuracy}." if accuracy else "")


def comparison_text(comparison: Comparison) -> str:
    """A large p value is no sign that two things are alike."""
    difference, pair = comparison.difference, f"{comparison.first} and {comparison.second}"
    if difference.estimate is None or difference.lower is None or difference.upper is None:
        return f"There is too little data to compare {pair}."
    p = p_value(comparison.p_value)
    if difference.lower > 0 or difference.upper < 0:
        better, worse = comparison.first, comparison.second
        if difference.estimate < 0:
            better, worse = worse, better
            difference = Estimate(-difference.estimate, -difference.upper, -difference.lower)
        gap = rounding.with_limits(difference, "index")
        return f"The AUC was higher for {better} than for {worse}, by {gap}, {p}."
    return (
        f"The AUCs for {pair} differ by {rounding.with_limits(difference, 'index')}, {p}. That "
        "could be chance, but does not show that they are equivalent."
    )


def summary(
    inputs: RocInputs,
    truth: Truth,
    working: Sequence[Working],
    markers: Sequence[MarkerResult],
    comparisons: Sequence[Comparison],
) -> str:
    return sentences(
        who_was_read(truth.column, truth.roles, inputs.the_condition),
        *(marker_summary(inputs, *pair) for pair in zip(working, markers, strict=True)),
        *(map(comparison_text, comparisons) if len(comparisons) <= _MOST_NAMED else ()),
    )


def _reported_marker(inputs: RocInputs, working: Working, found: MarkerResult) -> str:
    label = interval_label(inputs.level)
    who = f"{found.name} ({found.cases:,} with {inputs.the_condition}, {found.controls:,} without)"
    accuracy = _accuracy(inputs, working, label)
    if working.marker.is_yes_no:
        return f"For {who}, with {working.shown} as positive, {accuracy}."
    area = (
        f"For {who}, with {found.direction} values taken to suggest {inputs.the_condition}, the "
        "area under the ROC curve (AUC) was "
        f"{rounding.with_limits(found.auc, 'index', label)}."
    )
    if not accuracy:
        return area
    # The bootstrap describes the best cut-off, and says nothing of the user's.
    if working.chosen or found.bootstrap is None:
        return f"{area} At a cut-off of {working.shown}, {accuracy}."
    return (
        f"{area} At a cut-off of {working.shown} ({label} {cutoff_limits(found.bootstrap)}), "
        f"{accuracy}; corrected for optimism, they were "
        f"{rounding.with_limits(found.bootstrap.corrected_sensitivity, 'percent', label)} and "
        f"{rounding.with_limits(found.bootstrap.corrected_specificity, 'percent', label)}."
    )


def paragraph(
    inputs: RocInputs,
    rows: RowCounts,
    working: Sequence[Working],
    markers: Sequence[MarkerResult],
    comparisons: Sequence[Comparison],
) -> str:
    label = interval_label(inputs.level)
    skipped = f"Of {people(rows.read)}, {rows.skipped:,} could not be analysed."
    compared = [
        f"The AUC of {each.first} minus that of {each.second} was "
        f"{rounding.with_limits(each.difference, 'index', label)}, {p_value(each.p_value)}, in "
        f"{people(each.n)} with both."
        for each in comparisons[:_MOST_NAMED]
        if len(comparisons) <= _MOST_NAMED and each.p_value is not None
    ]
    return sentences(
        skipped if rows.skipped else f"We analysed {people(rows.read)}.",
        *(_reported_marker(inputs, *pair) for pair in zip(working, markers, strict=True)),
        *compared,
        _methods(inputs, working, markers, bool(compared)),
        SOFTWARE,
    )


def _set_by_user(markers: Sequence[str]) -> str:
    """Only the user knows whether a cut-off was fixed in advance, so this does not say."""
    if not markers:
        return ""
    noun, verb = ("cut-offs", "were") if len(markers) > 1 else ("cut-off", "was")
    return (
        f"The {noun} for {listed(markers)} {verb} set by the investigators, with no correction "
        "for optimism."
    )


def _methods(
    inputs: RocInputs, working: Sequence[Working], markers: Sequence[MarkerResult], compared: bool
) -> str:
    graded = [(w, m) for w, m in zip(working, markers, strict=True) if not w.marker.is_yes_no]
    auc_methods = dict.fromkeys(METHOD_NAMES[m.auc.method] for _, m in graded if m.auc.method)
    used = [f"the {name} method for the AUC" for name in auc_methods]
    used.append(f"the {METHOD_NAMES[inputs.method]} method for proportions")
    set_by_user = [m.name for w, m in graded if w.chosen]
    searched = [m for w, m in graded if w.best and not w.chosen]
    chosen = ""
    if searched:
        counts = [f"{m.bootstrap.resamples:,}" for m in searched if m.bootstrap]
        resamples = counts[0] if len(set(counts)) == 1 else listed(counts)
        each = "Each other" if set_by_user else "Each"
        chosen = f"{each} cut-off was the observed value with {criterion_text(inputs)}" + (
            f"; its interval and optimism came from the {resamples} stratified bootstrap "
            "resamples that had a useful cut-off."
            if resamples
            else " in these data, so its accuracy may be optimistic."
        )
    return sentences(
        f"Confidence intervals (CI) used {listed(used)}.",
        _set_by_user(set_by_user),
        chosen,
        "Markers were compared by DeLong's paired test." if compared else "",
    )
