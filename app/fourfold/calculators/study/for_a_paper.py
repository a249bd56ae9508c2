"""The paragraph of results and methods."""

from collections.abc import Sequence

from fourfold.accuracy import methods_used
from fourfold.accuracy.designs import main_measures_for, names_for
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import with_telling_limits
from fourfold.document.phrases import (
    SOFTWARE,
    interval_label,
    listed,
    p_value,
    sentences,
)
from fourfold.inputs.errors import quoted
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_ids import REPEATS_IN_A_PAPER, has_repeats
from . import wording
from .inputs import StudyInputs
from .result import RATES, PairedTests, StudiedTest, StudyNumbers

# With more pairs, only the clear differences are written out.
_MOST_PAIRS = 3
_OBUCHOWSKI = (
    "Differences have Tango's score interval, adapted to clusters by Fourfold, and p values from "
    "Obuchowski's test."
)
_CLUSTERED = (
    "Confidence intervals (CI) allowed for clustering within patients: Wilson's interval was "
    "taken at the effective sample size given by the ratio estimator's variance, with a t "
    "correction, and never above the number of results."
)
_ALSO_CLUSTERED = {
    "cluster-mover-r": "Likelihood ratios took their limits by MOVER-R, adapted by Fourfold.",
    "cluster-adjusted-wald": "Kappa has an adjusted Wald interval, adapted by Fourfold.",
}


def paragraph(inputs: StudyInputs, result: StudyNumbers, notes: Sequence[Note]) -> str:
    searched = wording.chosen_from_data(result.tests)
    return sentences(
        _participants(inputs, result),
        *(_test(inputs, result, test) for test in result.tests),
        searched and f"{searched}, with no correction for optimism.",
        _comparisons(inputs, result),
        *(_subgroups(inputs, test) for test in result.tests),
        _interval_methods(inputs, result),
        _comparison_methods(inputs, result),
        _subgroup_methods(result),
        REPEATS_IN_A_PAPER if has_repeats(notes) else "",
        SOFTWARE,
    )


def _participants(inputs: StudyInputs, result: StudyNumbers) -> str:
    cases, controls = wording.group_sizes(result)
    total, read = cases + controls, result.rows.read
    excluded = [each for each in result.labels if each.role == "exclude"]
    lacking = read - total - sum(each.count for each in excluded)
    standard = "comparator" if inputs.design == "agreement" else "reference standard"
    reasons = [f"{lacking:,} with no {standard} result"] if lacking else []
    reasons += [f"{each.count:,} classed by it as {quoted(each.name)}" for each in excluded]
    if not lacking and reasons:
        reasons[0] = reasons[0].replace("by it", f"by the {standard}", 1)
    patients = (
        "," if result.patients is None else f" from {result.patients:,} patients. Of the results,"
    )
    verb = "" if result.patients is None else " were"
    share = "" if inputs.design == "case-control" else f" ({rounding.percent(cases / total)})"
    return sentences(
        f"Of {wording.counted(result, read)}, we left out {listed(reasons)}." if reasons else "",
        f"We analysed {wording.counted(result, total)}{patients} {cases:,}{share}{verb} with "
        f"{inputs.condition} and {controls:,} without.",
        "The design was case-control, so predictive values were not estimated."
        if inputs.design == "case-control"
        else "",
    )


def _quoted_measures(inputs: StudyInputs, test: StudiedTest) -> list[tuple[str, Estimate]]:
    keys = main_measures_for(inputs.design, test.measures)
    every = [(key, getattr(test.measures, key)) for key in keys]
    return [(key, measure) for key, measure in every if measure.estimate is not None]


def _test(inputs: StudyInputs, result: StudyNumbers, test: StudiedTest) -> str:
    names, fractions = names_for(inputs.design), test.table.proportions()
    figures = []
    for at, (key, measure) in enumerate(_quoted_measures(inputs, test)):
        level = "" if at else interval_label(inputs.level)
        text = with_telling_limits(measure, names[key].kind, level)
        if key in RATES:
            counts = "{:,}/{:,}".format(*fractions[key])
            text = f"{text[:-1]}; {counts})" if text.endswith(")") else f"{text} ({counts})"
        figures.append(f"{wording.measure_name(inputs, key)} {'' if at else 'was '}{text}")
    gaps = [f"missing in {test.missing:,}"] if test.missing else []
    gaps += [f"indeterminate in {test.unclear:,}"] if test.unclear else []
    worst = ""
    if test.indeterminate:
        rates = [
            f"{wording.measure_name(inputs, key)} of {rounding.with_limits(measure, 'percent')}"
            for key in RATES
            if (measure := getattr(test.indeterminate.as_errors, key)).estimate is not None
        ]
        worst = f"Counting indeterminate results as errors gave a {' and a '.join(rates)}."
    rule = test.rest_of_rule and f" ({test.rest_of_rule})"
    return sentences(
        f"For {test.label}{rule}, {listed(figures)}.",
        f"Of the {sum(wording.group_sizes(result)):,} analysed, it was {listed(gaps)}, which left "
        f"{test.table.total:,}."
        if gaps
        else "",
        worst,
    )


