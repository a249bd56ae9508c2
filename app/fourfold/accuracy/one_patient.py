"""One patient's probability before and after a test."""

import math
from dataclasses import dataclass, replace

from fourfold.accuracy.measure_names import estimate_row
from fourfold.accuracy.names import opening
from fourfold.accuracy.two_by_two import accuracy_warnings
from fourfold.accuracy.ways import WAY_FIELDS, GivenTest, WithTest
from fourfold.document import rounding
from fourfold.document.blocks import EstimateRow, Note
from fourfold.document.phrases import chance, people, sentences
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues, posttest, predictive_values
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


@dataclass(frozen=True)
class AfterTest:
    after_positive: Estimate
    after_negative: Estimate


def after_test(measures: Measures, pretest: float) -> AfterTest:
    return AfterTest(
        posttest(pretest=pretest, lr=measures.lr_positive),
        posttest(pretest=pretest, lr=measures.lr_negative),
    )


def predictive_at(prevalence: float, measures: Measures) -> PredictiveValues:
    return predictive_values(
        prevalence=prevalence, lr_positive=measures.lr_positive, lr_negative=measures.lr_negative
    )


def values_at(pretest_pct: float | None, measures: Measures) -> PredictiveValues | None:
    """The predictive values in the user's own setting, if they gave one."""
    return None if pretest_pct is None else predictive_at(fraction(pretest_pct), measures)


def usable_test(inputs: WithTest) -> tuple[GivenTest, list[Note]]:
    """The test and its warnings. It needs both a sensitivity and a specificity."""
    test = inputs.given_test()
    if test.measures.youden.estimate is None:
        side = "with" if test.measures.sensitivity.estimate is None else "without"
        raise InputError(
            "prevalence_pct" if test.way == "paper" else WAY_FIELDS[test.way][0],
            f"The study has no one {side} the condition, so it cannot say what a result means.",
        )
    # No Wald warning: post-test limits come from the ratios, whatever the method for proportions.
    return test, [*test.notes, *accuracy_warnings(test.table, test.measures, "")]


def describe_test(name: str, measures: Measures, table: Table | None) -> str:
    sensitivity = rounding.with_limits(measures.sensitivity, "percent")
    specificity = rounding.with_limits(measures.specificity, "percent")
    study = f", from {people(table.total)}" if table else ""
    return f"{opening(name)} has sensitivity {sensitivity} and specificity {specificity}{study}."


def after_text(positive: Estimate | None, negative: Estimate | None) -> str:
    return sentences(
        *(
            f"After a {result} result it is {chance(probability)}."
            for result, probability in {"positive": positive, "negative": negative}.items()
            if probability and probability.estimate is not None
        )
    )


def certainty_note(pretest: float) -> list[Note]:
    if 0 < pretest < 1:
        return []
    message = (
        f"A pre-test probability of {rounding.percent(pretest)} is a certainty that no result can "
        "change. If there is any doubt, enter it."
    )
    return [Note("certain_pretest", message)]


def probability_row(key: str, label: str, probability: Estimate) -> EstimateRow:
    return replace(
        estimate_row("posttest", probability), key=key, label=label, reading=_odds(probability)
    )


def _odds(probability: Estimate) -> str:
    """The same chance as a natural frequency, which people judge better."""
    value = probability.estimate
    if value is None:
        return ""
    if value in (0, 1):
        return (
            f"Not a certainty: {chance(probability)}"
            if probability.lower != probability.upper
            else ""
        )
    if value < 0.095:
        return f"About 1 in {rounding.count(float(f'{1 / max(value, 1e-15):.2g}'))} has it"
    if value > 0.95:
        return f"All but about 1 in {rounding.count(float(f'{1 / (1 - value):.2g}'))} have it"
    return f"About {rounding.count(100 * value)} in 100 have it"


def against_threshold(result: str, probability: Estimate, threshold: float, name: str) -> str:
    """Say on which side of a threshold a result leaves the patient, or that it could be either."""
    value, lower, upper = probability.estimate, probability.lower, probability.upper
    if value is None:
        return ""
    side = "at" if math.isclose(value, threshold) else "above" if value > threshold else "below"
    claim = f"{result} leaves the chance {side} {name}"
    if lower is None or upper is None:
        return f"{claim}."
    if straddles(probability, threshold):
        return f"{claim}, but the interval reaches the other side."
    return f"{claim}, across its whole interval."


def straddles(probability: Estimate, threshold: float) -> bool:
    lower, upper = probability.lower, probability.upper
    return lower is not None and upper is not None and lower < threshold < upper
