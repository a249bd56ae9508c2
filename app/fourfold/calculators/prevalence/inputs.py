"""What `prevalence` takes."""

from typing import Annotated

from pydantic import Field

from fourfold.accuracy.study import WithStudy
from fourfold.inputs.bounds import Within
from fourfold.inputs.fields import Count


class PrevalenceInputs(WithStudy):
    """Give `positives` and `tested` from the survey, and the test from a study of its own."""

    positives: Count = Field(title="Tested positive", description="In the survey.")
    tested: Annotated[Count, Within(ge=1)] = Field(
        title="People tested", description="Everyone in the survey with a clear result."
    )
