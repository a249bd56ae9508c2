"""What `imperfect-reference` takes and gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.corrections import StudyAccuracy, WhatIf, WithCounts
from fourfold.inputs.fields import Percentage, exactly
from fourfold.stats.imperfect_reference import Reference


class ImperfectReferenceInputs(WithCounts):
    """`tp`, `fp`, `fn` and `tn` count the test against the reference, in one sample of people."""

    reference_sensitivity_pct: Percentage = Field(
        title="Sensitivity of the reference", description="In percent, known from other studies."
    )
    reference_specificity_pct: Percentage = Field(
        title="Specificity of the reference", description="In percent, known from other studies."
    )

    def reference(self) -> Reference:
        return Reference(
            exactly(self.reference_sensitivity_pct) / 100,
            exactly(self.reference_specificity_pct) / 100,
        )


@dataclass(frozen=True)
class ReferenceWhatIf:
    """`shared_errors` is the share of the reference's errors that the test is bound to repeat."""

    shared_errors: list[WhatIf]
    reference_sensitivity: list[WhatIf]
    reference_specificity: list[WhatIf]


class ImperfectReferenceResult(Result):
    naive: StudyAccuracy = Field(description="Taking the reference as the truth.")
    corrected: StudyAccuracy = Field(
        description="By Staquet's correction. A value outside 0 to 1 is undefined, with a reason."
    )
    out_of_range: dict[str, float] = Field(
        description="What the formula gave for each measure that fell outside 0 to 1."
    )
    what_if: ReferenceWhatIf = Field(description="The estimates under other assumptions.")
    paragraph: str = Field(description="Results and methods, worded for a paper.")
