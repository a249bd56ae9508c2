"""The sentences of `cutoffs`."""

from collections.abc import Sequence

from fourfold.accuracy.cutoff_list import best_sentence
from fourfold.accuracy.names import mention
from fourfold.document import rounding
from fourfold.document.phrases import SOFTWARE, chance, sentences, typed_chance
from fourfold.inputs.fields import fraction
from fourfold.stats.estimate import Estimate
from .inputs import CutoffsInputs
from .result import Cutoff, Direction

DIRECTIONS: dict[Direction | None, str] = {
    "higher": "The rows show that higher values count as positive.",
    "lower": "The rows show that lower values count as positive.",
    None: "",
}


def lead(inputs: CutoffsInputs, best: Sequence[Cutoff]) -> str:
    return sentences(_best(best), _for_the_patient(inputs, best[0]) if len(best) == 1 else "")


def summary(inputs: CutoffsInputs, best: Sequence[Cutoff], area: Estimate) -> str:
    if area.estimate is None:
        return lead(inputs, best)
    return f"{lead(inputs, best)} The area under these points is {rounding.index(area.estimate)}."


def few_points(count: int) -> str:
    points = "one point" if count == 1 else f"{count:,} points"
    return (
        f"This is the area under straight lines through {points}. A whole ROC curve usually bows "
        "above such lines, so few points understate the area."
    )


def paragraph(
    inputs: CutoffsInputs, cutoffs: Sequence[Cutoff], best: Sequence[Cutoff], area: Estimate
) -> str:
    count = "one cut-off" if len(cutoffs) == 1 else f"{len(cutoffs):,} cut-offs"
    condition = mention("for", inputs.condition_name)
    return sentences(
        f"The sensitivity and specificity of {inputs.the_test}{condition} are reported at {count}.",
        _best(best),
        _ratios_and_predictive_values(inputs, best[0]) if best else "",
        _area_for_a_paper(area),
        "Confidence intervals cannot be calculated from percentages alone.",
        SOFTWARE,
    )


def _area_for_a_paper(area: Estimate) -> str:
    if area.estimate is None:
        return ""
    return (
        f"By the trapezoidal rule, the area under these points is {rounding.index(area.estimate)}, "
        "which tends to understate the area under the whole ROC curve."
    )


def _best(best: Sequence[Cutoff]) -> str:
    rules = [each.rule for each in best]
    return best_sentence(rules, [each.measures for each in best])


def _for_the_patient(inputs: CutoffsInputs, best: Cutoff) -> str:
    ppv, npv = best.measures.ppv, best.measures.npv
    if inputs.pretest_pct is None or ppv.estimate is None or npv.estimate is None:
        return ""
    if inputs.pretest_pct in (0, 100):
        return "No result can change a pre-test probability of 0% or 100%."
    return (
        f"From {typed_chance(fraction(inputs.pretest_pct))} before the test, the chance of "
        f"{inputs.the_condition} is then {chance(ppv)} after a positive "
        f"result and {chance(Estimate(1 - npv.estimate))} after a negative one."
    )


def _ratios_and_predictive_values(inputs: CutoffsInputs, best: Cutoff) -> str:
    measures = best.measures
    ratios = (
        f"At {best.rule}, the positive likelihood ratio is "
        f"{rounding.with_limits(measures.lr_positive, 'ratio')} and the negative "
        f"{rounding.with_limits(measures.lr_negative, 'ratio')}."
    )
    if inputs.pretest_pct is None:
        return ratios
    prevalence = rounding.given_percent(fraction(inputs.pretest_pct))
    return (
        f"{ratios} At an assumed prevalence of {prevalence}, "
        f"the positive predictive value is {rounding.with_limits(measures.ppv, 'percent')} and "
        f"the negative {rounding.with_limits(measures.npv, 'percent')}."
    )
