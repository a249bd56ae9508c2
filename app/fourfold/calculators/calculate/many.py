"""Many 2×2 tables at once: a row for each test."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, fields

from fourfold.accuracy.one_patient import values_at
from fourfold.accuracy.two_by_two import accuracy_warnings, for_design
from fourfold.accuracy.ways import TEST_FIELDS, WithTest
from fourfold.calculator import Edited
from fourfold.calculators.calculate import wording
from fourfold.calculators.calculate.compute import DESIGN_NOTES
from fourfold.calculators.calculate.inputs import CalculateInputs
from fourfold.calculators.calculate.result import ManyTablesResult, NamedTest
from fourfold.document import rounding
from fourfold.document.blocks import Block, Cell, Interval, Note, Paragraph, Sheet, TableBlock
from fourfold.document.forest import ForestRow, proportion_forest
from fourfold.document.phrases import listed, some
from fourfold.inputs import progress
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.model import Fields
from fourfold.stats.accuracy import Measures
from fourfold.stats.estimate import Estimate
from fourfold.stats.method_names import METHOD_NAMES
from fourfold.tables.count_columns import table_of
from fourfold.tables.printed_table import PastedTable, read_pasted_table

_FOR_ONE_TEST = (*TEST_FIELDS, "indeterminate_cases", "indeterminate_controls", "test_name")
_MOST_PLOTTED = 30
_MOST_NAMED = 5
_MEASURES = [field.name for field in fields(Measures)]


def is_many(inputs: CalculateInputs) -> bool:
    return inputs.file is not None or inputs.data is not None


def one_pasted_table(inputs: CalculateInputs) -> PastedTable | None:
    """Text without the columns of many tests may be one 2×2 table, as a paper prints it."""
    if not isinstance(inputs.data, str) or inputs.file or inputs.given_test_fields():
        return None
    with suppress(InputError):
        inputs.grid()
        return None
    with suppress(InputError):
        return read_pasted_table(inputs.data)
    return None


def enter_many(fields: Fields) -> Edited:
    """Open the grid, with the table that was on the page as its first row."""
    typed = {name: texts for name, texts in fields.items() if name in TEST_FIELDS}
    try:
        table = from_fields(WithTest, typed).given_test().table
    except InputError:
        table = None
    counts = ",".join(map(str, asdict(table).values())) if table else ""
    kept = {name: texts for name, texts in fields.items() if name not in _FOR_ONE_TEST}
    return Edited({"data": [f"name,tp,fp,fn,tn\nTest 1,{counts}" if table else ""]} | kept)


def compute_many(inputs: CalculateInputs) -> ManyTablesResult:
    if given := [name for name in _FOR_ONE_TEST if getattr(inputs, name) is not None]:
        raise InputError(given[0], f"{listed(given)} cannot go with a table of many tests.")
    tests = []
    warned: dict[str, tuple[Note, list[str]]] = {}
    for row in inputs.rows():
        progress.report(f"Measuring row {row.number:,}")
        name, table = row["name"] or f"Row {row.number}", table_of(row)
        if table.total == 0:
            raise InputError("data", f"Row {row.number}: every count is zero.")
        measures = for_design(inputs.design, inputs.measures_of(table))
        tests.append(NamedTest(name, table, measures, values_at(inputs.pretest_pct, measures)))
        for note in accuracy_warnings(table, measures, inputs.method):
            warned.setdefault(note.code, (note, []))[1].append(name)
    notes = [*inputs.table_notes(), *(_for_tests(*each) for each in warned.values())]
    notes += [DESIGN_NOTES[inputs.design]] if inputs.design in DESIGN_NOTES else []
    return ManyTablesResult(
        inputs=inputs.understood(), summary=_summary(inputs, tests), notes=notes, tests=tests
    )


def _for_tests(note: Note, names: list[str]) -> Note:
    shown = some([quoted(name) for name in names], _MOST_NAMED)
    message = note.message
    if note.code == "wald_unreliable":
        message = "With counts this small, Wald intervals are unreliable. Wilson's are safer."
    return Note(note.code, f"{shown}: {message}", note.level)


def _summary(inputs: CalculateInputs, tests: list[NamedTest]) -> str:
    spans = []
    for key in ("sensitivity", "specificity"):
        values = [getattr(test.measures, key).estimate for test in tests]
        if known := [value for value in values if value is not None]:
            low, high = rounding.percent(min(known)), rounding.percent(max(known))
            span = f"is {low}" if low == high else f"runs from {low} to {high}"
            spans.append(f"{wording.terms(inputs)[key].label.lower()} {span}")
    return f"In {len(tests):,} {'test' if len(tests) == 1 else 'tests'}, {listed(spans)}."


def present_many(inputs: CalculateInputs, result: ManyTablesResult) -> list[Block]:
    terms = wording.terms(inputs)
    keys = wording.main_measures(inputs, result.tests[0].measures)
    at = "each study's own prevalence"
    if inputs.pretest_pct is not None and inputs.design != "agreement":
        keys = list(dict.fromkeys([*keys[:2], "ppv", "npv", *keys[2:]]))
        at = f"a prevalence of {rounding.exact(inputs.pretest_pct)}%"

    def measure(test: NamedTest, key: str) -> Estimate:
        found: Estimate = getattr(test.at_pretest, key, None) or getattr(test.measures, key)
        return found

    rows: list[list[Cell]] = [
        [test.name, *(Interval(measure(test, key), terms[key].kind) for key in keys)]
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
        TableBlock(
            caption="Each test", columns=["Test", *(terms[key].short for key in keys)], rows=rows
        ),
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
    terms = wording.terms(inputs)
    title = f"{terms['sensitivity'].short} and {terms['specificity'].short.lower()}"
    if len(tests) > _MOST_PLOTTED:
        title += f", for the first {_MOST_PLOTTED} of {len(tests):,} tests"
    return [proportion_forest("proportions", title, rows)]


def sheet_of_many(inputs: CalculateInputs, result: ManyTablesResult) -> Sheet:
    at_pretest = ["ppv", "npv"] if inputs.pretest_pct is not None else []
    names = [*_MEASURES, *(f"at_pretest_{key}" for key in at_pretest)]
    columns = [f"{name}{part}" for name in names for part in ("", "_lower", "_upper")]

    def rows() -> Iterator[list[str | float | None]]:
        for test in result.tests:
            table = test.table
            measures = [getattr(test.measures, key) for key in _MEASURES]
            measures += [getattr(test.at_pretest, key) for key in at_pretest]
            numbers = [n for each in measures for n in (each.estimate, each.lower, each.upper)]
            options = [inputs.level, inputs.method, inputs.ratio_method]
            yield [test.name, table.tp, table.fp, table.fn, table.tn, *numbers, *options]

    options = ["confidence", "method", "ratio_method"]
    return Sheet(["name", "tp", "fp", "fn", "tn", *columns, *options], rows())
