"""Optional fields that several calculators offer alike."""

from typing import Annotated

from pydantic import Field

from fourfold.inputs.fields import Name, Percentage
from fourfold.inputs.model import Inputs
from fourfold.stats.auc import AucMethod


class WithSetting(Inputs):
    pretest_pct: Percentage | None = Field(
        default=None,
        title="Pre-test probability",
        description="The prevalence in your own setting, in percent.",
    )
    test_name: Name | None = Field(
        default=None, title="Name of the test", description="Used in the sentences."
    )
    condition_name: Name | None = Field(
        default=None, title="Name of the condition", description="Used in the sentences."
    )


AucMethodField = Annotated[
    AucMethod,
    Field(
        title="Interval for the AUC",
        description="DeLong's variance on the logit scale, or `wald` to match pROC.",
    ),
]
