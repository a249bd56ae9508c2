"""The sentences about a review's groups."""

from fourfold.document import rounding
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.phrases import (
    interval_label,
    listed,
    p_value,
    paragraphs,
    sentences,
    some_quoted,
)
from fourfold.inputs.errors import quoted
from fourfold.stats.group_model import LikelihoodRatioTest, TestsOfMeans
from . import method_text, wording
from .inputs import MetaInputs
from .result import PROPORTIONS, PooledGroup, ReviewNumbers
from .studies import in_several_groups, study_count

TESTED = {"both": "both measures together", **{name: name for name in PROPORTIONS}}

_MOST_IN_THE_LEAD = 3
_CLEAR = 0.05


def summary(inputs: MetaInputs, review: ReviewNumbers) -> str:
    groups = review.groups
    if len(groups) > _MOST_IN_THE_LEAD:
        found = [f"The studies fall into {len(groups)} groups by {_column(inputs)}."]
    else:
        found = [_in_brief(inputs, each, is_first=each is groups[0]) for each in groups]
    subject = "The groups" if all(each.in_model for each in groups) else "The pooled groups"
    verdict = _verdict(subject, review.group_test) if review.group_test else ""
    return sentences(
        *found, "The groups cannot be compared reliably." if spoiling(review) else verdict
    )


def spoiling(review: ReviewNumbers) -> str:
    """The groups share their variance, so one that disagrees within itself affects them all."""
    names = [each.name for each in review.groups if each.in_model and each.discord.names]
    return (
        f"The disagreement within {some_quoted(names)} widens the limits of every group in the "
        "model, and makes the tests between them unreliable."
        if names
        else ""
    )


def _column(inputs: MetaInputs) -> str:
    return quoted(inputs.group_heading() or "")


def _in_brief(inputs: MetaInputs, group: PooledGroup, *, is_first: bool) -> str:
    opening = f"In {quoted(group.name)} ({wording.counted(study_count(group))}),"
    if group.discord.names:
        return f"{opening} the studies should not be pooled."
    label = interval_label(inputs.level) if is_first else ""
    pooled = "" if group.model == "single" else "pooled "
    found = [
        f"the limits of {name} are {TOO_WIDE}"
        if says_nothing(measure, "percent")
        else f"{pooled * (name == PROPORTIONS[0])}{name} is "
        + rounding.with_limits(measure, "percent", label)
        for name in PROPORTIONS
        for measure in [getattr(group.pooled, name)]
    ]
    return f"{opening} {listed(found)}."


def _verdict(subject: str, tests: TestsOfMeans) -> str:
    clear, unclear = list[str](), list[str]()
    for name in PROPORTIONS:
        if (p := getattr(tests, name).p_value) is not None:
            (clear if p < _CLEAR else unclear).append(f"{name} ({p_value(p)})")
    both = tests.both.p_value
    if not clear and both is not None and both < _CLEAR:
        return (
            f"{subject} differ in both measures together ({p_value(both)}), though not clearly "
            f"in {listed(unclear, 'or')} alone."
        )
    if clear:
        rest = f", but not clearly in {unclear[0]}" if unclear else ""
        return f"{subject} differ in {listed(clear)}{rest}."
    return f"{subject} show no clear difference in {listed(unclear, 'or')}." if unclear else ""


def findings(inputs: MetaInputs, review: ReviewNumbers) -> str:
    """For a paper."""
    modelled = [each for each in review.groups if each.in_model]
    fullest = max(modelled, key=lambda each: each.model == "bivariate", default=None)
    shared = wording.variation(fullest) if fullest else ""
    each_group = [
        f"Group {quoted(each.name)}: "
        + wording.findings(inputs, each, with_variation=not each.in_model)
        for each in review.groups
    ]
    between = sentences(
        tests_in_words(review, "Likelihood-ratio tests of a difference between the groups"),
        *(_difference(inputs, each) for each in review.groups),
        spoiling(review),
        shared and f"Within the groups: {shared}",
        f"All groups as one: {wording.finding(inputs, review, 'had', 'were')}"
        if review.pools_as_one
        else "",
    )
    first = f"The studies were grouped by {_column(inputs)}. {each_group[0]}"
    return paragraphs(first, *each_group[1:], between)


def tests_in_words(review: ReviewNumbers, subject: str) -> str:
    def one(test: LikelihoodRatioTest) -> str:
        statistic = rounding.fixed(test.statistic or 0, 2)
        return f"χ²({test.degrees_of_freedom}) = {statistic}, {p_value(test.p_value)},"

    found = [
        f"{one(test)} for {words}"
        for key, words in TESTED.items()
        if review.group_test and (test := getattr(review.group_test, key)).p_value is not None
    ]
    return f"{subject} gave {'; '.join(found)}." if found else ""


def _difference(inputs: MetaInputs, group: PooledGroup) -> str:
    if not (difference := group.difference):
        return ""
    found = [
        f"{rounding.with_limits(gap, 'points', interval_label(inputs.level))} in {name}"
        for name in PROPORTIONS
        if (gap := getattr(difference, name)).estimate is not None
    ]
    subject = f"{quoted(group.name)} minus {quoted(difference.against)}"
    return f"In percentage points, {subject} was {listed(found)}." if found else ""


def methods(inputs: MetaInputs, review: ReviewNumbers) -> list[str]:
    modelled = [each for each in review.groups if each.in_model]
    apart = [
        sentences(
            f"{quoted(name)} was taken on its own, and not compared."
            if name
            else "The groups were also pooled as one.",
            *(method_text.of_the_model(inputs, part) if part.model != "single" else ()),
        )
        for name, part in review.parts()
        if all(part is not each for each in modelled)
    ]
    limits = [
        text for _, part in review.parts() for text in method_text.of_the_limits(inputs, part)
    ]
    return [*(_joint_model(inputs, modelled) if modelled else []), *apart, *dict.fromkeys(limits)]


def _joint_model(inputs: MetaInputs, groups: list[PooledGroup]) -> list[str]:
    fitted = [name for name in PROPORTIONS if any(each.fit.both[name].logit for each in groups)]
    shared = in_several_groups([study for each in groups for study in each.studies])
    summed = [
        f"{name} in {some_quoted(names)}"
        for name in PROPORTIONS
        if (names := [each.name for each in groups if each.fit.both[name].basis == "summed"])
    ]
    model = (
        "one bivariate binomial-normal model, with a pair of means for each group and a shared "
        "covariance"
        if fitted[1:]
        else f"one binomial-normal model of {listed(fitted)}, with a mean for each group and a "
        "shared variance"
    )
    fullest = max(groups, key=lambda each: sum(bool(f.logit) for f in each.fit.both.values()))
    return [
        f"The groups were pooled in {model}.",
        "A study in several groups had one set of random effects." if shared else "",
        f"At 0% or 100% in every study, the counts were added for {listed(summed)}."
        if summed
        else "",
        method_text.fitting(inputs, fullest),
        "Standard errors allowed for the number of separate groups, by a rule of Fourfold's own."
        if inputs.pooled_method == "t"
        else "",
        "Each test compared the full model with one in which the groups shared those means.",
        "Differences have limits by the delta method.",
    ]
