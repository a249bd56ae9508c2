"""The form that a page shows: what was sent, after any saved inputs or button."""

from dataclasses import replace

from fourfold.calculator import AnyCalculator
from fourfold.inputs.asking import asked_in, open_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.example_marks import boxes, marks_in, with_boxes
from fourfold.inputs.model import only, text_of, without
from fourfold.tables.small_tables import WithSmallTable
from fourfold.web.buttons import press, with_new_table
from fourfold.web.form import Form, example_form, saved_form
from fourfold.web.sent_form import sent_form
from fourfold.web.submission import Submission


def page_form(calculator: AnyCalculator, submission: Submission, *, has_script: bool) -> Form:
    form = sent_form(calculator, submission)
    if not has_script and form.uploads and text_of(form.fields, "data"):
        # A new file arrives beside the last table, and the choices made for that.
        form = with_new_table(form, is_second="data" not in marks_in(submission.fields))
        form = replace(form, fields=without(form.fields, ["data"]))
    try:
        form = saved_form(submission.saved) if submission.saved else form
        form = _pressed(_with_tabs(form), submission) if submission.edit else form
    except InputError as error:
        form = replace(form, problems=error.problems)
    is_bare = not (form.fields or form.uploads or submission.edit or submission.problems)
    if is_bare and not submission.test:
        form = replace(example_form(form.calculator), problems=form.problems)
    return _numbered_as_in_the_grid(_with_tabs(form))


def _pressed(before: Form, submission: Submission) -> Form:
    """In a small calculator, a button changes only what has a box."""
    model, after = before.calculator.inputs, press(before, submission)
    names = open_fields(model, asked_in(model, before.fields))
    if not (names or submission.test):
        return after
    if after.calculator is not before.calculator:
        return before
    changed = only(after.fields, names) | boxes(after.fields, names)
    return replace(after, fields=with_boxes(before.fields, names, changed))


def _with_tabs(form: Form) -> Form:
    # A box that is asked for says which tab is meant, even while it is empty.
    asked = asked_in(form.calculator.inputs, form.fields)
    fields = {name: [""] for name in asked} | form.fields
    for group in form.calculator.tabs:
        # A file counts as the table's text.
        filled = fields | {"data": ["file"]} if form.uploads else fields
        fields = group.showing(fields, group.current(filled))
    return replace(form, fields=fields)


def _numbered_as_in_the_grid(form: Form) -> Form:
    model = form.calculator.inputs
    if not issubclass(model, WithSmallTable):
        return form
    has_grid = "data" in form.fields or not model.table_is_optional
    numbering = {"grid_numbering": ["true"]} if has_grid else {}
    return replace(form, fields=without(form.fields, ["grid_numbering"]) | numbering)
