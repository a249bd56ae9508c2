"""Many 2×2 tables as blocks: a row for each test."""

from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Interval, Paragraph, TableBlock
from fourfold.document.forest import ForestRow, proportion_forest
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from . import wording
from .inputs import CalculateInputs
from .result import ManyTablesResult, NamedTest

_MOST_PLOTTED = 30


def present_many(inputs: CalculateInputs, result: ManyTablesResult) -> list[Block]:
    names = wording.names(inputs)
    keys = wording.main_measures(inputs, result.tests[0].measures)
    at = "each study's own prevalence"
    if inputs.pretest_pct is not None and inputs.design != "agreement":
        keys = list(dict.fromkeys([*keys[:2], "ppv", "npv", *keys[2:]]))
        at = f"a prevalence of {rounding.exact(inputs.pretest_pct)}%"

    def measure(test: NamedTest, key: str) -> Estimate:
        found: Estimate = getattr(test.at_pretest, key, None) or getattr(test.measures, key)
        return found

    rows: list[list[Cell]] = [
        [test.name, *(Interval(measure(test, key), names[key].kind) for key in keys)]
        for test in result.tests
    ]
    level, method = rounding.given_percent(inputs.level), METHOD_NAMES[inputs.method]
    key_to_table = f"In brackets: {level} confidence intervals ({method} for proportions)."
    key_to_table += f" PPV and NPV are at {at}." if "ppv" in keys else ""
    return [
        Paragraph(result.summary, "lead"),
        *result.notes,
        *_forest(inputs, result.tests),
        Paragraph(f"{key_to_table} The CSV has every measure.", "aside"),
        TableBlock("Each test", ["Test", *(wording.heading(inputs, key) for key in keys)], rows),
    ]


def _forest(inputs: CalculateInputs, tests: list[NamedTest]) -> list[Block]:
    first, second = ("PPA", "NPA") if inputs.design == "agreement" else ("Sens.", "Spec.")
    rows = [
        row
        for test in tests[:_MOST_PLOTTED]
        for row in (
            ForestRow(f"{test.name[:24]}: {first}", test.measures.sensitivity, "second"),
            ForestRow(f"{test.name[:24]}: {second}", test.measures.specificity, "first", "circle"),
        )
    ]
    names = wording.names(inputs)
    title = f"{names['sensitivity'].short} and {names['specificity'].short.lower()}"
    if len(tests) > _MOST_PLOTTED:
        title += f", for the first {_MOST_PLOTTED} of {len(tests):,} tests"
    return [proportion_forest("proportions", title, rows)]
