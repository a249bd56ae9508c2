"""What `imperfect-reference` gives."""

from dataclasses import dataclass

from pydantic import Field

from fourfold.accuracy.corrections import StudyAccuracy, WhatIf
from fourfold.result import ForAPaper, Result


@dataclass(frozen=True)
class ReferenceWhatIf:
    """`shared_errors` is the share of the reference's errors that the test is bound to repeat."""

    shared_errors: list[WhatIf]
    reference_sensitivity: list[WhatIf]
    reference_specificity: list[WhatIf]


class ImperfectReferenceResult(Result):
    naive: StudyAccuracy = Field(description="Taking the reference as the truth.")
    corrected: StudyAccuracy = Field(
        description="By Staquet's correction, cut at 0 and 1. Where the whole interval lies "
        "outside them, the value is undefined, with a reason."
    )
    out_of_range: dict[str, float] = Field(
        description="What the formula gave for each measure that fell outside 0 to 1."
    )
    what_if: ReferenceWhatIf = Field(description="The estimates under other assumptions.")
    paragraph: ForAPaper
