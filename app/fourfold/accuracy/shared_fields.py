"""Optional fields that several calculators offer alike."""

from typing import Annotated

from pydantic import Field

from fourfold.inputs.fields import Name, Percentage, optional
from fourfold.inputs.model import Inputs
from fourfold.stats.auc import AucMethod


class WithSetting(Inputs):
    pretest_pct: Percentage | None = optional(
        "Pre-test probability", "The prevalence in your own setting, in percent."
    )
    test_name: Name | None = optional("Name of the test", "Used in the sentences.")
    condition_name: Name | None = optional("Name of the condition", "Used in the sentences.")


AucMethodField = Annotated[
    AucMethod,
    Field(
        title="Interval for the AUC",
        description="DeLong's variance on the logit scale, or `wald` to match pROC.",
    ),
]
