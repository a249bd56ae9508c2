"""What `compare` gives."""

from pydantic import BaseModel, Field

from fourfold.result import FrozenModel, Result
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table


class ComparedTest(BaseModel):
    """One of the two tests, on its own."""

    table: Table
    measures: Measures


class MeasureContrast(BaseModel):
    """How the two tests differ in one measure. P values are two-sided."""

    difference: Estimate = Field(description="The first test's value minus the second's.")
    p_value: float | None = Field(
        default=None,
        description="Paired: McNemar's test, or Kosinski's for a predictive value. Unpaired: "
        "Pearson's chi-squared test. Uncorrected. Null if the difference is undefined.",
    )
    exact_p_value: float | None = Field(
        default=None,
        description="Paired: the exact McNemar test, and null for a predictive value. "
        "Unpaired: Fisher's exact test.",
    )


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
