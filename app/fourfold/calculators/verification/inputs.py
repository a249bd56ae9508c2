"""What `verification` takes."""

from pydantic import Field

from fourfold.accuracy.corrections import WithCounts
from fourfold.inputs.fields import Count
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

    def needs_correction(self) -> bool:
        return bool(self.unverified_positive or self.unverified_negative)
