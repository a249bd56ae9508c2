"""The sentences of `levels`."""

from collections.abc import Sequence

from fourfold.accuracy.cutoff_list import best_sentence
from fourfold.accuracy.readings import bands
from fourfold.document import rounding
from fourfold.document.phrases import (
    SOFTWARE,
    chance,
    interval_label,
    listed,
    people,
    sentences,
    typed_chance,
)
from fourfold.inputs.fields import fraction
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from .inputs import LevelsInputs
from .result import Level, LevelCutoff

_MOST_LEVELS_IN_PROSE = 8


def rule(cutoff: LevelCutoff) -> str:
    """In words, since a level's own name may hold a sign such as < or ≥."""
    return f"“{cutoff.cutoff}” or beyond"


def evidence(lr: Estimate) -> str:
    if lr.estimate is None:
        return ""
    if lr.estimate == 1:
        return "None"
    side, scale = ("For", "lr_positive") if lr.estimate > 1 else ("Against", "lr_negative")
    return f"{side}: {bands(scale, lr, wrong_way='none')}"


def lead(inputs: LevelsInputs, levels: Sequence[Level]) -> str:
    """Say what the two most telling levels do."""
    known = [level for level in levels if level.lr.estimate is not None]
    low, high = (pick(known, key=lambda level: level.lr.estimate or 0) for pick in (min, max))
    condition = inputs.the_condition
    if low.lr.estimate == high.lr.estimate:
        return f"No level changes the chance of {condition}: every likelihood ratio is 1."
    if inputs.pretest_pct is not None and low.posttest and high.posttest:
        return (
            f"From {typed_chance(fraction(inputs.pretest_pct))} before the test, the chance of "
            f"{condition} is {chance(low.posttest)} after “{low.level}” and "
            f"{chance(high.posttest)} after “{high.level}”."
        )
    return (
        f"“{high.level}” multiplies the odds of {condition} by {_multiple(high.lr)}, "
        f"and “{low.level}” by {_multiple(low.lr)}."
    )


def summary(
    inputs: LevelsInputs, levels: Sequence[Level], best: Sequence[LevelCutoff], area: Estimate
) -> str:
    return sentences(lead(inputs, levels), _area(inputs, area), best_cutoff(best))


def best_cutoff(best: Sequence[LevelCutoff], label: str = "", verb: str = "is") -> str:
    return best_sentence(
        [rule(each) for each in best], [each.measures for each in best], label, verb
    )


def paragraph(
    inputs: LevelsInputs, levels: Sequence[Level], best: Sequence[LevelCutoff], area: Estimate
) -> str:
    label, condition = interval_label(inputs.level), inputs.the_condition
    cases, controls = sum(each.cases for each in levels), sum(each.controls for each in levels)
    known = [level for level in levels if level.lr.estimate is not None]
    ratios = [
        f"{rounding.with_limits(each.lr, 'ratio', label)} for “{each.level}”" for each in known
    ]
    return sentences(
        f"Results of {inputs.the_test} were graded in {len(levels):,} levels, "
        f"in {people(cases)} with {condition} and {controls:,} without.",
        f"The likelihood ratio was {listed(ratios)}."
        if len(known) <= _MOST_LEVELS_IN_PROSE
        else "",
        _area(inputs, area, "was"),
        best_cutoff(best, label, "was"),
        "A cut-off chosen from the same data tends to do less well in new patients."
        if best
        else "",
        methods(inputs, levels, area),
        SOFTWARE,
    )


def methods(inputs: LevelsInputs, levels: Sequence[Level], area: Estimate) -> str:
    for_ratios = sorted({level.lr.method for level in levels if level.lr.method})
    named = {
        "proportions": METHOD_NAMES[inputs.method],
        "likelihood ratios": listed(for_ratios),
        "the area": METHOD_NAMES.get(area.method or ""),
    }
    parts = "; ".join(f"{method} for {what}" for what, method in named.items() if method)
    return f"Intervals are {rounding.given_percent(inputs.level)} confidence intervals ({parts})."


def _area(inputs: LevelsInputs, area: Estimate, verb: str = "is") -> str:
    shown = rounding.with_limits(area, "index", interval_label(inputs.level))
    return f"The area under the ROC curve {verb} {shown}."


def _multiple(lr: Estimate) -> str:
    """No finite study shows a ratio of 0 or infinity, so there the limit leads."""
    if lr.estimate == 0 and lr.upper is not None:
        return f"at most {rounding.ratio(lr.upper)}"
    if lr.estimate == float("inf") and lr.lower is not None:
        return f"at least {rounding.ratio(lr.lower)}"
    return rounding.with_limits(lr, "ratio")
