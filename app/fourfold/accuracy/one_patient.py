"""One patient's probability before and after a test."""

import math
from dataclasses import dataclass, replace

from fourfold.accuracy.measure_names import estimate_row
from fourfold.accuracy.names import opening
from fourfold.accuracy.two_by_two import accuracy_warnings
from fourfold.accuracy.way_fields import GivenTest
from fourfold.accuracy.ways import WAY_FIELDS, WithTest
from fourfold.document import rounding
from fourfold.document.blocks import Cell, EstimateRow, Interval, Note
from fourfold.document.empty_limits import (
    TOO_WIDE,
    says_nothing,
    telling_chance,
    with_telling_limits,
)
from fourfold.document.phrases import capitalised, chance, in_a_thousand, listed, people, sentences
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues, is_bare_certainty, posttest, predictive_values
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.published import span_of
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
    if test.table and not test.rates:
        side = "with" if test.measures.sensitivity.estimate is None else "without"
        raise InputError(
            "prevalence_pct" if test.way == "paper" else WAY_FIELDS[test.way][0],
            f"The study has no one {side} the condition, so it cannot say what a result means.",
        )
    # No Wald warning: post-test limits come from the ratios, whatever the method for proportions.
    return test, [*test.notes, *accuracy_warnings(test.table, test.measures, ""), *bare_notes(test)]


def bare_notes(test: GivenTest) -> list[Note]:
    """Ask for what a ratio of 0 or infinity needs, before it can say anything about a patient."""
    measures = test.measures
    ratios = {"positive": measures.lr_positive, "negative": measures.lr_negative}
    bare = [
        name for name, lr in ratios.items() if lr.lower is None and lr.estimate in (0, math.inf)
    ]
    if not bare:
        return []
    subject = "either result" if bare[1:] else f"a {bare[0]} result"
    if test.table:
        remedy = "The log method has no limits at a zero count: choose another interval for ratios."
    elif test.way == "pair":
        remedy = "A ratio of 0 may come from 5 people or 5,000. Enter its limits."
    else:
        remedy = (
            "A figure of 100% or 0% may come from 5 people or 5,000. Enter the study's size, or "
            "the limits that it published."
        )
    return [Note("size_unknown", f"What {subject} means is unknown. {remedy}")]


def describe_test(name: str, measures: Measures, table: Table | None) -> str:
    """By its ratios, where only they have limits or are known."""
    ratios = {"an LR+": measures.lr_positive, "an LR−": measures.lr_negative}
    has_limits = any(map(span_of, ratios.values()))
    if measures.youden.estimate is None or (has_limits and not span_of(measures.sensitivity)):
        known = [
            f"{label} of {with_telling_limits(lr, 'ratio')}"
            for label, lr in ratios.items()
            if lr.estimate is not None
        ]
        return f"{opening(name)} has {listed(known)}."
    sensitivity = rounding.with_limits(measures.sensitivity, "percent")
    specificity = rounding.with_limits(measures.specificity, "percent")
    study = f", from {people(table.total)}" if table else ""
    return f"{opening(name)} has sensitivity {sensitivity} and specificity {specificity}{study}."


def after_text(positive: Estimate | None, negative: Estimate | None) -> str:
    return sentences(
        *(
            f"After a {result} result it is {telling_chance(probability)}."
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


def glance_at(probability: Estimate) -> Cell:
    """As `chance` words it, since a bare 0% or 100% would be taken for a certainty."""
    if is_bare_certainty(probability):
        return rounding.UNKNOWN
    return (
        chance(probability) if probability.estimate in (0, 1) else Interval(probability, "percent")
    )


def probability_row(key: str, label: str, probability: Estimate, pretest: float) -> EstimateRow:
    at = f"from {rounding.given_percent(pretest)} before"
    row = replace(estimate_row("posttest", probability), key=key, label=label, at=at)
    if is_bare_certainty(probability):
        why = "It needs the study's size or limits."
        return replace(row, measure=undefined(why), reading="", if_missing=rounding.UNKNOWN)
    if says_nothing(probability, "percent"):
        return replace(row, reading=f"The limits are {TOO_WIDE}")
    return replace(row, reading=_frequency(probability))


def _frequency(probability: Estimate) -> str:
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
    return f"{capitalised(in_a_thousand(value))} have it"


def against_threshold(result: str, probability: Estimate, threshold: float, name: str) -> str:
    """Say on which side of a threshold a result leaves the patient, or that it could be either."""
    value, lower, upper = probability.estimate, probability.lower, probability.upper
    if value is None:
        return ""
    if is_bare_certainty(probability):
        return f"Whether {result.lower()} leaves the chance above or below {name} is unknown."
    side = "above" if value > threshold else "below"
    if rounding.percent(value) == rounding.percent(threshold):
        side = "at" if math.isclose(value, threshold) else f"just {side}"
    claim = f"{result} leaves the chance {side} {name}"
    if lower is None or upper is None:
        return f"{claim}."
    if straddles(probability, threshold):
        beyond = "both sides" if side == "at" else "the other side"
        return f"{claim}, but the interval reaches {beyond}."
    return f"{claim}." if side == "at" else f"{claim}, across its whole interval."


def straddles(probability: Estimate, threshold: float) -> bool:
    lower, upper = probability.lower, probability.upper
    return lower is not None and upper is not None and lower < threshold < upper
