"""The sentences of `meta`."""

from fourfold.document import rounding
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.phrases import (
    capitalised,
    interval_label,
    listed,
    people,
    sample,
    sentences,
)
from fourfold.stats.estimate import Estimate
from fourfold.stats.pooling import Basis
from . import discord
from .inputs import MetaInputs
from .result import PROPORTIONS, RATIO_NAMES, MetaNumbers, PooledStudies
from .studies import distinct_studies, study_count

BASIS_NAMES: dict[Basis, str] = {
    "bivariate": "Bivariate model",
    "univariate": "Univariate model",
    "summed": "Counts added",
    "single": "One study",
    "no_data": "Not pooled",
    "all_or_none": "Not pooled",
    "failed": "Not pooled",
}


def span(measure: Estimate) -> str:
    if says_nothing(measure, "percent"):
        return TOO_WIDE
    return " to ".join(rounding.show(each, "percent") for each in (measure.lower, measure.upper))


def too_wide(measures: object) -> list[str]:
    """Of sensitivity and specificity, those whose limits say nothing."""
    return [name for name in PROPORTIONS if says_nothing(getattr(measures, name), "percent")]


def summary(inputs: MetaInputs, result: PooledStudies) -> str:
    return sentences(
        discord.verdict(result),
        finding(inputs, result, "has", "are"),
        discord.outliers(result),
        in_a_new_study(inputs, result),
    )


def counted(studies: int) -> str:
    return f"{studies:,} {'study' if studies == 1 else 'studies'}"


def studies_in_brief(inputs: MetaInputs, result: PooledStudies) -> str:
    tables = [each.table for each in result.studies]
    if shared := len(tables) - distinct_studies(result.studies):
        # The rows may be of the same people, who must not be added up.
        return f"{len(tables):,} results from {counted(len(tables) - shared)}."
    who = sample(sum(t.total for t in tables), sum(t.cases for t in tables), inputs.the_condition)
    return f"{counted(len(tables))}: {who}"


def figure_warning(result: PooledStudies) -> str:
    """A figure goes into a paper without the notes."""
    if result.discord.names:
        return f"{discord.SHOULD_NOT_POOL}."
    is_empty = result.model != "single" and too_wide(result.pooled)
    return f"The pooled limits are {TOO_WIDE}." if is_empty else ""


def in_a_new_study(inputs: MetaInputs, result: PooledStudies) -> str:
    """Studies that should not be pooled give no ground to expect anything."""
    if result.discord.names:
        return ""
    ranges, level = _predicted(result), rounding.given_percent(inputs.level)
    return sentences(
        ranges and f"In a new study, expect a true {ranges} ({level} prediction limits).",
        _no_prediction(inputs, result, "are"),
    )


def findings(inputs: MetaInputs, result: PooledStudies, *, with_variation: bool = True) -> str:
    """For a paper."""
    ranges = _predicted(result)
    return sentences(
        discord.verdict(result),
        finding(inputs, result, "had", "were"),
        _ratios(inputs, result),
        discord.outliers(result),
        variation(result) if with_variation else "",
        ranges
        and f"The {rounding.given_percent(inputs.level)} prediction limits for a new study were "
        f"a {ranges}.",
        _no_prediction(inputs, result, "were"),
    )


def influence(result: MetaNumbers) -> str:
    """Say how far leaving out one study moves each pooled value that means anything."""
    rows, ranges, lost = result.leave_one_out or [], [], []
    for name in PROPORTIONS:
        if getattr(result.pooled, name).estimate is None or name in too_wide(result.pooled):
            continue
        values = [value for row in rows if (value := getattr(row, name).estimate) is not None]
        if len(values) < len(rows):
            lost.append(name)
        elif values:
            low, high = rounding.percent(min(values)), rounding.percent(max(values))
            ranges.append(f"{name} " + (f"at {low}" if low == high else f"from {low} to {high}"))
    which = "any one study"
    if len(rows) < len(result.studies):
        which = f"any one of the {len(rows)} studies that pull hardest on the result"
    return sentences(
        f"Leaving out {which} puts the pooled {listed(ranges)}." if ranges else "",
        f"Leaving out one study can leave no pooled {listed(lost, 'or')}." if lost else "",
    )


def finding(inputs: MetaInputs, result: PooledStudies, has: str, are: str) -> str:
    """A figure whose limits say nothing is not quoted, since it would be remembered."""
    count, single = study_count(result), result.model == "single"
    cases = sum(each.table.cases for each in result.studies)
    total = sum(each.table.total for each in result.studies)
    label, pooled = interval_label(inputs.level), "" if single else "pooled "
    empty = too_wide(result.pooled)
    found = [
        f"no {pooled}{name} that can be estimated"
        if measure.estimate is None
        else f"a {pooled}{name} of {rounding.with_limits(measure, 'percent', label)}"
        for name in PROPORTIONS
        if name not in empty
        for measure in [getattr(result.pooled, name)]
    ]
    opening = (
        f"{'In one study' if single else f'Across {counted(count)}'} ({people(total)}, "
        f"{cases:,} with {inputs.the_condition}),"
    )
    wide = f"{rounding.given_percent(inputs.level)} limits of the {pooled}{listed(empty)}"
    if not found:
        return f"{opening} the {wide} of {inputs.the_test} {are} {TOO_WIDE}."
    return sentences(
        f"{opening} {inputs.the_test} {has} {listed(found)}.",
        f"The {wide} {are} {TOO_WIDE}." if empty else "",
    )


def _ratios(inputs: MetaInputs, result: PooledStudies) -> str:
    label, found, empty = interval_label(inputs.level), [], []
    for key, name in RATIO_NAMES.items():
        if says_nothing(measure := getattr(result.pooled, key), "ratio"):
            empty.append(f"the {name}")
        elif measure.estimate is not None:
            found.append(f"the {name} was {rounding.with_limits(measure, 'ratio', label)}")
    return sentences(
        f"{capitalised(listed(found))}." if found else "",
        f"The limits of {listed(empty)} were {TOO_WIDE}." if empty else "",
    )


def _predicted(result: PooledStudies) -> str:
    return " and a ".join(
        f"{name} of {span(measure)}"
        for name in PROPORTIONS
        if name not in too_wide(result.prediction)
        and (measure := getattr(result.prediction, name)).lower is not None
    )


def _no_prediction(inputs: MetaInputs, result: PooledStudies, are: str) -> str:
    names, level = listed(too_wide(result.prediction)), rounding.given_percent(inputs.level)
    return names and f"The {level} prediction limits of {names} {are} {TOO_WIDE}."


def variation(result: PooledStudies) -> str:
    variances = [
        f"{rounding.ratio(fit.logit.variance)} for {name}"
        for name, fit in result.fit.both.items()
        if fit.logit
    ]
    if not variances:
        return ""
    text = f"The between-study variance of the logit was {listed(variances)}"
    if (correlation := result.heterogeneity.correlation) is not None:
        text += f", with a correlation of {rounding.index(correlation)}"
        text += " (on the boundary, so poorly determined)" if abs(correlation) == 1 else ""
    return f"{text}."
