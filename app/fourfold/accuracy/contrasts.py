"""How two tests differ in one measure, and what may be said of that."""

from collections.abc import Collection
from typing import Literal

from pydantic import BaseModel, Field

from fourfold.document import rounding
from fourfold.document.phrases import interval_label, listed, sentences
from fourfold.stats import differences
from fourfold.stats.accuracy import Measures
from fourfold.stats.differences import Pairs
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.table import Table

Finding = Literal["undefined", "different", "borderline", "unsettled"]


class ComparedTest(BaseModel):
    """One of the two tests, on its own."""

    table: Table
    measures: Measures


class MeasureContrast(BaseModel):
    """How the two tests differ in one measure. P values are two-sided."""

    difference: Estimate = Field(description="The first test's value minus the second's.")
    p_value: float | None = Field(
        default=None,
        description="Paired: McNemar's test, or Kosinski's for a predictive value. Unpaired: "
        "Pearson's chi-squared test. Uncorrected. Null if the difference is undefined.",
    )
    exact_p_value: float | None = Field(
        default=None,
        description="Paired: the exact McNemar test, and null for a predictive value. "
        "Unpaired: Fisher's exact test.",
    )

    @property
    def safest_p_value(self) -> float | None:
        return self.p_value if self.exact_p_value is None else self.exact_p_value


def no_contrast(key: str, first: ComparedTest, second: ComparedTest) -> MeasureContrast | None:
    """Stand in for a comparison that cannot be made."""
    one, other = getattr(first.measures, key), getattr(second.measures, key)
    for test, own in (("First", one), ("Second", other)):
        if own.estimate is None:
            reason = own.reason if one == other else f"{test} test: {own.reason}"
            return MeasureContrast(difference=undefined(reason))
    if key in ("ppv", "npv") and not all(
        t.table.cases and t.table.controls for t in (first, second)
    ):
        reason = "Predictive values need people both with and without the condition."
        return MeasureContrast(difference=undefined(reason))
    return None


def unpaired_contrast(key: str, first: Table, second: Table, level: float) -> MeasureContrast:
    one, other = first.proportions()[key], second.proportions()[key]
    return MeasureContrast(
        difference=differences.newcombe(one, other, confidence=level),
        p_value=differences.pearson(one, other),
        exact_p_value=differences.fisher(one, other),
    )


def paired_contrast(key: str, cases: Pairs, controls: Pairs, level: float) -> MeasureContrast:
    """Both groups are counted by who tests positive."""
    about_positives = key in ("sensitivity", "ppv")
    right, wrong = (cases, controls) if about_positives else (controls.opposite(), cases.opposite())
    if key in ("ppv", "npv"):
        return MeasureContrast(
            difference=differences.predictive_difference(right, wrong, confidence=level),
            p_value=differences.kosinski(right, wrong),
        )
    return MeasureContrast(
        difference=differences.tango(right, confidence=level),
        p_value=differences.mcnemar(right),
        exact_p_value=differences.exact_mcnemar(right),
    )


def finding(contrast: MeasureContrast, level: float) -> Finding:
    """A difference is claimed only where the interval and every test agree on it."""
    lower, upper = contrast.difference.lower, contrast.difference.upper
    if lower is None or upper is None:
        return "undefined"
    tests = [p for p in (contrast.p_value, contrast.exact_p_value) if p is not None]
    signs = [lower > 0 or upper < 0, *(p < 1 - level for p in tests)]
    return "different" if all(signs) else "borderline" if any(signs) else "unsettled"


def in_points(difference: Estimate, level: float) -> str:
    """The caller closes the bracket, after any p value."""
    value, lower, upper = (
        rounding.show(each, "points")
        for each in (difference.estimate, difference.lower, difference.upper)
    )
    return f"{value} percentage points ({interval_label(level)} {lower} to {upper}"


def paired_methods(compared: Collection[str]) -> str:
    """For a paper, of the measures that were compared."""
    main = [key for key in ("sensitivity", "specificity") if key in compared]
    predictive = (
        "Differences in predictive values have a Wald interval with 0.5 added to each of the eight "
        "cells (Fourfold's own adjustment), and asymptotic p values from Kosinski's weighted "
        "generalised score test."
    )
    return sentences(
        f"Differences in {listed(main)} have Tango's score interval. Their asymptotic p values are "
        "from McNemar's chi-squared test without continuity correction, and their exact ones from "
        "the exact (binomial) McNemar test.",
        predictive if {"ppv", "npv"} & set(compared) else "",
    )
