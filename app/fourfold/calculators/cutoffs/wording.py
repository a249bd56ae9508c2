"""The sentences of `cutoffs`."""

from collections.abc import Sequence

from fourfold.accuracy.cutoff_list import best_doubts, best_sentence, for_ratios
from fourfold.accuracy.names import mention
from fourfold.accuracy.one_patient import after_test
from fourfold.document import rounding
from fourfold.document.empty_limits import with_telling_limits
from fourfold.document.phrases import (
    SOFTWARE,
    chance,
    interval_label,
    sentences,
    typed_chance,
)
from fourfold.inputs.fields import fraction
from fourfold.stats.estimate import Estimate
from .inputs import CutoffsInputs
from .result import Cutoff, Direction

DIRECTIONS: dict[Direction | None, str] = {
    "higher": "The rows show that higher values count as positive.",
    "lower": "The rows show that lower values count as positive.",
    None: "",
}
_SOURCES = {"wilson": "by the Wilson score method", "published": "as published"}


def lead(inputs: CutoffsInputs, cutoffs: Sequence[Cutoff], best: Sequence[Cutoff]) -> str:
    after = _for_the_patient(inputs, best[0]) if len(best) == 1 else ""
    others = {each.rule: each.measures for each in cutoffs if each not in best}
    doubts = best_doubts(best[0].measures, others) if best else ""
    return sentences(_best(inputs, best), after, doubts)


def summary(
    inputs: CutoffsInputs, cutoffs: Sequence[Cutoff], best: Sequence[Cutoff], area: Estimate
) -> str:
    opening = lead(inputs, cutoffs, best)
    if area.estimate is None:
        return opening
    return f"{opening} The area under these points is {rounding.index(area.estimate)}."


def interval_key(cutoffs: Sequence[Cutoff]) -> str:
    has_limits = any(each.measures.sensitivity.method for each in cutoffs)
    return "In brackets: 95% confidence intervals." if has_limits else ""


def few_points(count: int) -> str:
    points = "one point" if count == 1 else f"{count:,} points"
    return (
        f"This is the area under straight lines through {points}. A whole ROC curve usually bows "
        "above such lines, so few points tend to understate the area."
    )


def paragraph(
    inputs: CutoffsInputs, cutoffs: Sequence[Cutoff], best: Sequence[Cutoff], area: Estimate
) -> str:
    count = "one cut-off" if len(cutoffs) == 1 else f"{len(cutoffs):,} cut-offs"
    condition = mention("for", inputs.condition_name)
    return sentences(
        f"The sensitivity and specificity of {inputs.the_test}{condition} are reported at {count}.",
        _best(inputs, best),
        _ratios_and_predictive_values(inputs, best[0]) if best else "",
        _area_for_a_paper(area),
        _methods(inputs, cutoffs, best),
        SOFTWARE,
    )


def _area_for_a_paper(area: Estimate) -> str:
    if area.estimate is None:
        return ""
    return (
        f"By the trapezoidal rule, the area under these points is {rounding.index(area.estimate)}, "
        "which tends to understate the area under the whole ROC curve."
    )


def _methods(inputs: CutoffsInputs, cutoffs: Sequence[Cutoff], best: Sequence[Cutoff]) -> str:
    """Name only what the paragraph quotes: two cut-offs at most, and the first one's ratios."""
    quoted = [each.measures for each in best[: 2 if len(best) == 2 else 1]]
    rates = dict.fromkeys(_SOURCES[m.sensitivity.method] for m in quoted if m.sensitivity.method)
    if not rates:
        is_bare = best or not interval_key(cutoffs)
        return (
            "Confidence intervals cannot be calculated from percentages alone." if is_bare else ""
        )
    ratios = for_ratios([quoted[0].lr_positive, quoted[0].lr_negative])
    is_carried = ratios and quoted[0].ppv.lower is not None and inputs.pretest_pct is not None
    return sentences(
        f"The confidence intervals (CI) of sensitivity and specificity are {' or '.join(rates)}.",
        f"Those of the likelihood ratios are by {ratios}." if ratios else "",
        "The ratios' limits were carried to the predictive values by Bayes' theorem, with the "
        "prevalence taken as known."
        if is_carried
        else "",
        "None allows for the choice of the cut-off.",
    )


def _best(inputs: CutoffsInputs, best: Sequence[Cutoff]) -> str:
    rules = [each.rule for each in best]
    return best_sentence(rules, [each.measures for each in best], interval_label(inputs.level))


def _for_the_patient(inputs: CutoffsInputs, best: Cutoff) -> str:
    ppv, npv = best.measures.ppv, best.measures.npv
    if inputs.pretest_pct is None or ppv.estimate is None or npv.estimate is None:
        return ""
    if inputs.pretest_pct in (0, 100):
        return "No result can change a pre-test probability of 0% or 100%."
    after_negative = after_test(best.measures, fraction(inputs.pretest_pct)).after_negative
    return (
        f"From {typed_chance(fraction(inputs.pretest_pct))} before the test, the chance of "
        f"{inputs.the_condition} is then {chance(ppv)} after a positive "
        f"result and {chance(after_negative)} after a negative one."
    )


def _ratios_and_predictive_values(inputs: CutoffsInputs, best: Cutoff) -> str:
    measures = best.measures
    ratios = (
        f"At {best.rule}, the positive likelihood ratio is "
        f"{with_telling_limits(measures.lr_positive, 'ratio')} and the negative "
        f"{with_telling_limits(measures.lr_negative, 'ratio')}."
    )
    if inputs.pretest_pct is None:
        return ratios
    prevalence = rounding.given_percent(fraction(inputs.pretest_pct))
    return (
        f"{ratios} At an assumed prevalence of {prevalence}, "
        f"the positive predictive value is {with_telling_limits(measures.ppv, 'percent')} and "
        f"the negative {with_telling_limits(measures.npv, 'percent')}."
    )
