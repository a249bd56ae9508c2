"""Optional fields that several calculators offer alike."""

from typing import Annotated

from pydantic import Field

from fourfold.accuracy.names import WithNames
from fourfold.inputs.fields import Percentage, optional
from fourfold.inputs.model import Inputs, InWords
from fourfold.stats.auc import AucMethod


class _WithPretest(Inputs):
    pretest_pct: Percentage | None = optional(
        "Pre-test probability", "The prevalence in your own setting, in percent."
    )


class WithSetting(WithNames, _WithPretest):
    pass


AucMethodField = Annotated[
    AucMethod,
    InWords({"logit": "DeLong logit", "wald": "DeLong Wald", "score": "Newcombe score"}),
    Field(
        title="Interval for the AUC",
        description="DeLong's variance on the logit scale; `wald` to match pROC; or `score`, "
        "Newcombe's interval, for under 20 people in a group.",
    ),
]
