"""What a reader must know before trusting a study's figures."""

from collections.abc import Sequence
from dataclasses import replace

from fourfold.accuracy.two_by_two import accuracy_warnings, for_tests
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.stats.clusters import has_few_clusters
from fourfold.stats.differences import fisher
from fourfold.tables.patient_rows import skip_notes
from fourfold.tables.truth import Truth
from .comparisons import Subgroups
from .inputs import StudyInputs
from .measuring import Cohort
from .reading import ReadTest
from .result import RATES, StudiedTest, StudyNumbers
from .wording import findings

_FALSE_ALARMS = 0.05
_WRONG_WAY = "The estimates are worse than chance. Check the rule, and the label for the condition."


def _names(tests: Sequence[StudiedTest]) -> str:
    return some_quoted([test.label for test in tests])


def about_rows(truth: Truth, result: StudyNumbers) -> list[Note]:
    """Gaps in the tests share one note. The fold of skipped rows lists them."""
    notes = skip_notes(replace(result.rows, reasons=result.rows.reasons[: len(truth.skipped)]))
    gaps = {test.column: test.missing for test in result.tests if test.missing}
    if gaps:
        counts = listed([f"{quoted(column)} in {count:,}" for column, count in gaps.items()])
        message = f"Some rows lack a result, and are left out for that test only: {counts}."
        notes.append(Note("rows_skipped", message, "info"))
    if unclear := [test for test in result.tests if test.unclear]:
        counts = listed(
            [
                f"{test.unclear:,} of {test.unclear + test.table.total:,} for {quoted(test.label)}"
                for test in unclear
            ]
        )
        message = f"Indeterminate results are left out, which can flatter a test: {counts}."
        notes.append(Note("indeterminate_excluded", message))
    return notes


def is_partly_verified(test: StudiedTest, tests: int) -> bool:
    """Whether the test's result had a bearing on who got the reference standard."""
    positive, negative = test.flow.positive, test.flow.negative
    shares = [(each.no_reference, each.total) for each in (positive, negative)]
    return bool(positive.total and negative.total) and fisher(*shares) < _FALSE_ALARMS / tests


def about_tests(inputs: StudyInputs, result: StudyNumbers) -> list[Note]:
    tests, notes = result.tests, []
    if searched := [test for test in tests if test.is_from_data]:
        message = (
            f"{_names(searched)}: a cut-off chosen from the same data flatters itself. These "
            "figures are optimistic, and their intervals do not allow for the choice."
        )
        notes.append(Note("cutoff_from_data", message))
    if partly := [test for test in tests if is_partly_verified(test, len(tests))]:
        message = (
            f"{_names(partly)}: whether the reference standard was done depended on the result. "
            "Leaving out those who lack it biases sensitivity and specificity."
        )
        notes.append(Note("partly_verified", message))
    for side, margin in (("positive", "negatives"), ("negative", "positives")):
        if same := [test for test in tests if not getattr(test.table, margin)]:
            message = f"{_names(same)}: every result is {side}. Check the rule."
            notes.append(Note("one_result_only", message))
    # With clusters there is no choice of method to warn of, or to offer.
    method = inputs.method if result.patients is None else ""
    warned = [
        (test.label, _for_a_sheet(note, has_choice=bool(method)))
        for test in tests
        for note in accuracy_warnings(test.table, test.measures, method)
    ]
    return [*notes, *for_tests(warned, worse_than_chance=_WRONG_WAY)]


def _for_a_sheet(note: Note, *, has_choice: bool) -> Note:
    return note if has_choice else replace(note, offers=())


def about_samples(cohort: Cohort, tests: Sequence[ReadTest], subgroups: Subgroups) -> list[Note]:
    notes = []
    if few := [test.plan.label for test in tests if _has_few_clusters(cohort, test, subgroups)]:
        message = (
            f"{some_quoted(few)}: few patients stand behind some of the figures, so their "
            "intervals and p values are rough."
        )
        notes.append(Note("few_clusters", message))
    if thin := [test.plan.label for test in tests if subgroups.are_thin(test)]:
        message = (
            f"{some_quoted(thin)}: some subgroups have very few right or very few wrong results, "
            "so the test of their difference is rough."
        )
        notes.append(Note("thin_groups", message, "info"))
    return notes


def _has_few_clusters(cohort: Cohort, test: ReadTest, subgroups: Subgroups) -> bool:
    if cohort.clusters is None:
        return False
    clear = cohort.usable & test.clear
    samples = [clear, *(clear & rows for rows in subgroups.members.values())]
    shares = (cohort.among(key, test.positive, rows) for rows in samples for key in RATES)
    return any(
        rows.any() and has_few_clusters(events[rows], cohort.clusters[rows])
        for events, rows in shares
    )


def about_comparisons(inputs: StudyInputs, result: StudyNumbers) -> list[Note]:
    notes = []
    if len(result.comparisons) > 1:
        message = (
            f"With {len(result.comparisons)} pairs of tests there are many comparisons, and some "
            "differences will look clear by chance. Go by the adjusted p values."
        )
        notes.append(Note("many_comparisons", message, "info"))
    if any(found == "unsettled" for *_, found in findings(inputs, result)):
        message = (
            "Finding no clear difference does not show that two tests are equivalent. Any "
            "difference within the interval is compatible with the data."
        )
        notes.append(Note("not_equivalence", message, "info"))
    return notes
