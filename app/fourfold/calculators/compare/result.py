"""What `compare` gives."""

from pydantic import Field

from fourfold.accuracy.contrasts import ComparedTest, MeasureContrast
from fourfold.result import FrozenModel, Result


class CompareNumbers(FrozenModel):
    paired: bool = Field(description="Whether everyone had both tests.")
    sensitivity: MeasureContrast
    specificity: MeasureContrast
    ppv: MeasureContrast
    npv: MeasureContrast
    first: ComparedTest
    second: ComparedTest


class CompareResult(CompareNumbers, Result):
    paragraph: str = Field(description="Results and methods, for a paper.")
