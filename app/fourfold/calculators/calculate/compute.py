"""From the inputs of `calculate` to its numbers."""

from fourfold.accuracy.designs import DESIGN_NOTES
from fourfold.accuracy.indeterminate import Indeterminate, Scenario
from fourfold.accuracy.one_patient import bare_notes, values_at
from fourfold.accuracy.two_by_two import accuracy_warnings, for_design, for_tests
from fourfold.document.blocks import Note
from fourfold.document.phrases import sentences
from fourfold.inputs import progress
from fourfold.inputs.errors import InputError
from fourfold.stats.estimate import Estimate
from fourfold.stats.indeterminate import indeterminate_tables
from fourfold.stats.proportions import proportion
from fourfold.stats.table import Table
from fourfold.tables.count_columns import table_of
from . import acceptance, wording
from .inputs import FOR_ONE_TEST, CalculateInputs
from .printed_table import as_one_table
from .result import CalculateResult, ManyTablesResult, NamedTest, OneOrMany


def compute(inputs: CalculateInputs) -> OneOrMany:
    has_table = inputs.file is not None or inputs.data is not None
    if has_table and (found := as_one_table(inputs)):
        counts, notes = found
        return _one_table(counts, *notes)
    return _many_tables(inputs) if has_table else _one_table(inputs)


def _one_table(inputs: CalculateInputs, *first_notes: Note) -> CalculateResult:
    test = inputs.given_test()
    measures, notes = for_design(inputs.design, test.measures), [*first_notes, *test.notes]
    if inputs.design in DESIGN_NOTES:
        notes.append(DESIGN_NOTES[inputs.design])
    notes += accuracy_warnings(test.table, measures, inputs.method)
    notes += bare_notes(test) if inputs.design != "agreement" else []

    at_pretest = values_at(inputs.pretest_pct, measures)
    inputs.check_indeterminate(test.table)
    indeterminate = _indeterminate(inputs, test.table)
    notes += inputs.indeterminate_notes()
    checked = acceptance.check(inputs, test)
    verdict = acceptance.verdict(inputs, measures, checked) if checked else ""
    return CalculateResult(
        inputs=inputs,
        summary=sentences(wording.summary(inputs, test.table, measures), verdict),
        notes=notes,
        table=test.table,
        measures=measures,
        at_pretest=at_pretest,
        indeterminate=indeterminate,
        acceptance=checked,
        paragraph=wording.paragraph(
            inputs, test.table, measures, at_pretest, indeterminate, notes, verdict=verdict
        ),
    )


def _indeterminate(inputs: CalculateInputs, table: Table | None) -> Indeterminate | None:
    cases, controls = inputs.indeterminate_cases or 0, inputs.indeterminate_controls or 0
    if table is None or cases == controls == 0:
        return None

    def share(events: int, total: int) -> Estimate:
        return proportion(events=events, total=total, confidence=inputs.level, method=inputs.method)

    scenarios = {
        name: Scenario(each, share(each.tp, each.cases), share(each.tn, each.controls))
        for name, each in indeterminate_tables(table, cases=cases, controls=controls).items()
    }
    return Indeterminate(test_yield=share(table.total, table.total + cases + controls), **scenarios)


def _many_tables(inputs: CalculateInputs) -> ManyTablesResult:
    if given := inputs.given(FOR_ONE_TEST):
        message = f"{inputs.labels(given)} cannot go with a table of many tests."
        raise InputError(given[0], message)
    tests = []
    warned: list[tuple[str, Note]] = []
    for row in inputs.rows():
        progress.report(f"Measuring row {row.number:,}")
        name, table = row["name"] or f"Row {row.number}", table_of(row)
        if table.total == 0:
            raise InputError("data", f"Row {row.number}: every count is zero.")
        measures = for_design(inputs.design, inputs.measures_of(table))
        tests.append(NamedTest(name, table, measures, values_at(inputs.pretest_pct, measures)))
        warned += [(name, note) for note in accuracy_warnings(table, measures, inputs.method)]
    notes = [*inputs.table_notes(), *for_tests(warned)]
    notes += inputs.doubt_of(tests[0].table) if tests else []
    notes += [DESIGN_NOTES[inputs.design]] if inputs.design in DESIGN_NOTES else []
    return ManyTablesResult(
        inputs=inputs.understood(),
        summary=wording.summary_of_many(inputs, tests),
        notes=notes,
        tests=tests,
    )
