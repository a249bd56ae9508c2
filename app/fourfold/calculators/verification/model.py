"""What `verification` takes and gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.calculator import Result
from fourfold.common.corrections import StudyAccuracy, WhatIf, WithCounts
from fourfold.inputs.fields import Count
from fourfold.stats.estimate import Estimate
from fourfold.stats.verification import PartlyVerified


class VerificationInputs(WithCounts):
    """`tp`, `fp`, `fn` and `tn` count only the people who had the reference standard."""

    unverified_positive: Count = Field(
        default=0,
        title="Tested positive, not verified",
        description="People with a positive test who never had the reference standard.",
    )
    unverified_negative: Count = Field(
        default=0,
        title="Tested negative, not verified",
        description="People with a negative test who never had the reference standard.",
    )

    def study(self) -> PartlyVerified:
        return PartlyVerified(self.table(), self.unverified_positive, self.unverified_negative)


@dataclass(frozen=True)
class UnverifiedBounds:
    """With the test wrong in everyone unverified, and right in them all. Not an interval."""

    lowest: float
    highest: float


@dataclass(frozen=True)
class AccuracyBounds:
    sensitivity: UnverifiedBounds | None
    specificity: UnverifiedBounds | None


@dataclass(frozen=True)
class VerificationWhatIf:
    """`assumed` is the share of that group with the condition. The other group is as assumed."""

    unverified_negative: list[WhatIf]
    unverified_positive: list[WhatIf]


class VerificationResult(Result):
    naive: StudyAccuracy = Field(description="Among the verified alone.")
    corrected: StudyAccuracy = Field(description="Among everyone tested, by Begg and Greenes.")
    ppv: Estimate = Field(description="Needs no correction under the same assumption.")
    npv: Estimate = Field(description="Needs no correction under the same assumption.")
    bounds: AccuracyBounds = Field(description="The extremes, with no assumption at all.")
    what_if: VerificationWhatIf = Field(description="If the unverified differ from the verified.")
    paragraph: str = Field(description="Results and methods, worded for a paper.")
