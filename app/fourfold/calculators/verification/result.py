"""What `verification` gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.accuracy.corrections import StudyAccuracy, WhatIf
from fourfold.result import ForAPaper, Result
from fourfold.stats.estimate import Estimate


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
    paragraph: ForAPaper
