"""The sentences of `compare`. None of them takes a large p value for equivalence."""

from fourfold.accuracy.contrasts import MeasureContrast, finding, in_points, paired_methods
from fourfold.accuracy.measure_names import MAIN_PROPORTIONS, MEASURE_NAMES
from fourfold.document import rounding
from fourfold.document.empty_limits import TOO_WIDE, with_telling_limits
from fourfold.document.phrases import SOFTWARE, interval_label, p_value, people, sentences
from fourfold.stats.method_names import METHOD_NAMES
from .inputs import CompareInputs
from .result import CompareNumbers

COMPARED = {key: MEASURE_NAMES[key].short for key in MAIN_PROPORTIONS}
# Enough to part any two percentages whose difference a study can show.
_MOST_DECIMALS = 9
_HUGE_DIFFERENCE = 0.5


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


def _side_by_side(first: float, second: float) -> str:
    """Add decimals where two different percentages would print alike."""
    texts = rounding.percent(first), rounding.percent(second)
    for decimals in range(2, _MOST_DECIMALS + 1):
        if texts[0] != texts[1]:
            break
        texts = (
            f"{rounding.fixed(first * 100, decimals)}%",
            f"{rounding.fixed(second * 100, decimals)}%",
        )
    return " against ".join(texts)


def _verdict(inputs: CompareInputs, result: CompareNumbers, key: str) -> str:
    contrast: MeasureContrast = getattr(result, key)
    difference, found = contrast.difference, finding(contrast, inputs.level)
    if difference.lower is None or difference.upper is None:
        return f"{COMPARED[key]} cannot be compared."
    first, second = (getattr(test.measures, key).estimate for test in (result.first, result.second))
    gap = f"a difference of {in_points(difference, inputs.level)})"
    if found == "different":
        direction = "higher" if first > second else "lower"
        return (
            f"{COMPARED[key]} was {direction} with {names(inputs)[0]}: "
            f"{_side_by_side(first, second)}, {gap}."
        )
    figures = f"{rounding.percent(first)} against {rounding.percent(second)}, {gap}"
    if found == "borderline":
        place = "includes" if difference.lower <= 0 <= difference.upper else "excludes"
        return (
            f"The evidence on {key} is borderline: {figures}. That interval {place} 0, but a p "
            "value disagrees."
        )
    if difference.lower < -_HUGE_DIFFERENCE and difference.upper > _HUGE_DIFFERENCE:
        return f"On {key}, the limits are {TOO_WIDE}: {figures}."
    return f"The study does not show which has the higher {key}: {figures}."


def participants(inputs: CompareInputs, result: CompareNumbers) -> str:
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


def verdicts(inputs: CompareInputs, result: CompareNumbers) -> str:
    return sentences(*(_verdict(inputs, result, key) for key in ("sensitivity", "specificity")))


def summary(inputs: CompareInputs, result: CompareNumbers) -> str:
    return sentences(participants(inputs, result), verdicts(inputs, result))


def _reported(inputs: CompareInputs, result: CompareNumbers, key: str) -> str:
    contrast: MeasureContrast = getattr(result, key)
    first, second = (
        with_telling_limits(getattr(test.measures, key), "percent", interval_label(inputs.level))
        for test in (result.first, result.second)
    )
    exact = "" if contrast.exact_p_value is None else f"; exact {p_value(contrast.exact_p_value)}"
    return (
        f"{COMPARED[key]} was {first} and {second}, respectively, a difference of "
        f"{in_points(contrast.difference, inputs.level)}; "
        f"asymptotic {p_value(contrast.p_value)}{exact})."
    )


def methods(result: CompareNumbers) -> str:
    compared = contrasts(result)
    if not result.paired:
        return (
            "Differences have Newcombe's hybrid score interval. Asymptotic p values are from "
            "Pearson's chi-squared test without continuity correction, and exact ones from "
            "Fisher's exact test."
        )
    return paired_methods(compared)


def paragraph(inputs: CompareInputs, result: CompareNumbers) -> str:
    is_case_control = inputs.design == "case-control"
    if not contrasts(result):
        return sentences(participants(inputs, result), "No measure could be compared.", SOFTWARE)
    return sentences(
        participants(inputs, result),
        "The design was case-control, so predictive values were not compared."
        if is_case_control
        else "",
        *(_reported(inputs, result, key) for key in contrasts(result)),
        f"Confidence intervals (CI) for each test used the {METHOD_NAMES[inputs.method]} method.",
        methods(result),
        "P values are two-sided, and not adjusted for multiple comparisons.",
        SOFTWARE,
    )
