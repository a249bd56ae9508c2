"""The sentences of `levels`."""

from collections.abc import Sequence

from fourfold.accuracy.against_chance import area_doubt
from fourfold.accuracy.auc_methods import auc_method_text
from fourfold.accuracy.cutoff_list import best_doubts, best_sentence, for_ratios
from fourfold.accuracy.readings import as_printed, band, bands, reaches
from fourfold.document import rounding
from fourfold.document.empty_limits import says_nothing, with_telling_limits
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
    if says_nothing(lr, "ratio"):
        return "Unknown"
    either_way = "; could point either way" if reaches(lr, 1, "ratio") else ""
    if as_printed(lr.estimate, "ratio") == 1:
        return f"None{either_way}"
    side, scale = ("For", "lr_positive") if lr.estimate > 1 else ("Against", "lr_negative")
    return f"{side}: {band(scale, lr.estimate) + either_way if either_way else bands(scale, lr)}"


def most_telling(levels: Sequence[Level]) -> list[Level]:
    """The level with the lowest likelihood ratio, and that with the highest."""
    known = [level for level in levels if level.lr.estimate is not None]
    return [pick(known, key=lambda level: level.lr.estimate or 0) for pick in (min, max)]


def lead(inputs: LevelsInputs, levels: Sequence[Level]) -> str:
    """Say what the two most telling levels do."""
    low, high = most_telling(levels)
    if {as_printed(each.lr.estimate or 0, "ratio") for each in (low, high)} == {1}:
        return (
            f"In these data no level changes the chance of {inputs.the_condition}: every "
            "likelihood ratio is 1.00."
        )
    if inputs.pretest_pct in (0, 100):
        return "No result can change a pre-test probability of 0% or 100%."
    unsure = [f"“{each.level}”" for each in (low, high) if reaches(each.lr, 1, "ratio")]
    doubt = f"The interval allows that {listed(unsure, 'or')} makes no difference."
    return sentences(_extremes(inputs, low, high), doubt if unsure else "")


def _extremes(inputs: LevelsInputs, low: Level, high: Level) -> str:
    condition = inputs.the_condition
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
    inputs: LevelsInputs,
    levels: Sequence[Level],
    cutoffs: Sequence[LevelCutoff],
    best: Sequence[LevelCutoff],
    area: Estimate,
) -> str:
    return sentences(
        lead(inputs, levels), _area(inputs, area), area_doubt(area), advice(inputs, cutoffs, best)
    )


def advice(
    inputs: LevelsInputs, cutoffs: Sequence[LevelCutoff], best: Sequence[LevelCutoff]
) -> str:
    tied = {each.cutoff for each in best}
    others = {rule(each): each.measures for each in cutoffs if each.cutoff not in tied}
    return sentences(_best(inputs, best), best_doubts(best[0].measures, others) if best else "")


def _best(inputs: LevelsInputs, best: Sequence[LevelCutoff], verb: str = "is") -> str:
    return best_sentence(
        [rule(each) for each in best],
        [each.measures for each in best],
        interval_label(inputs.level),
        verb,
    )


def paragraph(
    inputs: LevelsInputs, levels: Sequence[Level], best: Sequence[LevelCutoff], area: Estimate
) -> str:
    label, condition = interval_label(inputs.level), inputs.the_condition
    cases, controls = sum(each.cases for each in levels), sum(each.controls for each in levels)
    known = [level for level in levels if level.lr.estimate is not None]
    ratios = [
        f"{with_telling_limits(each.lr, 'ratio', label)} for “{each.level}”" for each in known
    ]
    return sentences(
        f"Results of {inputs.the_test} were graded in {len(levels):,} levels, "
        f"in {people(cases)} with {condition} and {controls:,} without.",
        f"The likelihood ratio was {listed(ratios)}."
        if len(known) <= _MOST_LEVELS_IN_PROSE
        else "",
        _area(inputs, area, "was"),
        _best(inputs, best, "was"),
        "A cut-off chosen from the same data tends to do less well in new patients."
        if best
        else "",
        methods(inputs, levels, area),
        SOFTWARE,
    )


def methods(inputs: LevelsInputs, levels: Sequence[Level], area: Estimate) -> str:
    ratios = for_ratios(level.lr for level in levels)
    used = [
        f"the {METHOD_NAMES[inputs.method]} method for proportions",
        *([f"{ratios} for likelihood ratios"] if ratios else []),
        auc_method_text(area.method, inputs.auc_method, "the area"),
    ]
    return f"The {rounding.given_percent(inputs.level)} confidence intervals used {listed(used)}."


def _area(inputs: LevelsInputs, area: Estimate, verb: str = "is") -> str:
    shown = rounding.with_limits(area, "index", interval_label(inputs.level))
    return f"The area under the ROC curve {verb} {shown}."


def _multiple(lr: Estimate) -> str:
    """No finite study shows a ratio of 0 or infinity, so there the limit leads."""
    if lr.estimate == 0 and lr.upper is not None:
        return f"at most {rounding.ratio(lr.upper)}"
    if lr.estimate == float("inf") and lr.lower is not None:
        return f"at least {rounding.ratio(lr.lower)}"
    return with_telling_limits(lr, "ratio")
