"""One 2×2 table, or many: every measure of accuracy, with its interval and its meaning."""

from fourfold.accuracy.way_edits import with_another_way
from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import CalculateInputs, enter_many
from .present import present
from .result import CalculateResult, ManyTablesResult, OneOrMany
from .sheet import sheet

CALCULATOR: Calculator[CalculateInputs, OneOrMany] = Calculator(
    name="calculate",
    title="How good is this test?",
    description="Sensitivity, specificity and more from a 2×2 table, with confidence intervals.",
    topic="One test",
    methods=["one-table", "proportions", "ratios", "summary-measures"],
    inputs=CalculateInputs,
    result=CalculateResult,
    other_results=[ManyTablesResult],
    example=to_fields(tp=30, fp=5, fn=10, tn=95),
    compute=compute,
    present=present,
    sheet=sheet,
    edits=with_another_way("data", "sheet") | {"many": enter_many},
)
