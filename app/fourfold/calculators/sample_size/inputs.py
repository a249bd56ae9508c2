"""What `sample-size` takes."""

from typing import Annotated

from pydantic import Field

from fourfold.accuracy.names import WithNames
from fourfold.inputs.bounds import Within
from fourfold.inputs.fields import Amount, InnerPercentage, Percentage, optional
from fourfold.inputs.model import InWords, WithConfidence
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.stats.proportions import ProportionMethod

_NO_ROOM = "A study cannot be planned on 0% or 100%, so choose a cautious figure."
_Expected = Annotated[Percentage, Within(gt=0, lt=100, advice=_NO_ROOM)]
_Minimum = Annotated[Percentage, Within(gt=1, lt=100, advice="It is in percent.")]
_AucMargin = Annotated[Amount, Within(gt=0, le=0.25, advice="For example, 0.05.")]


class SampleSizeInputs(WithNames, WithConfidence):
    """The goal follows from the fields: `margin_pct`; a `min_…_pct`; or `auc`."""

    sensitivity_pct: _Expected | None = optional(
        "Expected sensitivity", "In percent. Leave it out to plan for specificity alone."
    )
    specificity_pct: _Expected | None = optional(
        "Expected specificity", "In percent. Leave it out to plan for sensitivity alone."
    )
    prevalence_pct: InnerPercentage = Field(
        title="Expected prevalence",
        description="The percentage of those enrolled who will have the condition.",
    )
    margin_pct: Annotated[Percentage, Within(gt=0, lt=50)] | None = optional(
        "Margin of error", "Half the width of the confidence interval, in percentage points."
    )
    min_sensitivity_pct: _Minimum | None = optional(
        "Minimum sensitivity", "What the lower confidence limit must exceed, in percent."
    )
    min_specificity_pct: _Minimum | None = optional(
        "Minimum specificity", "What the lower confidence limit must exceed, in percent."
    )
    auc: Annotated[Amount, Within(gt=0.5, le=0.99, advice="For example, 0.85.")] | None = optional(
        "Expected AUC", "The area under the ROC curve: over 0.5, and at most 0.99."
    )
    auc_margin: _AucMargin | None = optional(
        "Margin for the AUC", "Half the width of its confidence interval, such as 0.05."
    )
    min_auc: Annotated[Amount, Within(ge=0.5, lt=0.99)] | None = optional(
        "Minimum AUC", "What the lower confidence limit must exceed, in place of `auc_margin`."
    )
    sd_ratio: Annotated[Amount, Within(ge=0.25, le=4)] | None = optional(
        "Ratio of standard deviations",
        "For an AUC: the cases' over the controls', from 0.25 to 4. If left out, 1.",
    )
    assurance_pct: Annotated[Percentage, Within(ge=50, le=99.9)] = Field(
        default=80.0,
        title="Assurance (power)",
        description="The chance that the study meets its goal, in percent, from 50 to 99.9.",
    )
    dropout_pct: Annotated[Percentage, Within(ge=0, le=90)] = Field(
        default=0.0,
        title="Drop-out",
        description="The percentage of those enrolled who will give no usable result.",
    )
    method: Annotated[ProportionMethod, InWords(METHOD_NAMES)] = Field(
        default="wilson",
        title="Interval for proportions",
        description="The interval that the study will report. An AUC's is always DeLong's logit.",
    )
