"""From the inputs of `calculate` to its numbers."""

from fourfold.accuracy.one_patient import values_at
from fourfold.accuracy.two_by_two import accuracy_warnings, for_design
from fourfold.calculators.calculate import wording
from fourfold.calculators.calculate.inputs import CalculateInputs
from fourfold.calculators.calculate.result import CalculateResult, Indeterminate, Scenario
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError
from fourfold.stats.estimate import Estimate
from fourfold.stats.indeterminate import indeterminate_tables
from fourfold.stats.proportions import proportion
from fourfold.stats.table import Table

DESIGN_NOTES = {
    "case-control": Note(
        "case_control",
        "A case-control study cannot give predictive values of its own. They need the pre-test "
        "probability in your setting.",
        "info",
    ),
    "agreement": Note(
        "agreement",
        "The comparator is no reference standard, so these figures show agreement, not accuracy. "
        "Both could be wrong about the same people.",
        "info",
    ),
}


def compute(inputs: CalculateInputs) -> CalculateResult:
    test = inputs.given_test()
    measures, notes = for_design(inputs.design, test.measures), list(test.notes)
    if inputs.design in DESIGN_NOTES:
        notes.append(DESIGN_NOTES[inputs.design])
    notes += accuracy_warnings(test.table, measures, inputs.method)

    at_pretest = values_at(inputs.pretest_pct, measures)
    indeterminate = _indeterminate(inputs, test.table)
    if indeterminate:
        message = (
            "The main figures leave out the indeterminate results, which can flatter the test."
        )
        notes.append(Note("indeterminate_excluded", message))
    return CalculateResult(
        inputs=inputs,
        summary=wording.summary(inputs, test.table, measures),
        notes=notes,
        table=test.table,
        measures=measures,
        at_pretest=at_pretest,
        indeterminate=indeterminate,
        paragraph=wording.paragraph(inputs, test.table, measures, at_pretest, indeterminate),
    )


def _indeterminate(inputs: CalculateInputs, table: Table | None) -> Indeterminate | None:
    cases, controls = inputs.indeterminate_cases or 0, inputs.indeterminate_controls or 0
    if cases == controls == 0:
        return None
    if table is None:
        raise InputError(
            "indeterminate_cases" if cases else "indeterminate_controls",
            "Indeterminate results need counts to be added to. Give the study's size and "
            "prevalence, or leave them blank.",
        )

    def share(events: int, total: int) -> Estimate:
        return proportion(events=events, total=total, confidence=inputs.level, method=inputs.method)

    scenarios = {
        name: Scenario(each, share(each.tp, each.cases), share(each.tn, each.controls))
        for name, each in indeterminate_tables(table, cases=cases, controls=controls).items()
    }
    return Indeterminate(test_yield=share(table.total, table.total + cases + controls), **scenarios)
