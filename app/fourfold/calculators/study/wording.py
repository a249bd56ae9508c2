"""The sentences of `study`, apart from the paragraph for a paper."""

from collections.abc import Iterator, Sequence

from fourfold.accuracy.contrasts import Finding, finding, in_points
from fourfold.accuracy.designs import names_for
from fourfold.document import rounding
from fourfold.document.empty_limits import with_telling_limits
from fourfold.document.phrases import capitalised, listed, p_value, people, sentences
from fourfold.tables.patient_rows import who_was_read
from .inputs import StudyInputs
from .result import RATES, AdjustedContrast, PairedTests, StudiedTest, StudyNumbers


def measure_name(inputs: StudyInputs, key: str) -> str:
    """For the middle of a sentence."""
    short = names_for(inputs.design)[key].short
    return short if short.isupper() else short.lower()


def counted(result: StudyNumbers, rows: int) -> str:
    """Rows are people only where no one has several."""
    if result.patients is None:
        return people(rows)
    return "1 result" if rows == 1 else f"{rows:,} results"


def group_sizes(result: StudyNumbers) -> tuple[int, int]:
    """With the condition and without it, whatever tests they had."""
    cases, controls = (
        sum(each.count for each in result.labels if each.role == role)
        for role in ("positive", "negative")
    )
    return cases, controls


def sample(inputs: StudyInputs, result: StudyNumbers) -> str:
    """For a footnote."""
    cases, controls = group_sizes(result)
    text = counted(result, cases + controls)
    if result.patients is None:
        return f"{text}, {cases:,} with {inputs.condition}."
    return (
        f"{text} ({cases:,} with {inputs.condition}) from {result.patients:,} patients. The "
        "intervals allow for clustering."
    )


def rules(tests: Sequence[StudiedTest]) -> str:
    return sentences(
        *(f"{test.label}: {test.rest_of_rule}." for test in tests if test.rest_of_rule)
    )


def chosen_from_data(tests: Sequence[StudiedTest]) -> str:
    """The start of a sentence, or nothing."""
    labels = [test.label for test in tests if test.is_from_data]
    noun, verb = ("cut-offs", "were") if len(labels) > 1 else ("cut-off", "was")
    return f"The {noun} for {listed(labels)} {verb} chosen from these data" if labels else ""


def estimate(test: StudiedTest, key: str) -> float | None:
    value: float | None = getattr(test.measures, key).estimate
    return value


def _of_one(inputs: StudyInputs, test: StudiedTest) -> str:
    parts = [
        f"a {measure_name(inputs, key)} of "
        + with_telling_limits(getattr(test.measures, key), "percent")
        for key in RATES
        if estimate(test, key) is not None
    ]
    return f"{test.label} had {listed(parts)}."


def extremes(result: StudyNumbers, key: str) -> list[StudiedTest]:
    """The tests with the lowest and the highest value, or one where those print alike."""
    known = [test for test in result.tests if estimate(test, key) is not None]
    ranked = sorted(known, key=lambda test: estimate(test, key) or 0)
    ends = [*ranked[:1], *ranked[-1:]]
    return list({rounding.show(estimate(test, key), "percent"): test for test in ends}.values())


def _span(inputs: StudyInputs, result: StudyNumbers, key: str) -> str:
    name, ends = capitalised(measure_name(inputs, key)), extremes(result, key)
    values = [rounding.show(estimate(test, key), "percent") for test in ends]
    if len(ends) < 2:
        return f"{name} was {values[0]}." if ends else ""
    return f"{name} ran from {values[0]} ({ends[0].label}) to {values[1]} ({ends[1].label})."


def lead(inputs: StudyInputs, result: StudyNumbers) -> str:
    patients = ""
    if result.patients is not None:
        patients = f"The intervals allow for these being results from {result.patients:,} patients."
    if len(result.tests) == 1:
        figures = [_of_one(inputs, result.tests[0])]
    else:
        figures = [_span(inputs, result, key) for key in RATES]
    return sentences(
        who_was_read(result.truth, result.labels, inputs.condition), *figures, patients
    )


def findings(
    inputs: StudyInputs, result: StudyNumbers
) -> Iterator[tuple[PairedTests, str, Finding]]:
    """A difference that does not survive the adjustment is only borderline."""
    for pair in result.comparisons:
        for key in RATES:
            contrast: AdjustedContrast = getattr(pair, key)
            found = finding(contrast, inputs.level)
            is_lost = (contrast.adjusted_p_value or 0) >= 1 - inputs.level
            yield pair, key, "borderline" if found == "different" and is_lost else found


def p_values(contrast: AdjustedContrast) -> str:
    adjusted = contrast.adjusted_p_value
    return "; ".join(
        f"{name}{p_value(value)}"
        for name, value in (("", contrast.safest_p_value), ("adjusted ", adjusted))
        if value is not None
    )


def _higher(inputs: StudyInputs, result: StudyNumbers, pair: PairedTests, key: str) -> str:
    first, second = result.label_of(pair.first), result.label_of(pair.second)
    is_higher = (getattr(pair, key).difference.estimate or 0) > 0
    higher, lower = (first, second) if is_higher else (second, first)
    return f"{higher} had a higher {measure_name(inputs, key)} than {lower}."


def verdicts(inputs: StudyInputs, result: StudyNumbers) -> str:
    every = [each for each in findings(inputs, result) if each[2] != "undefined"]
    clear = [_higher(inputs, result, *each[:2]) for each in every if each[2] == "different"]
    if len(clear) == len(every):
        return sentences(*clear)
    measures = listed([measure_name(inputs, key) for key in RATES], "or")
    return sentences(*clear, f"No {'other ' if clear else ''}difference in {measures} was clear.")


def difference(inputs: StudyInputs, contrast: AdjustedContrast) -> str:
    """With its interval and p values, where it has them."""
    if contrast.difference.lower is None:
        points = rounding.show(contrast.difference.estimate, "points")
        return f"{points} percentage points"
    parts = [in_points(contrast.difference, inputs.level), p_values(contrast)]
    return f"{'; '.join(filter(None, parts))})"


def summary(inputs: StudyInputs, result: StudyNumbers) -> str:
    return sentences(lead(inputs, result), verdicts(inputs, result))
