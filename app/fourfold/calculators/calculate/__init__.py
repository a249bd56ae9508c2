"""One 2×2 table: every measure of accuracy, with its interval and its meaning."""

from fourfold.calculator import Calculator
from fourfold.calculators.calculate.compute import compute
from fourfold.calculators.calculate.model import CalculateInputs, CalculateResult
from fourfold.calculators.calculate.present import present
from fourfold.common.sheets import named_numbers
from fourfold.common.way_edits import WAY_EDITS
from fourfold.inputs.model import to_fields

CALCULATOR = Calculator(
    name="calculate",
    title="How good is this test?",
    description="Sensitivity, specificity and more from a 2×2 table, with confidence intervals.",
    topic="One test",
    inputs=CalculateInputs,
    result=CalculateResult,
    example=to_fields(tp=30, fp=5, fn=10, tn=95),
    compute=compute,
    present=present,
    sheet=named_numbers,
    edits=WAY_EDITS,
)
