"""The optional fields that tie a table of results to one test and one patient."""

from pydantic import Field

from fourfold.inputs.fields import Name, Percentage
from fourfold.inputs.model import Inputs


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
