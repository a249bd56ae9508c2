"""One 2×2 table, or many: every measure of accuracy, with its interval and its meaning."""

from dataclasses import asdict

from fourfold.accuracy.way_edits import with_another_way
from fourfold.calculator import Calculator
from fourfold.calculators.calculate import many
from fourfold.calculators.calculate.compute import compute
from fourfold.calculators.calculate.inputs import CalculateInputs
from fourfold.calculators.calculate.present import present
from fourfold.calculators.calculate.result import CalculateResult, ManyTablesResult
from fourfold.document.blocks import Block, Note, Sheet
from fourfold.inputs.model import to_fields
from fourfold.result import named_numbers

OneOrMany = CalculateResult | ManyTablesResult


def _compute(inputs: CalculateInputs) -> OneOrMany:
    if not many.is_many(inputs):
        return compute(inputs)
    if pasted := many.one_pasted_table(inputs):
        no_table = dict.fromkeys(("file", "data", "sheet"))
        result = compute(inputs.model_copy(update=asdict(pasted.table) | no_table))
        notes = [Note("table_pasted", pasted.reading), *result.notes]
        return result.model_copy(update={"notes": notes})
    return many.compute_many(inputs)


def _present(inputs: CalculateInputs, result: OneOrMany) -> list[Block]:
    if isinstance(result, ManyTablesResult):
        return many.present_many(inputs, result)
    return present(inputs, result)


def _sheet(inputs: CalculateInputs, result: OneOrMany) -> Sheet:
    if isinstance(result, ManyTablesResult):
        return many.sheet_of_many(inputs, result)
    return named_numbers(inputs, result)


CALCULATOR: Calculator[CalculateInputs, OneOrMany] = Calculator(
    name="calculate",
    title="How good is this test?",
    description="Sensitivity, specificity and more from a 2×2 table, with confidence intervals.",
    topic="One test",
    inputs=CalculateInputs,
    result=CalculateResult,
    other_results=[ManyTablesResult],
    example=to_fields(tp=30, fp=5, fn=10, tn=95),
    compute=_compute,
    present=_present,
    sheet=_sheet,
    edits=with_another_way("data", "sheet") | {"many": many.enter_many},
)
