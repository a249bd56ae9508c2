"""What `roc` takes."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from fourfold.accuracy.names import WithConditionName
from fourfold.accuracy.shared_fields import AucMethodField
from fourfold.accuracy.ways import IntervalOptions
from fourfold.inputs.bounds import Within
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import (
    Amount,
    Count,
    Name,
    Percentage,
    exactly,
    optional,
    to_amount,
    to_name,
)
from fourfold.inputs.model import InWords
from fourfold.stats.best_cutoff import Criterion
from fourfold.tables.grades import Orders
from fourfold.tables.patient_rows import column_names
from fourfold.tables.rules import RuleText
from fourfold.tables.truth import WithTruth

MOST_MARKERS = 50
MOST_RESAMPLES = 10_000
_MOST_CUTOFFS = 50
# Alternatives take a rule each, so there can be more rules than markers.
_MOST_RULES = 200
# The form's hidden input that names the marker of each `positive_when` box. It is no field.
BOX_MARKER = "positive_when_marker"


def _to_cutoff(value: object) -> float | str:
    """Keep text that is no number: whether it is a grade depends on the marker."""
    try:
        return to_amount(value)
    except ValueError:
        if not isinstance(value, str):
            raise
        return to_name(value)


TypedCutoff = Annotated[
    float | str, BeforeValidator(_to_cutoff), WithJsonSchema({"type": ["number", "string"]})
]


class RocInputs(WithConditionName, IntervalOptions, WithTruth):
    """A table with a row for each patient. Choices that are obvious may be left out."""

    about_the_table = (
        *WithTruth.about_the_table,
        *("marker", "lower", "order", "group", "cutoff", "positive_when", BOX_MARKER),
    )
    naming_columns = ("truth", "marker", "lower", "group")
    about_the_study = (
        *("min_sensitivity_pct", "min_specificity_pct", "cost_ratio", "pretest_pct"),
        *("inclusive", "condition_name"),
    )

    marker: list[Name] = Field(
        default=[],
        max_length=MOST_MARKERS,
        title="Markers",
        description="The columns to analyse. By default, each numeric one that is no identifier.",
    )
    lower: list[Name] = Field(
        default=[],
        title="Low suggests the condition",
        description="The markers whose low values suggest the condition.",
    )
    order: Orders = Field(default=[])
    positive_when: list[RuleText] = Field(
        default=[],
        max_length=_MOST_RULES,
        title="Your cut-off",
        description="At most one rule for each marker, such as `PSA >= 4`: its column, one of "
        "`>= > <= < =`, and a number or grade. It leads the results in place of the best cut-off.",
    )
    cutoff: list[TypedCutoff] = Field(
        default=[],
        max_length=_MOST_CUTOFFS,
        title="Your own cut-offs",
        description="Numbers, or grades of a worded marker. Each is tried on every marker.",
    )
    inclusive: Annotated[bool, InWords({"true": "Is positive", "false": "Is negative"})] = Field(
        default=True,
        title="A value at the cut-off",
        description="Whether it is positive: ≥ or ≤ if true, and > or < if false.",
    )
    min_sensitivity_pct: Percentage | None = optional(
        "Sensitivity of at least",
        "Choose the most specific cut-off that reaches this, and not Youden's.",
    )
    min_specificity_pct: Percentage | None = optional(
        "Specificity of at least",
        "Choose the most sensitive cut-off that reaches this, and not Youden's.",
    )
    cost_ratio: Annotated[Amount, Within(gt=0)] | None = optional(
        "Cost of a missed case",
        "In false alarms. Choose the cut-off of least cost, and not Youden's.",
    )
    pretest_pct: Percentage | None = optional(
        "Prevalence in your setting",
        "For `cost_ratio` and for predictive values. By default, the sample's.",
    )
    group: Name | None = optional("Subgroups", "A column to repeat the results by.")
    auc_method: AucMethodField = "logit"
    partial_from_pct: Annotated[Percentage, Within(lt=100)] = Field(
        default=80.0,
        title="Partial AUC from",
        description="The partial AUC covers this percentage to 100 of `partial_of`.",
    )
    partial_of: Literal["specificity", "sensitivity"] = Field(
        default="specificity",
        title="Partial AUC over",
        description="The measure whose high range the partial AUC covers.",
    )
    resamples: Annotated[Count, Within(ge=0, le=MOST_RESAMPLES)] | None = optional(
        "Bootstrap resamples",
        "Up to 10,000; 0 turns it off. By default 1,000, and 0 above 20,000 rows.",
    )

    @property
    def lower_columns(self) -> set[str]:
        return column_names(self.dataset, self.lower)

    def criterion(self) -> Criterion:
        """The rule that chooses the best cut-off."""
        rules = ("min_sensitivity_pct", "min_specificity_pct", "cost_ratio")
        given = self.given(rules)
        if len(given) > 1:
            raise InputError(
                given[1],
                f"“{self.label(given[0])}” and “{self.label(given[1])}” are two rules for the "
                "best cut-off. Leave one of them blank.",
            )
        if self.min_sensitivity_pct is not None:
            return Criterion("min_sensitivity", exactly(self.min_sensitivity_pct) / 100)
        if self.min_specificity_pct is not None:
            return Criterion("min_specificity", exactly(self.min_specificity_pct) / 100)
        if self.cost_ratio is None:
            return Criterion("youden")
        if self.pretest_pct in (0, 100):
            raise self.refusal("pretest_pct", "at 0% or 100% no cut-off is worth using.")
        prevalence = None if self.pretest_pct is None else exactly(self.pretest_pct) / 100
        return Criterion("cost", exactly(self.cost_ratio), prevalence)
