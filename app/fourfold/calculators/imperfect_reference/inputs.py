"""What `imperfect-reference` takes."""

from pydantic import Field

from fourfold.accuracy.corrections import WithCounts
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

    def needs_correction(self) -> bool:
        return self.reference().youden < 1
