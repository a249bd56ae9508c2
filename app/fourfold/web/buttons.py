"""What a form's buttons do. Each sends its name as `edit`, and gets a whole new form."""

from collections.abc import Callable
from dataclasses import replace

from fourfold.content import library
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.example_marks import (
    boxes,
    field_of,
    marked_entries,
    marks_in,
    with_boxes,
    with_marks,
)
from fourfold.inputs.kept import kept_in, read_fields, with_kept
from fourfold.inputs.model import Edited, Fields, only, text_of, without
from fourfold.inputs.offer import Offer
from fourfold.tables.extra_columns import WithExtraColumns
from fourfold.tables.grid_cells import CellGrid, is_example, own_cells, with_grid
from fourfold.tables.grid_paste import paste_into_rows
from fourfold.tables.other_sheet import choices_for_sheet
from fourfold.tables.small_tables import WithSmallTable
from fourfold.tables.table_inputs import WithPatientRows, WithTable
from fourfold.web.form import Form, example_form
from fourfold.web.sheet_moves import move
from fourfold.web.submission import Submission


def press(form: Form, sent: Submission) -> Form:
    calculator, name = form.calculator, sent.edit
    if name in _OF_EVERY_FORM:
        return _OF_EVERY_FORM[name](form)
    if name.startswith("choose:"):
        return _choose(form, read_fields(name.removeprefix("choose:")))
    if name.startswith("open:"):
        return move(form, name.removeprefix("open:"))
    if name == "paste-rows":
        return _paste_rows(form, sent)
    if edit := calculator.edits.get(name):
        edited = edit(_with_file_as_text(form) | {"pasted": [sent.pasted], "at": [sent.at]})
        return _after(form, replace(edited, fields=without(edited.fields, ["pasted", "at"])))
    for group in calculator.tabs:
        for tab in group.tabs:
            if tab.name == name:
                return _after(form, group.switch(_with_file_as_text(form), tab))
    for case in library.cases_for(calculator.name):
        if name == f"case-{case.slug}":
            return example_form(calculator, case.fields)
    return replace(form, message=f"There is no button {quoted(name)}.")


def _after(form: Form, edited: Edited) -> Form:
    return Form(form.calculator, edited.fields, message=edited.message, offers=edited.offers)


def _choose(form: Form, chosen: Fields) -> Form:
    """Take an offer. Any file stays."""
    return replace(form, fields=with_boxes(form.fields, chosen, boxes(chosen, chosen)))


def _with_file_as_text(form: Form) -> Fields:
    """A tab or a calculator's own button gives fields back, and no file."""
    grid = form.grid() if form.uploads else None
    if grid is None:
        return without(form.fields, ["sheet", "column"] if form.uploads else ["sheet"])
    return with_grid(form.fields, grid)


def _paste_rows(form: Form, sent: Submission) -> Form:
    model, grid = form.calculator.inputs, form.grid()
    top, _, left = sent.at.partition(".")
    if grid and issubclass(model, WithSmallTable):
        numbers = [int(each) if each.isdecimal() and len(each) < 4 else 0 for each in (top, left)]
        at = (numbers[0], min(numbers[1], len(grid.boxes) - 1))
        return _after(form, paste_into_rows(model, form.fields, grid, at, sent.pasted))
    raise InputError("pasted", "There is no grid to paste into.")


def _clear(form: Form) -> Form:
    calculator, kept = form.calculator, kept_in(form.fields)
    # The Embed dialog's heading and source go with the figures too.
    kept.pop("embed", None)
    names = [*calculator.clears, "caution", "title", "source"]
    if calculator.tabs:
        tab = calculator.tabs[0].current(form.fields)
        names += tab.fields
        # As if it had come empty, so that no other tab is emptied to match.
        kept[tab.name] = {}
    if "data" in form.fields or form.uploads:
        names += calculator.inputs.about_the_table
    own = {key: _drop_example(Form(calculator, each)).fields for key, each in kept.items()}
    kept = {key: boxes(each, each) for key, each in own.items()}
    fields = _blanked(_drop_example(form).fields, names)
    return Form(calculator, with_kept(fields, {key: each for key, each in kept.items() if each}))


def _blanked(fields: Fields, names: list[str]) -> Fields:
    """A table's box stays, or else a form with nothing in it would show the example."""
    return with_boxes(fields, names, {"data": [""]} if "data" in {*names} & {*fields} else {})


def _keep_example(form: Form) -> Form:
    return replace(form, fields=with_marks(form.fields, ()))


def _drop_example(form: Form) -> Form:
    model, fields = form.calculator.inputs, form.fields
    marked = set(map(field_of, marks_in(fields)))
    for name in marked - {"data"}:
        entries = zip(form.fields.get(name, ()), marked_entries(form.fields, name), strict=True)
        own = [text for text, is_marked in entries if text.strip() and not is_marked]
        fields = with_boxes(fields, [name], {name: own} if own else {})
    if "data" in marked and not form.uploads:
        grid = form.grid() or CellGrid((), ())
        if rows := [own_cells(row) for row in grid.rows if not is_example(row[: len(grid.boxes)])]:
            fields = with_grid(fields, grid.holding(rows))
        else:
            fields = _blanked(fields, list(model.about_the_table))
    return replace(form, fields=with_marks(fields, ()))


def with_new_table(form: Form, *, is_second: bool) -> Form:
    """Choices name one table's columns and labels, and an example's values leave with its rows."""
    model = form.calculator.inputs
    if not issubclass(model, WithTable):
        return form
    if not form.uploads and "data" in map(field_of, marks_in(form.fields)):
        # It is the example's table still, with changes.
        return form
    settings = [*model.about_the_table, *(model.about_the_study if is_second else ())]
    names = [name for name in settings if name != "data"]
    had_settings = any(text_of(form.fields, name) for name in names)
    marks = [mark for mark in marks_in(form.fields) if field_of(mark) != "data"]
    fields = with_marks(without(form.fields, names), marks)
    said = "The choices made for the last table were cleared." if had_settings and is_second else ""
    has_many = form.calculator.on_a_sheet or issubclass(model, WithExtraColumns)
    offers = _to_use_again(form.fields, names) if said and has_many else ()
    return _drop_example(replace(form, fields=fields, message=said, offers=offers))


def _to_use_again(fields: Fields, names: list[str]) -> tuple[Offer]:
    """For a corrected file under a new name. Its sheets and its warnings may differ."""
    return (Offer.of("Use them again", **without(only(fields, names), ["sheet", "caution"])),)


def _with_new_sheet(form: Form) -> Form:
    model, workbook = form.calculator.inputs, form.uploads.get("file")
    if not issubclass(model, WithPatientRows) or workbook is None:
        return form
    edited = choices_for_sheet(model, form.fields, workbook)
    return replace(form, fields=edited.fields, message=edited.message)


_OF_EVERY_FORM: dict[str, Callable[[Form], Form]] = {
    "example": lambda form: example_form(form.calculator),
    "clear": _clear,
    "keep-example": _keep_example,
    "drop-example": _drop_example,
    "first-table": lambda form: with_new_table(form, is_second=False),
    "next-table": lambda form: with_new_table(form, is_second=True),
    "next-sheet": _with_new_sheet,
    # The file has been loaded by now.
    "load": lambda form: form,
}
