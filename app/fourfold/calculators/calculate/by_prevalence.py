"""The folds that carry the test to other settings."""

from fourfold.accuracy.curves import ONE_TO_99_PERCENT, TABULATED, banded_curve, predictive_curve
from fourfold.accuracy.frequencies import thousand_people
from fourfold.accuracy.measure_names import intervals, measure_terms
from fourfold.accuracy.one_patient import describe_test
from fourfold.document import rounding
from fourfold.document.blocks import Block, Paragraph, TableBlock
from fourfold.document.charts import Chart, guide_line, percent_axis
from fourfold.document.phrases import interval_label, sentences
from fourfold.inputs.fields import fraction
from .inputs import CalculateInputs
from .result import CalculateResult


def _setting(inputs: CalculateInputs, result: CalculateResult) -> tuple[float, str] | None:
    """The prevalence that matters most to the reader, and what to call it."""
    if inputs.pretest_pct is not None:
        pretest = fraction(inputs.pretest_pct)
        return pretest, f"your pre-test probability of {rounding.given_percent(pretest)}"
    if (prevalence := result.measures.prevalence.estimate) is not None:
        return prevalence, f"the study's prevalence of {rounding.percent(prevalence)}"
    return None


def people_fold(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    setting = _setting(inputs, result)
    sensitivity = result.measures.sensitivity.estimate
    specificity = result.measures.specificity.estimate
    if setting is None or sensitivity is None or specificity is None:
        return [Paragraph("Enter a pre-test probability to see how 1,000 people would fare.")]
    prevalence, name = setting
    return [
        Paragraph(f"At {name}.", "aside"),
        *thousand_people(prevalence=prevalence, sensitivity=sensitivity, specificity=specificity),
    ]


def by_prevalence(inputs: CalculateInputs, result: CalculateResult) -> list[Block]:
    curve = predictive_curve(result.measures)
    marks = [
        *banded_curve("PPV", ONE_TO_99_PERCENT, [each.ppv for each in curve.values()], "second"),
        *banded_curve(
            "NPV", ONE_TO_99_PERCENT, [each.npv for each in curve.values()], "first", "dash"
        ),
    ]
    if setting := _setting(inputs, result):
        at, name = setting
        marks.append(guide_line([at, at], [0, 1], name.capitalize()))
    ratios = (result.measures.lr_positive, result.measures.lr_negative)
    has_limits = any(each.lower is not None for each in ratios)
    bands = f"Bands: {interval_label(inputs.level)}." if has_limits else ""
    return [
        Paragraph(
            "The same result means something else where the condition is rarer or commoner. "
            "The curves assume that sensitivity and specificity stay as they are."
        ),
        Chart(
            key="prevalence",
            title="Predictive values by prevalence",
            description="PPV and NPV for prevalences of 1% to 99%. The table below has the values.",
            x=percent_axis("Prevalence"),
            y=percent_axis("Chance that the result is right"),
            marks=marks,
            footnote=sentences(
                describe_test(inputs.the_test, result.measures, result.table), bands
            ),
        ),
        TableBlock(
            "Predictive values at some prevalences",
            measure_terms("prevalence", "ppv", "npv"),
            [
                [rounding.given_percent(prevalence), *intervals(each, "ppv", "npv")]
                for prevalence, each in curve.items()
                if prevalence in TABULATED
            ],
        ),
    ]
