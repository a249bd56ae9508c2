"""From what was sent to the form that the user had before them.

The page's script keeps the grid's text and the example's marks in step as the user types. Without
it, the form also sends what it was `shown` with, and the same is done here.
"""

from dataclasses import replace
from itertools import zip_longest

from fourfold.calculator import AnyCalculator
from fourfold.inputs.example_marks import (
    field_of,
    marked_entries,
    marks_in,
    unmarked,
    with_marked_entries,
)
from fourfold.inputs.model import Fields, text_of
from fourfold.tables.grid_cells import (
    is_blank,
    remarked,
    with_earlier_marks,
    with_grid,
    with_grid_marks,
)
from fourfold.tables.small_cells import YES
from fourfold.tables.small_tables import MOST_GRID_ROWS
from fourfold.tables.table_inputs import WithPatientRows
from fourfold.web.form import Form
from fourfold.web.sheet_moves import ON_A_SHEET
from fourfold.web.submission import Submission


def sent_form(calculator: AnyCalculator, submission: Submission) -> Form:
    form = Form(calculator, submission.fields, submission.uploads)
    if submission.shown:
        form = replace(form, fields=_unmarked_where_changed(form.fields, submission.shown))
        if "data" in submission.shown and not form.uploads:
            form = _with_changed_table(form, submission)
    if "example" in form.fields and issubclass(calculator.inputs, WithPatientRows):
        form = _with_example_rows(form)
    return form


def _unmarked_where_changed(fields: Fields, shown: Fields) -> Fields:
    before = shown | {"example": marks_in(fields)}
    for name in set(map(field_of, marks_in(fields))) & shown.keys() & fields.keys() - {"data"}:
        entries = zip_longest(fields[name], shown[name], marked_entries(before, name))
        still = [bool(marked) and now == then for now, then, marked in entries if now is not None]
        fields = with_marked_entries(fields, name, still)
    return fields


def _with_changed_table(form: Form, submission: Submission) -> Form:
    """The grid and the text are two views of one table, and either may have been changed."""
    columns = [each for each in form.fields.get("column", []) if each]
    if columns != submission.shown.get("column", []):
        return form
    earlier = replace(form, fields=form.fields | {"data": submission.shown["data"]}).grid()
    if earlier is None or len(earlier.rows) > MOST_GRID_ROWS:
        return form
    if _lines(form.fields) != _lines(submission.shown):
        grid = form.grid()
        if grid is None:
            return form
        grid = grid.holding(remarked(grid.rows, earlier.rows))
        return replace(form, fields=with_grid_marks(form.fields, grid))
    cells, width = submission.cells, len(earlier.boxes)
    if not cells or len(cells) % width:
        return form
    typed = [list(cells[at : at + width]) for at in range(0, len(cells), width)]
    for number, texts in enumerate(typed if earlier.tick else (), 1):
        # The empty last row is always ticked, so with no tick at all the form had no such boxes.
        texts.append(YES if submission.ticked and str(number) not in submission.ticked else "")
    pairs = zip(typed, [*earlier.rows, *[[]] * len(typed)], strict=False)
    rows = [with_earlier_marks(texts, row) for texts, row in pairs]
    if columns and [row for row in rows if not is_blank(row)] == earlier.rows:
        # The choices name the text's columns, and so the text must stay.
        return form
    return replace(form, fields=with_grid(form.fields, earlier.holding(rows)))


def _with_example_rows(form: Form) -> Form:
    """No address holds patient rows, so the mark stands for the example's."""
    example = form.calculator.example
    if "data" not in marks_in(form.fields):
        return form
    if "data" not in form.fields and not form.uploads:
        return replace(form, fields=form.fields | {"data": example["data"]})
    # The rows may have come from another calculator's example.
    rows = {row for each in ON_A_SHEET for row in _lines(each.example)[1:]}
    if form.uploads or rows.isdisjoint(_lines(form.fields)):
        return replace(form, fields=unmarked(form.fields, ["data"]))
    return form


def _lines(fields: Fields) -> list[str]:
    return text_of(fields, "data").splitlines()
