"""The CSV of `calculate`: a row for each number, or with many tables, for each test."""

from collections.abc import Iterator

from fourfold.document.blocks import Sheet
from fourfold.result import named_numbers
from .inputs import CalculateInputs
from .result import ALL_MEASURES, CalculateResult, OneOrMany


def sheet(inputs: CalculateInputs, result: OneOrMany) -> Sheet:
    if isinstance(result, CalculateResult):
        return named_numbers(inputs, result)
    at_pretest = ["ppv", "npv"] if inputs.pretest_pct is not None else []
    names = [*ALL_MEASURES, *(f"at_pretest_{key}" for key in at_pretest)]
    columns = [f"{name}{part}" for name in names for part in ("", "_lower", "_upper")]

    def rows() -> Iterator[list[str | float | None]]:
        for test in result.tests:
            table = test.table
            measures = [getattr(test.measures, key) for key in ALL_MEASURES]
            measures += [getattr(test.at_pretest, key) for key in at_pretest]
            numbers = [n for each in measures for n in (each.estimate, each.lower, each.upper)]
            options = [inputs.level, inputs.method, inputs.ratio_method]
            yield [test.name, table.tp, table.fp, table.fn, table.tn, *numbers, *options]

    options = ["confidence", "method", "ratio_method"]
    return Sheet(["name", "tp", "fp", "fn", "tn", *columns, *options], rows())
