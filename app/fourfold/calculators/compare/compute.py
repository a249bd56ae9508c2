"""From the inputs of `compare` to its numbers."""

from fourfold.accuracy.two_by_two import for_design
from fourfold.stats import differences
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table
from . import wording
from .cautions import cautions
from .counts import Study, read_study
from .inputs import CompareInputs
from .result import ComparedTest, CompareNumbers, CompareResult, MeasureContrast


def compute(inputs: CompareInputs) -> CompareResult:
    study = read_study(inputs)
    first, second = _on_its_own(inputs, study.first), _on_its_own(inputs, study.second)
    contrasts = {
        key: _lacking(getattr(first.measures, key), getattr(second.measures, key))
        or _contrast(key, study, inputs.level)
        for key in wording.COMPARED
    }
    numbers = CompareNumbers(
        paired=study.pairs is not None, first=first, second=second, **contrasts
    )
    return CompareResult(
        inputs=inputs,
        summary=wording.summary(inputs, numbers),
        notes=cautions(inputs, study, numbers),
        paragraph=wording.paragraph(inputs, numbers),
        **dict(numbers),
    )


def _on_its_own(inputs: CompareInputs, table: Table) -> ComparedTest:
    return ComparedTest(table=table, measures=for_design(inputs.design, inputs.measures_of(table)))


def _lacking(first: Estimate, second: Estimate) -> MeasureContrast | None:
    """Stand in for the comparison of a measure that either test lacks."""
    for test, own in (("First", first), ("Second", second)):
        if own.estimate is None:
            reason = own.reason if first == second else f"{test} test: {own.reason}"
            return MeasureContrast(difference=Estimate(None, reason=reason))
    return None


def _contrast(key: str, study: Study, level: float) -> MeasureContrast:
    if key in ("ppv", "npv") and not all(
        t.cases and t.controls for t in (study.first, study.second)
    ):
        reason = "Predictive values need people both with and without the condition."
        return MeasureContrast(difference=Estimate(None, reason=reason))
    if study.pairs is None:
        first, second = study.first.proportions()[key], study.second.proportions()[key]
        return MeasureContrast(
            difference=differences.newcombe(first, second, confidence=level),
            p_value=differences.pearson(first, second),
            exact_p_value=differences.fisher(first, second),
        )
    cases, controls = study.pairs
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
