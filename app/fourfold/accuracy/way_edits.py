"""The tabs and buttons of a test's form: the ways in, swap and paste."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from decimal import Decimal
from functools import partial

from fourfold.accuracy.from_figures import FIGURE_DOUBTS
from fourfold.accuracy.table_paste import paste_table
from fourfold.accuracy.way_fields import RATES, RATIOS
from fourfold.accuracy.ways import TEST_FIELDS, WAY_FIELDS, WithTest
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.example_marks import marks_in, with_boxes, with_marks
from fourfold.inputs.model import Edit, Edited, Fields, only, to_fields, without
from fourfold.inputs.tabs import Tab, TabGroup
from fourfold.stats.table import Table
from fourfold.tables.box_paste import pasted_counts, placed
from fourfold.tables.grid_cells import paste_refusal
from fourfold.tables.printed.count_rows import FOUR_IN_A_LINE

# What belongs to one table besides its counts, and so goes when that is cleared.
ABOUT_THE_COUNTS = (
    "test_name",
    "condition_name",
    "indeterminate_cases",
    "indeterminate_controls",
    "printed",
)


def _percentage(part: int, whole: int) -> Decimal | None:
    """Give just enough decimals to rebuild the same counts."""
    if whole == 0:
        return None
    return round(Decimal(100 * part) / whole, max(1, len(str(whole)) - 2)).normalize()


def _in_every_way(table: Table) -> Fields:
    return to_fields(
        **asdict(table),
        total=table.total,
        cases=table.cases,
        sensitivity_pct=_percentage(table.tp, table.cases),
        specificity_pct=_percentage(table.tn, table.controls),
        prevalence_pct=_percentage(table.cases, table.total),
    )


def typed_table(fields: Fields) -> Table | None:
    """The counts of the test in a form, if it has them and is free of faults and doubts."""
    try:
        test = from_fields(WithTest, only(fields, TEST_FIELDS)).given_test()
    except InputError:
        return None
    # In another tab, a doubtful table would look exact.
    return None if any(note.code in FIGURE_DOUBTS for note in test.notes) else test.table


def in_each_way(fields: Fields) -> dict[str, Fields]:
    table = typed_table(fields)
    if table is None:
        return {}
    every = _in_every_way(table)
    # Beside the prevalence, the cases would be one more box to change.
    return {"counts": every, "totals": every, "paper": without(every, ["cases"])}


WAY_TABS = TabGroup(
    "What do you have?",
    [
        Tab("counts", "Counts", WAY_FIELDS["counts"]),
        Tab("totals", "Totals", WAY_FIELDS["totals"]),
        Tab(
            "paper", "From a paper", WAY_FIELDS["paper"], optional=WAY_FIELDS["paper"][len(RATES) :]
        ),
        Tab("pair", "Ratios", WAY_FIELDS["pair"], optional=WAY_FIELDS["pair"][len(RATIOS) :]),
    ],
    in_each_way,
    shows_title=True,
)


def with_another_way(tab: Tab) -> TabGroup:
    return replace(WAY_TABS, tabs=[*WAY_TABS.tabs, tab])


def _swap(fields: Fields) -> Edited:
    other = {"fp": "fn", "fn": "fp"}
    swapped = fields | {name: fields.get(other[name], [""]) for name in other}
    marks = [other.get(mark, mark) for mark in marks_in(fields)]
    return Edited(with_marks(swapped, marks), "Rows and columns were swapped.")


def paste_at_a_box(boxes: Sequence[Sequence[str]], fields: Fields) -> Edited:
    """`boxes` are the fields of the form's 2×2 grids, row by row."""
    at, rows = "".join(fields["at"]), pasted_counts("".join(fields["pasted"]))
    is_of_a_test = at[-2:] in WAY_FIELDS["counts"] and any(at in row for row in boxes)
    shape = [len(row) for row in rows or ()]
    counts = placed(rows, boxes, at) if rows and not (shape == [2, 2] and is_of_a_test) else None
    if counts:
        return Edited(with_boxes(fields, counts, counts), f"Pasted into {len(counts)} boxes.")
    if is_of_a_test:
        return paste_table(fields, at[:-2])
    if shape == [4]:
        raise paste_refusal(FOUR_IN_A_LINE)
    cause = "There is no room for them from that box." if rows else "Paste the counts alone."
    raise paste_refusal(cause)


COUNT_EDITS: dict[str, Edit] = {
    "swap": _swap,
    "paste": paste_table,
    "paste-boxes": partial(paste_at_a_box, [("tp", "fp"), ("fn", "tn")]),
}