def _pair(inputs: StudyInputs, result: StudyNumbers, pair: PairedTests, keys: list[str]) -> str:
    parts = [
        f"in {wording.measure_name(inputs, key)} {'' if at else 'was '}"
        + wording.difference(inputs, getattr(pair, key))
        for at, key in enumerate(keys)
    ]
    return (
        f"Where {result.label_of(pair.first)} and {result.label_of(pair.second)} were both clear "
        f"({pair.first.table.cases:,} with {inputs.condition}, {pair.first.table.controls:,} "
        "without), the difference (first minus second) "
        f"{', and '.join(parts)}."
    )


def _comparisons(inputs: StudyInputs, result: StudyNumbers) -> str:
    in_full = len(result.comparisons) <= _MOST_PAIRS
    wanted = {"different", "borderline", "unsettled"} if in_full else {"different"}
    found = [each for each in wording.findings(inputs, result) if each[2] in wanted]
    said = [
        _pair(inputs, result, pair, keys)
        for pair in result.comparisons
        if (keys := [key for each, key, _ in found if each is pair])
    ]
    if in_full:
        return sentences(*said)
    tested = [pair for pair in result.comparisons if pair.n]
    if not tested:
        return "No one had clear results of two tests, so they were not compared."
    return sentences(
        f"We compared {len(tested)} of the {len(result.comparisons)} pairs of tests."
        if len(tested) < len(result.comparisons)
        else f"We compared all {len(tested)} pairs of tests.",
        *said,
        f"No {'other ' if said else ''}difference was clear after adjustment.",
    )


def group_p_value(test: StudiedTest, key: str) -> float | None:
    """Two subgroups have their difference's own, which is exact where it can be."""
    if test.group_difference:
        exact: float | None = getattr(test.group_difference, key).exact_p_value
        if exact is not None:
            return exact
    found = test.group_test and getattr(test.group_test, key)
    return found.p_value if found else None


def _subgroups(inputs: StudyInputs, test: StudiedTest) -> str:
    parts = []
    for key in RATES:
        if (p := group_p_value(test, key)) is not None:
            values = [
                f"{rounding.percent(value)} in {group.name}"
                for group in test.groups
                if (value := getattr(group.measures, key).estimate) is not None
            ]
            parts.append(f"{wording.measure_name(inputs, key)} was {listed(values)} ({p_value(p)})")
    ungrouped = test.table.total - sum(group.table.total for group in test.groups)
    by = f"by {inputs.group}" + (f" (missing in {ungrouped:,})" if ungrouped else "")
    return f"For {test.label} {by}, {', and '.join(parts)}." if parts else ""


def _interval_methods(inputs: StudyInputs, result: StudyNumbers) -> str:
    measures = [pair for test in result.tests for pair in _quoted_measures(inputs, test)]
    if result.patients is None:
        return sentences(
            f"Confidence intervals (CI) used {methods_used.for_measures(measures)}.",
            methods_used.our_adjustment(measures),
        )
    codes = {each.method for _, each in measures}
    return sentences(_CLUSTERED, *(text for code, text in _ALSO_CLUSTERED.items() if code in codes))


def _comparison_methods(inputs: StudyInputs, result: StudyNumbers) -> str:
    contrasts = {key: [getattr(pair, key) for pair in result.comparisons] for key in RATES}
    compared = [
        wording.measure_name(inputs, key)
        for key in RATES
        if any(each.p_value is not None for each in contrasts[key])
    ]
    if not compared:
        return ""
    return sentences(
        "Differences have Tango's score interval, and p values from the exact McNemar test."
        if result.patients is None
        else _OBUCHOWSKI,
        f"P values are two-sided; adjusted ones used Holm's method over {listed(compared)} in "
        "every pair."
        if len(result.comparisons) > 1
        else "P values are two-sided, and not adjusted.",
    )


def _subgroup_methods(result: StudyNumbers) -> str:
    if all(group_p_value(test, key) is None for test in result.tests for key in RATES):
        return ""
    return (
        f"Subgroups were compared by {group_method(result)}, with no adjustment for their number."
    )


def group_method(result: StudyNumbers) -> str:
    if result.patients is not None:
        return "Rao and Scott's chi-squared test for clusters, adapted by Fourfold"
    is_exact = any(test.group_difference for test in result.tests)
    return "Fisher's exact test" if is_exact else "Pearson's chi-squared test"
