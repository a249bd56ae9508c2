"""The link to `combine`, with this test as its first row."""

import csv
import io

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.one_patient import describe_test
from fourfold.accuracy.ways import STUDY_SIZE, TEST_FIELDS
from fourfold.datasets.spelling import is_error
from fourfold.document.blocks import Block, Link
from fourfold.document.phrases import interval_label
from fourfold.inputs.fields import LONGEST_NAME
from fourfold.inputs.model import to_fields
from fourfold.stats.accuracy import Measures
from fourfold.tables.totals import names_a_total
from .inputs import PostTestInputs
from .result import PostTestResult


def second_test(inputs: PostTestInputs, result: PostTestResult, measures: Measures) -> Block:
    is_a_paper = inputs.sensitivity_pct is not None
    # A study size that is still the example's must not round the user's own percentages.
    table = None if is_a_paper and {*STUDY_SIZE} & {*inputs.example} else result.table
    test = handover.as_a_test(*map(float, inputs.exact_rates(table).values()))
    if not test:
        return handover.no_link("This test", "its figures are too near 0% or 100% to add a second")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [["test", *test], [_row_name(inputs), *(texts[0] for texts in test.values())]]
    )
    limits = (
        f"{describe_test(inputs.test_name or 'The first test', measures, result.table)} Those "
        f"intervals ({interval_label(inputs.level)}) are left out here."
    )
    numbers = list(test) if is_a_paper else TEST_FIELDS
    return Link(
        "Add a second test",
        "combine",
        to_fields(data=text.getvalue().removesuffix("\n"))
        | inputs.fields_of("pretest_pct", "condition_name"),
        cautions=link_cautions(
            limits if table else "",
            *warnings_from("the first test's study", result.notes, "looks_like_fraction"),
        ),
        rests_on={"data.1.test": ["test_name"] if inputs.test_name else numbers}
        | {f"data.1.{name}": [name] if is_a_paper else numbers for name in test},
    )


def _row_name(inputs: PostTestInputs) -> str:
    name = inputs.test_name or "This test"
    # Bare, a table would take these for a row of totals, or for a spreadsheet's error.
    return f"“{name[: LONGEST_NAME - 2]}”" if names_a_total(name) or is_error(name) else name
