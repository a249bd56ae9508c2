"""The link to `combine`, with this test as its first row."""

import csv
import io

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions, warnings_from
from fourfold.accuracy.study import WithIndeterminate
from fourfold.accuracy.way_fields import OTHER_FIGURES, RATES, STUDY_SIZE, GivenTest
from fourfold.accuracy.ways import TEST_FIELDS
from fourfold.datasets.spelling import is_error
from fourfold.document.blocks import Block, Link
from fourfold.inputs.fields import LONGEST_NAME
from fourfold.inputs.model import to_fields
from fourfold.stats.estimate import Estimate
from fourfold.stats.published import limited
from fourfold.tables.totals import names_a_total
from .inputs import PostTestInputs
from .result import PostTestResult

_SMALL_STUDY = "The first test's study had small counts, so its limits can be too narrow."
_FROM_RATIOS = (
    "The first test's limits are the widest that those of its likelihood ratios allow, so they "
    "err on the wide side."
)


def second_test(inputs: PostTestInputs, result: PostTestResult) -> Block:
    test = inputs.given_test()
    is_typed = len(inputs.given(RATES)) == len(RATES)
    # A study size that is still the example's must not round the user's own percentages.
    if is_typed and test.table and {*STUDY_SIZE} & {*inputs.example}:
        counts = (*STUDY_SIZE, *OTHER_FIGURES, *WithIndeterminate.own_names())
        test = inputs.model_copy(update=dict.fromkeys(counts)).given_test()
    cells = handover.with_limits(*_rates(test))
    if not cells:
        return handover.no_link("This test", "its figures are too near 0% or 100% to add a second")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [["test", *cells], [_row_name(inputs), *(texts[0] for texts in cells.values())]]
    )
    has_limits = len(cells) > len(RATES)
    is_copied = is_typed and not test.table
    return Link(
        "Add a second test",
        "combine",
        to_fields(data=text.getvalue().removesuffix("\n"))
        | handover.level_of(cells, inputs.confidence)
        | inputs.fields_of("pretest_pct", "condition_name", "confidence"),
        cautions=link_cautions(
            _FROM_RATIOS if has_limits and test.way == "pair" else "",
            _SMALL_STUDY if any(note.code == "small_counts" for note in result.notes) else "",
            *warnings_from("the first test's study", result.notes, "looks_like_fraction"),
        ),
        rests_on={
            "data.1.test": ["test_name"]
            if inputs.test_name
            else RATES
            if is_copied
            else TEST_FIELDS
        }
        | {f"data.1.{name}": [name] if is_copied else TEST_FIELDS for name in cells},
    )


def _rates(test: GivenTest) -> list[Estimate]:
    rates = [test.measures.sensitivity, test.measures.specificity]
    if test.way != "pair" or not (corners := test.at_ratio_limits()):
        return rates
    return [
        limited(rate, float(min(values)), float(max(values)), "joint-limits")
        for rate, values in zip(rates, zip(*corners, strict=True), strict=True)
    ]


def _row_name(inputs: PostTestInputs) -> str:
    name = inputs.test_name or "This test"
    # Bare, a table would take these for a row of totals, or for a spreadsheet's error.
    return f"“{name[: LONGEST_NAME - 2]}”" if names_a_total(name) or is_error(name) else name
