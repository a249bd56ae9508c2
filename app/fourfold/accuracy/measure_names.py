"""What each measure is called, and what it means in plain words."""

from dataclasses import dataclass, replace

from fourfold.accuracy.readings import reading
from fourfold.document.blocks import EstimateRow, Interval, Term
from fourfold.document.rounding import Kind
from fourfold.stats.accuracy import NEEDS_COUNTS
from fourfold.stats.estimate import Estimate


@dataclass(frozen=True)
class MeasureName:
    """`term` is what to explain, where a measure goes by another's name."""

    label: str
    short: str
    kind: Kind
    plain: str
    explanation: str
    term: str = ""


MEASURE_NAMES = {
    "sensitivity": MeasureName(
        "Sensitivity",
        "Sensitivity",
        "percent",
        "Finds the condition",
        "Of the people who have the condition, the share who test positive. By convention, 95% "
        "or more is excellent, 85% good, 70% moderate and less is poor.",
    ),
    "specificity": MeasureName(
        "Specificity",
        "Specificity",
        "percent",
        "Clears those without it",
        "Of the people who do not have the condition, the share who test negative. By "
        "convention, 95% or more is excellent, 85% good, 70% moderate and less is poor.",
    ),
    "false_positive_rate": MeasureName(
        "False positive rate",
        "False positive rate",
        "percent",
        "False alarms",
        "Of the people without the condition, the share who test positive: 100% minus specificity.",
    ),
    "false_negative_rate": MeasureName(
        "False negative rate",
        "False negative rate",
        "percent",
        "Missed cases",
        "Of the people with the condition, the share who test negative: 100% minus sensitivity.",
    ),
    "ppv": MeasureName(
        "Positive predictive value",
        "PPV",
        "percent",
        "How often a positive is right",
        "Of the people who test positive, the share who have the condition. It falls where "
        "the condition is rarer, so judge it against the prevalence. By convention, over 80% is "
        "high and under 50% is low, for a result that at least doubles the odds.",
    ),
    "npv": MeasureName(
        "Negative predictive value",
        "NPV",
        "percent",
        "How often a negative is right",
        "Of the people who test negative, the share who do not have the condition. It "
        "falls where the condition is commoner, so judge it against 100% minus the prevalence. "
        "By convention, over 95% is high, for a result that at least halves the odds.",
    ),
    "accuracy": MeasureName(
        "Accuracy",
        "Accuracy",
        "percent",
        "All results that are right",
        "The share of all results that are right. When the condition is rare, a test that is "
        "always negative scores well on it, so never read it alone.",
    ),
    "prevalence": MeasureName(
        "Prevalence",
        "Prevalence",
        "percent",
        "How common the condition was",
        "The share of the people in the study who had the condition.",
    ),
    "lr_positive": MeasureName(
        "Positive likelihood ratio",
        "LR+",
        "ratio",
        "A positive multiplies the odds by this",
        "How many times likelier a positive result is with the condition than without. By "
        "convention, over 10 is strong evidence, 5 moderate, 2 weak and less is minimal.",
    ),
    "lr_negative": MeasureName(
        "Negative likelihood ratio",
        "LR−",
        "ratio",
        "A negative multiplies the odds by this",
        "How likely a negative result is with the condition, relative to without. By "
        "convention, under 0.1 is strong evidence, up to 0.2 moderate, up to 0.5 weak and more "
        "is minimal.",
    ),
    "dor": MeasureName(
        "Diagnostic odds ratio",
        "Odds ratio",
        "ratio",
        "LR+ divided by LR−",
        "The odds of a positive result with the condition, over the odds without it. At 1 the "
        "test tells nothing. It does not say which kind of error the test makes.",
    ),
    "youden": MeasureName(
        "Youden's index",
        "Youden",
        "index",
        "Sensitivity + specificity − 1",
        "0 for a test no better than chance, and 1 for a perfect one. It treats a point of "
        "sensitivity and a point of specificity as equally valuable.",
    ),
    "balanced_accuracy": MeasureName(
        "Balanced accuracy",
        "Balanced accuracy",
        "percent",
        "Mean of sensitivity and specificity",
        "The accuracy that the test would have if half the people had the condition.",
    ),
    "f1": MeasureName(
        "F1 score",
        "F1 score",
        "index",
        "Blends sensitivity and PPV",
        "The harmonic mean of sensitivity and PPV, common in machine learning. It ignores true "
        "negatives and changes with prevalence.",
    ),
    "mcc": MeasureName(
        "Matthews correlation",
        "MCC",
        "index",
        "Correlation of result and truth",
        "From −1 (always wrong) through 0 (chance) to 1 (always right). It changes with "
        "prevalence.",
    ),
    "kappa": MeasureName(
        "Cohen's kappa",
        "Kappa",
        "index",
        "Agreement beyond chance",
        "0 when results agree only as often as chance would have them, and 1 when they always "
        "agree. It changes with prevalence.",
    ),
    "posttest": MeasureName(
        "Post-test probability",
        "Post-test",
        "percent",
        "Chance of the condition",
        "The pre-test odds multiplied by the result's likelihood ratio, and turned back into a "
        "probability. It assumes that the test works in your patient as it did in the study.",
    ),
    "auc": MeasureName(
        "Area under the ROC curve",
        "AUC",
        "index",
        "Tells the two groups apart",
        "The chance that a person with the condition has a more suggestive value than a person "
        "without it. 0.5 is a coin toss. By convention, 0.9 or more is excellent, 0.8 good, "
        "0.7 fair and less is poor.",
    ),
}


MAIN_PROPORTIONS = ("sensitivity", "specificity", "ppv", "npv")
DIFFERENCE, P_VALUE = Term("Difference", "difference"), Term("p", "p_value")


def measure_term(key: str) -> Term:
    return Term(MEASURE_NAMES[key].short, key)


def in_a_sentence(key: str) -> str:
    """A measure's short name, in lower case unless it is an abbreviation."""
    short = MEASURE_NAMES[key].short
    return short if short.isupper() else short.lower()


def measure_terms(*keys: str) -> list[Term]:
    return [measure_term(key) for key in keys]


def estimate_row(
    key: str,
    measure: Estimate,
    name: MeasureName | None = None,
    *,
    banded: bool = True,
    prevalence: float | None = None,
) -> EstimateRow:
    """A predictive value gets its reading only with the `prevalence` at which it holds."""
    name = name or MEASURE_NAMES[key]
    if measure.reason == NEEDS_COUNTS:
        # A note says this once for the whole result.
        measure = replace(measure, reason=None)
    return EstimateRow(
        key=key,
        label=f"{name.label} ({name.short})" if name.short.isupper() else name.label,
        measure=measure,
        kind=name.kind,
        plain=name.plain,
        reading=reading(key, measure, prevalence) if banded else "",
        explanation=name.explanation,
        term=name.term,
    )


def intervals(measures: object, *keys: str) -> list[Interval]:
    """The cells of these measures, from anything that holds them by name."""
    return [Interval(getattr(measures, key), MEASURE_NAMES[key].kind) for key in keys]
