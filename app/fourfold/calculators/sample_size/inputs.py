"""What `sample-size` takes."""

from pydantic import Field

from fourfold.inputs.fields import Amount, Percentage
from fourfold.inputs.model import WithConfidence
from fourfold.stats.proportions import ProportionMethod


class SampleSizeInputs(WithConfidence):
    """The goal follows from the fields: `margin_pct`; a `min_…_pct`; or `auc`."""

    sensitivity_pct: Percentage | None = Field(
        default=None,
        title="Expected sensitivity",
        description="In percent. Leave it out to plan for specificity alone.",
    )
    specificity_pct: Percentage | None = Field(
        default=None,
        title="Expected specificity",
        description="In percent. Leave it out to plan for sensitivity alone.",
    )
    prevalence_pct: Percentage = Field(
        title="Expected prevalence",
        description="The percentage of those enrolled who will have the condition.",
    )
    margin_pct: Percentage | None = Field(
        default=None,
        title="Margin of error",
        description="Half the width of the confidence interval, in percentage points.",
    )
    min_sensitivity_pct: Percentage | None = Field(
        default=None,
        title="Minimum sensitivity",
        description="What the lower confidence limit must exceed, in percent.",
    )
    min_specificity_pct: Percentage | None = Field(
        default=None,
        title="Minimum specificity",
        description="What the lower confidence limit must exceed, in percent.",
    )
    auc: Amount | None = Field(
        default=None,
        title="Expected AUC",
        description="The area under the ROC curve: over 0.5, and at most 0.99.",
    )
    auc_margin: Amount | None = Field(
        default=None,
        title="Margin for the AUC",
        description="Half the width of its confidence interval, such as 0.05.",
    )
    min_auc: Amount | None = Field(
        default=None,
        title="Minimum AUC",
        description="What the lower confidence limit must exceed, in place of `auc_margin`.",
    )
    sd_ratio: Amount | None = Field(
        default=None,
        title="Ratio of standard deviations",
        description="For an AUC: the cases' over the controls', from 0.25 to 4. If left out, 1.",
    )
    assurance_pct: Percentage = Field(
        default=80.0,
        title="Assurance (power)",
        description="The chance that the study meets its goal, in percent, from 50 to 99.9.",
    )
    dropout_pct: Percentage = Field(
        default=0.0,
        title="Drop-out",
        description="The percentage of those enrolled who will give no usable result.",
    )
    method: ProportionMethod = Field(
        default="wilson",
        title="Interval for proportions",
        description="The interval that the study will report. An AUC's is always DeLong's logit.",
    )
