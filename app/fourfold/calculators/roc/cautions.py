"""The notes of `roc` on its markers and cut-offs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fourfold.accuracy.against_chance import (
    area_doubt,
    could_be_chance,
    is_under_chance,
    youden_doubt,
)
from fourfold.accuracy.few_cases import USE_SCORE, few_cases_notes, has_few_cases
from fourfold.accuracy.two_by_two import small_proportions_warning
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.offer import Offer
from fourfold.stats.estimate import Estimate
from .cutoff_limits import is_at_edge, open_side
from .inputs import RocInputs
from .markers import Marker, Rule
from .result import MarkerResult, Working
from .wording import MOST_NAMED, accuracy_at, criterion_text

STUDY_CAN_CLUSTER = "For the accuracy at one cut-off, the Study calculator can allow for this."
_FEW_PEOPLE = 10


def warnings(inputs: RocInputs, working: Working, found: MarkerResult) -> list[Note]:
    marker, name = working.marker, quoted(found.name)
    notes = [*_against_chance(inputs, working, found), *_best_doubts(inputs, working)]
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
    notes += _few_cases(inputs, found)
    notes += _small_counts(inputs, marker, working.shown if marker.is_yes_no else working.optimum)
    if working.chosen and marker.lower and marker.name not in inputs.lower_columns:
        message = f"Low values of {name} were taken to suggest the condition, as your cut-off says."
        notes.append(Note("direction_from_rule", message, "info"))
    return [
        *notes,
        *_undecided_by_limits(marker, working.own),
        *_mixed_limits(working),
        *_outside(marker, working.own),
    ]


def _small_counts(inputs: RocInputs, marker: Marker, rule: Rule | None) -> list[Note]:
    table = marker.curve.table(rule.index) if rule else None
    return [
        replace(note, message=f"For {quoted(marker.name)} at {rule}: {note.message}")
        for note in small_proportions_warning(table, inputs.method)
    ]


def _against_chance(inputs: RocInputs, working: Working, found: MarkerResult) -> list[Note]:
    marker, name = working.marker, quoted(found.name)
    area = f"{name} has an AUC of {rounding.with_limits(found.auc, 'index')}"
    if not is_under_chance(found.auc):
        doubt = area_doubt(found.auc) if len(marker.curve.values) > 1 else ""
        return [Note("could_be_chance", f"{area}. {doubt}")] if doubt else []
    other = "high" if marker.lower else "low"
    meaning = f"Its {other} values go with the condition. If that is expected"
    if could_be_chance(found.auc):
        meaning = (
            f"That interval includes 0.5, so this could be chance. If you expect its {other} "
            "values to go with the condition"
        )
    message = (
        f"{area}, which is under 0.5. {meaning}, change its direction; if not, check which label "
        "is positive."
    )
    turned = sorted(inputs.lower_columns ^ {marker.name})
    offer = Offer.of(f"Take {other} values of {name} as positive", lower=turned)
    # The user's own rule sets a direction too, which the button would contradict.
    return [Note("auc_below_half", message, offers=() if working.chosen else (offer,))]


def _best_doubts(inputs: RocInputs, working: Working) -> list[Note]:
    marker, rule = working.marker, working.optimum
    if rule is None or marker.is_yes_no:
        return []
    table, notes = marker.curve.table(rule.index), []
    best = f"The best cut-off for {quoted(marker.name)}, {rule},"
    if doubt := youden_doubt(inputs.measures_of(table).youden):
        message = f"{best} was chosen from these data. {doubt.replace('That', 'Even so, it', 1)}"
        notes.append(Note("could_be_chance", message))
    if is_at_edge(table, inputs.criterion()):
        message = (
            f"{best} lies at the edge of one group's values, where few people decide it. The true "
            "best may lie well beyond it, and beyond any interval for it."
        )
        notes.append(Note("cutoff_at_edge", message))
    if unset := open_side(inputs, working):
        notes.append(Note("cutoff_limit_open", unset))
    return notes


def _few_cases(inputs: RocInputs, found: MarkerResult) -> list[Note]:
    def notes_on(area: Estimate, cases: int, people: int, subject: str) -> list[Note]:
        return few_cases_notes(
            area,
            cases=cases,
            controls=people - cases,
            confidence=inputs.level,
            method=inputs.auc_method,
            subject=subject,
        )

    name = quoted(found.name)
    notes = notes_on(found.auc, found.cases, found.n, f"The AUC of {name}")
    weak = [
        group.name
        for group in found.groups
        if any(each.level == "warning" for each in notes_on(group.auc, group.cases, group.n, ""))
    ]
    if weak:
        message = (
            f"In {some_quoted(weak, MOST_NAMED)}, the AUC of {name} turns on too few people. Its "
            "interval can miss the truth too often. Newcombe's score interval is usually safer."
        )
        notes.append(Note("few_in_subgroup", message, offers=(USE_SCORE,)))
    small = {each.name for each in found.groups if has_few_cases(each.cases, each.n - each.cases)}
    if any(small & {each.first, each.second} for each in found.group_comparisons):
        notes += rough_comparison([f"{name} between subgroups"])
    return notes


def search_notes(workings: Sequence[Working], resamples: int) -> list[Note]:
    remedy = "The bootstrap's correction allows" if resamples else "Nothing here allows"
    message = (
        "The intervals of sensitivity and specificity at a best cut-off treat it as fixed, and so "
        f"miss too often. {remedy} for the search."
    )
    is_searched = any(each.has_searched_best for each in workings)
    return [Note("cutoff_from_data", message, "info")] if is_searched else []


def rough_comparison(pairs: Sequence[str]) -> list[Note]:
    """DeLong's test has no version for small groups, whatever the interval of each AUC."""
    message = (
        f"Too few people decide the difference in AUC for {some(pairs, MOST_NAMED)}. Its interval "
        "and p value are rough."
    )
    return [Note("rough_comparison", message)] if pairs else []


def chosen_notes(inputs: RocInputs, working: Working) -> list[Note]:
    """The notes that come and go with the user's cut-off."""
    marker, rule = working.marker, working.chosen
    if rule is None:
        return []
    notes = [*_undecided_by_limits(marker, [rule]), *_outside(marker, [rule])]
    if marker.is_yes_no:
        return notes
    message = (
        f"At your cut-off for {quoted(marker.name)}, {rule}, {accuracy_at(inputs, working, rule)}. "
        "A cut-off picked after seeing the data flatters itself, and these figures are not "
        "corrected for that. Say in your report when it was chosen."
    )
    if rule != working.optimum:
        notes += _small_counts(inputs, marker, rule)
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
        f"{quoted(marker.name)} has measured values beyond {some(overlapping, MOST_NAMED)}. Each "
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
            f"“{inputs.label(name)}” is {rounding.typed(value)}%. Did you mean "
            f"{rounding.given_percent(value)}?",
        )
        for name in ("min_sensitivity_pct", "min_specificity_pct", "partial_from_pct")
        if (value := getattr(inputs, name)) and value <= 1
    ]
    if unused := sorted(inputs.lower_columns - set(markers)):
        names = some_quoted(unused, MOST_NAMED)
        message = f"A direction was given for {names}, but that is not among the markers in use."
        notes.append(Note("direction_unused", message, "info"))
    return notes


def _undecided_by_limits(marker: Marker, rules: Sequence[Rule]) -> list[Note]:
    return [note for rule in rules for note in marker.undecided_by_limits(rule.cutoff)]
