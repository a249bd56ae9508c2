"""The results and methods of `roc`, worded for a paper."""

from collections.abc import Sequence

from fourfold.accuracy.auc_methods import auc_method_text
from fourfold.document import rounding
from fourfold.document.phrases import SOFTWARE, interval_label, listed, p_value, people, sentences
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.tables.patient_ids import REPEATS_IN_A_PAPER
from fourfold.tables.patient_rows import RowCounts
from .cutoff_limits import is_at_edge, limits_text, open_side, ranked_group
from .inputs import RocInputs
from .result import Comparison, MarkerResult, Working
from .wording import MOST_NAMED, accuracy_at, corrected, criterion_text, wrong_way

_PAIRED = (
    "Markers were compared by DeLong's paired test, which is asymptotic, with Wald limits from the "
    "same variance."
)
_OUR_STRETCH = (
    "Each corrected interval was stretched by the optimism, an adjustment that is Fourfold's own."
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
        for each in comparisons[:MOST_NAMED]
        if len(comparisons) <= MOST_NAMED and each.difference.lower is not None
    ]
    return sentences(
        skipped if rows.skipped else f"We analysed {people(rows.read)}.",
        *(_reported_marker(inputs, *pair) for pair in zip(working, markers, strict=True)),
        *compared,
        _methods(inputs, working, markers),
        _PAIRED if compared else "",
        "The p values were not adjusted for their number." if len(compared) > 1 else "",
        REPEATS_IN_A_PAPER if any(each.has_repeats for each in working) else "",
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


def _reported_marker(inputs: RocInputs, working: Working, found: MarkerResult) -> str:
    label, rule = interval_label(inputs.level), working.shown
    who = f"{found.name} ({found.cases:,} with {inputs.the_condition}, {found.controls:,} without)"
    area = (
        f"For {who}, with {found.direction} values taken to suggest {inputs.the_condition}, the "
        "area under the ROC curve (AUC) was "
        f"{rounding.with_limits(found.auc, 'index', label)}."
    )
    area = sentences(area, wrong_way(inputs, found))
    if rule is None:
        return area
    accuracy = accuracy_at(inputs, working, rule, label)
    if working.marker.is_yes_no:
        return f"For {who}, with {rule} as positive, {accuracy}."
    # The limits and the bootstrap describe the best cut-off, and say nothing of the user's.
    if working.chosen or found.cutoff_limits is None:
        return f"{area} At a cut-off of {rule}, {accuracy}."
    if found.bootstrap:
        accuracy += (
            f"; corrected for optimism, they were {listed(corrected(found.bootstrap, label))}"
        )
    is_short = is_at_edge(working.marker.curve.table(rule.index), inputs.criterion())
    return sentences(
        area,
        f"At a cut-off of {rule} ({label} {limits_text(found.cutoff_limits)}), {accuracy}.",
        open_side(inputs, working),
        "Few people lay beyond that cut-off, so its interval may be too narrow."
        if is_short
        else "",
    )


def _methods(inputs: RocInputs, working: Sequence[Working], markers: Sequence[MarkerResult]) -> str:
    graded = [(w, m) for w, m in zip(working, markers, strict=True) if not w.marker.is_yes_no]
    by_method: dict[str | None, list[str]] = {}
    for _, found in graded:
        by_method.setdefault(found.auc.method, []).append(found.name)
    used = [
        auc_method_text(
            method,
            inputs.auc_method,
            f"the AUC of {listed(names)}" if len(by_method) > 1 else "the AUC",
        )
        for method, names in by_method.items()
    ]
    if any(each.shown for each in working):
        used.append(f"the {METHOD_NAMES[inputs.method]} method for proportions")
    set_by_user = [m.name for w, m in graded if w.chosen]
    searched = [m for w, m in graded if w.is_searched]
    return sentences(
        f"Confidence intervals (CI) used {listed(used)}.",
        _set_by_user(set_by_user),
        _search(inputs, searched, "Each other" if set_by_user else "Each") if searched else "",
    )


def _order_statistics(inputs: RocInputs) -> str:
    return (
        f"Its limits were order statistics of those {ranked_group(inputs)}, at the exact "
        "binomial ranks; by Fourfold's own rule they move outwards where ties need it, or to hold "
        "the cut-off."
    )


def _search(inputs: RocInputs, searched: Sequence[MarkerResult], each: str) -> str:
    chosen = f"{each} cut-off was the observed value with {criterion_text(inputs)}"
    counts = [f"{found.bootstrap.resamples:,}" for found in searched if found.bootstrap]
    by_order = _order_statistics(inputs) if inputs.criterion().is_minimum else ""
    if not counts:
        return sentences(f"{chosen} in these data, so its accuracy may be optimistic.", by_order)
    resamples = counts[0] if len(set(counts)) == 1 else listed(counts)
    optimism = (
        f"Harrell's correction for optimism came from the {resamples} stratified bootstrap "
        "resamples that had a useful cut-off."
    )
    if by_order:
        return sentences(f"{chosen}.", by_order, optimism, _OUR_STRETCH)
    limits = (
        "The cut-off's limits were percentiles of those resamples; by Fourfold's own rule, the "
        "more lenient moves out to the next observed value unless that is tied."
    )
    if any(None in (b.lower, b.upper) for found in searched if (b := found.bootstrap)):
        limits += " By another of its rules, one that reaches the edge of the data is left open."
    return sentences(f"{chosen}.", optimism, _OUR_STRETCH, limits)
