"""The sentences of `compare`. None of them takes a large p value for equivalence."""

from typing import Literal

from fourfold.accuracy.measure_names import MAIN_PROPORTIONS, MEASURE_NAMES
from fourfold.document import rounding
from fourfold.document.phrases import SOFTWARE, interval_label, p_value, people, sentences
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from .inputs import CompareInputs
from .result import CompareNumbers, MeasureContrast

COMPARED = {key: MEASURE_NAMES[key].short for key in MAIN_PROPORTIONS}

Finding = Literal["undefined", "different", "borderline", "unsettled"]


def names(inputs: CompareInputs) -> tuple[str, str]:
    first = inputs.first_test_name or "the first test"
    second = inputs.second_test_name or "the second test"
    if first.casefold() == second.casefold():
        return f"{first} (first)", f"{second} (second)"
    return first, second


def headings(inputs: CompareInputs) -> tuple[str, str]:
    first, second = names(inputs)
    return (
        first if inputs.first_test_name else "First test",
        second if inputs.second_test_name else "Second test",
    )


def contrasts(result: CompareNumbers) -> dict[str, MeasureContrast]:
    """The comparisons that could be made."""
    every = {key: getattr(result, key) for key in COMPARED}
    return {key: each for key, each in every.items() if each.difference.estimate is not None}


def finding(contrast: MeasureContrast, level: float) -> Finding:
    """A difference is claimed only where the interval and every test agree on it."""
    lower, upper = contrast.difference.lower, contrast.difference.upper
    if lower is None or upper is None:
        return "undefined"
    tests = [p for p in (contrast.p_value, contrast.exact_p_value) if p is not None]
    signs = [lower > 0 or upper < 0, *(p < 1 - level for p in tests)]
    return "different" if all(signs) else "borderline" if any(signs) else "unsettled"


def _points(value: float | None) -> str:
    return rounding.show(value, "percent").removesuffix("%")


def _in_points(difference: Estimate, level: float) -> str:
    return (
        f"{_points(difference.estimate)} percentage points ({interval_label(level)} "
        f"{_points(difference.lower)} to {_points(difference.upper)}"
    )


def _verdict(inputs: CompareInputs, result: CompareNumbers, key: str) -> str:
    contrast: MeasureContrast = getattr(result, key)
    difference, found = contrast.difference, finding(contrast, inputs.level)
    if found == "undefined":
        return f"{COMPARED[key]} cannot be compared."
    first, second = (
        rounding.show(getattr(test.measures, key).estimate, "percent")
        for test in (result.first, result.second)
    )
    figures = f"{first} against {second}, a difference of {_in_points(difference, inputs.level)})"
    if found == "different":
        direction = "higher" if (difference.estimate or 0) > 0 else "lower"
        return f"{COMPARED[key]} was {direction} with {names(inputs)[0]}: {figures}."
    if found == "borderline":
        return f"The evidence on {key} is borderline: {figures}."
    return f"The study does not show which has the higher {key}: {figures}."


def _participants(inputs: CompareInputs, result: CompareNumbers) -> str:
    first, second = names(inputs)
    one, other, condition = result.first.table, result.second.table, inputs.the_condition
    if result.paired:
        return (
            f"{people(one.total)} ({one.cases:,} with {condition} and {one.controls:,} without) "
            f"had both {first} and {second}."
        )
    return (
        f"In separate groups, {people(one.total)} ({one.cases:,} with {condition}) had {first} "
        f"and {other.total:,} ({other.cases:,} with {condition}) had {second}."
    )


def summary(inputs: CompareInputs, result: CompareNumbers) -> str:
    verdicts = (_verdict(inputs, result, key) for key in ("sensitivity", "specificity"))
    return sentences(_participants(inputs, result), *verdicts)


def _reported(inputs: CompareInputs, result: CompareNumbers, key: str) -> str:
    contrast: MeasureContrast = getattr(result, key)
    first, second = (
        rounding.with_limits(getattr(test.measures, key), "percent", interval_label(inputs.level))
        for test in (result.first, result.second)
    )
    exact = "" if contrast.exact_p_value is None else f"; exact {p_value(contrast.exact_p_value)}"
    return (
        f"{COMPARED[key]} was {first} and {second}, respectively, a difference of "
        f"{_in_points(contrast.difference, inputs.level)}; {p_value(contrast.p_value)}{exact})."
    )


def methods(result: CompareNumbers) -> str:
    if not result.paired:
        return (
            "Differences have Newcombe's hybrid score interval, and were tested by Pearson's "
            "chi-squared test without continuity correction and by Fisher's exact test."
        )
    predictive = (
        "Differences in predictive values have an adjusted Wald interval (0.5 added to each "
        "cell), and were tested by Kosinski's weighted generalised score test."
    )
    return sentences(
        "Differences in sensitivity and specificity have Tango's score interval, and were tested "
        "by McNemar's test, both without continuity correction and in its exact form.",
        predictive if {"ppv", "npv"} & set(contrasts(result)) else "",
    )


def paragraph(inputs: CompareInputs, result: CompareNumbers) -> str:
    is_case_control = inputs.design == "case-control"
    return sentences(
        _participants(inputs, result),
        "The design was case-control, so predictive values were not compared."
        if is_case_control
        else "",
        *(_reported(inputs, result, key) for key in contrasts(result)),
        f"Confidence intervals (CI) for each test used the {METHOD_NAMES[inputs.method]} method.",
        methods(result),
        "P values are two-sided, and not adjusted for multiple comparisons.",
        SOFTWARE,
    )
