"""From the inputs of `study` to its numbers."""

import numpy as np

from fourfold.accuracy.designs import DESIGN_NOTES
from fourfold.document.blocks import Note
from fourfold.inputs import progress
from fourfold.inputs.errors import quoted
from fourfold.stats.logistic import Flags
from fourfold.tables.grades import coded_order, given_order
from fourfold.tables.missing_values import declared_notes, uneven_notes
from fourfold.tables.patient_ids import PatientIds
from fourfold.tables.patient_rows import count_rows
from fourfold.tables.subgroups import read_groups
from . import cautions, for_a_paper, wording
from .clusters import read_clusters
from .comparisons import Subgroups, compare_tests
from .inputs import StudyInputs
from .measuring import Cohort, count
from .reading import ReadTest, read_test
from .result import Flow, FlowBranch, StudiedTest, StudyNumbers, StudyResult
from .rules import planned_tests


def compute(inputs: StudyInputs) -> StudyResult:
    dataset, truth = inputs.dataset, inputs.read_truth()
    tests = [read_test(inputs, plan) for plan in planned_tests(inputs, truth.column)]
    has_result = {test.plan.column.name: test.has_result for test in tests}
    groups = read_groups(dataset, inputs.group, truth)
    _check_columns(inputs, tests, truth.usable)
    used = truth.usable & np.any(list(has_result.values()), axis=0)
    ids, id_notes = read_clusters(inputs, used, [truth.column, *has_result])
    cohort = Cohort(inputs, truth.usable, truth.is_case, ids.codes if ids else None)
    subgroups = Subgroups(cohort, groups.members)
    studied = [_studied(cohort, test, subgroups, ids) for test in tests]
    comparisons, comparison_notes = compare_tests(cohort, tests)
    numbers = StudyNumbers(
        rows=count_rows(dataset, truth, has_result, used),
        truth=truth.column,
        labels=truth.roles,
        patients=ids.count(truth.usable) if ids else None,
        tests=studied,
        comparisons=comparisons,
    )
    notes: list[Note] = [
        *(*dataset.notes, *truth.notes, *id_notes, *groups.notes),
        *(note for test in tests for note in test.notes),
        *declared_notes(dataset, truth.column, [*has_result, inputs.group, inputs.cluster]),
        *uneven_notes(truth, has_result),
        *cautions.about_rows(truth, numbers),
        *cautions.about_tests(inputs, numbers),
        *cautions.about_samples(cohort, tests, subgroups),
        *cautions.about_comparisons(inputs, numbers),
        *comparison_notes,
        *([DESIGN_NOTES[inputs.design]] if inputs.design in DESIGN_NOTES else []),
    ]
    return StudyResult(
        inputs=inputs.model_copy(update=truth.as_chosen() | {"order": _orders(inputs, tests)}),
        summary=wording.summary(inputs, numbers),
        notes=list(dict.fromkeys([*inputs.suggestion_notes, *notes])),
        paragraph=for_a_paper.paragraph(inputs, numbers, notes),
        **dict(numbers),
    )


def _orders(inputs: StudyInputs, tests: list[ReadTest]) -> list[str]:
    """Saved inputs lose a file's codes, so an order that came from them is spelled out."""
    columns = [test.plan.column for test in tests if test.plan.positive[0].operator != "="]
    coded = [order for column in columns if (order := coded_order(column))]
    return [*inputs.order, *(" < ".join(o) for o in coded if not given_order(inputs.order, o))]


def _check_columns(inputs: StudyInputs, tests: list[ReadTest], usable: Flags) -> None:
    group = inputs.group and inputs.dataset.column(inputs.group, field="group").name
    for test in tests:
        name = quoted(test.plan.column.name)
        if test.plan.column.name == group:
            raise inputs.refusal("group", f"{name} cannot be both a test and the subgroups.")
        if not (usable & test.clear).any():
            text = f"{name} has no positive or negative result for anyone with a reference result."
            raise inputs.refusal("positive_when", text)


def _studied(
    cohort: Cohort, test: ReadTest, subgroups: Subgroups, ids: PatientIds | None
) -> StudiedTest:
    plan, clear = test.plan, cohort.usable & test.clear
    progress.report(f"Measuring {plan.name}")
    groups = subgroups.measured(test)
    return StudiedTest(
        **dict(cohort.measured(plan.name, test.positive, clear)),
        column=plan.column.name,
        label=plan.label,
        rule=test.rule,
        rest_of_rule=test.rest_of_rule,
        is_from_data=plan.is_from_data,
        missing=count(cohort.usable & ~test.has_result),
        patients=ids.count(clear) if ids else None,
        indeterminate=cohort.indeterminate(test),
        flow=_flow(cohort, test),
        groups=groups,
        group_test=subgroups.tested(test),
        group_difference=subgroups.contrasted(test, groups),
    )


def _flow(cohort: Cohort, test: ReadTest) -> Flow:
    no_reference = cohort.inputs.truth_column().labels(field="truth").codes < 0

    def branch(rows: Flags) -> FlowBranch:
        return FlowBranch(
            total=count(rows),
            no_reference=count(rows & no_reference),
            excluded=count(rows & ~no_reference & ~cohort.usable),
            cases=count(rows & cohort.is_case),
            controls=count(rows & cohort.usable & ~cohort.is_case),
        )

    return Flow(
        eligible=len(test.has_result),
        not_tested=count(~test.has_result),
        tested=count(test.has_result),
        positive=branch(test.positive),
        negative=branch(test.negative),
        indeterminate=branch(test.unclear),
    )
