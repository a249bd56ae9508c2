"""From what was sent to the form that it leaves: after the example, a button or saved inputs."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.model import Fields, without
from fourfold.inputs.saved import read_saved
from fourfold.inputs.upload import Upload
from fourfold.tables.table_inputs import WithTable
from fourfold.web.submission import Submission


@dataclass(frozen=True)
class Form:
    """`problems` are those of a button or a saved file, which leave the fields as they were."""

    calculator: AnyCalculator
    fields: Fields = field(repr=False)
    uploads: Mapping[str, Upload] = field(default_factory=dict)
    is_example: bool = False
    message: str = ""
    problems: Sequence[Problem] = ()

    def given(self, leaving_out: Collection[str | None] = ()) -> dict[str, Sequence[object]]:
        given: dict[str, Sequence[object]] = {**self.calculator.from_form(self.fields)}
        given |= {name: [upload] for name, upload in self.uploads.items()}
        return {name: values for name, values in given.items() if name not in leaving_out}


def saved_form(upload: Upload) -> Form:
    saved = read_saved(upload.content)
    if saved.calculator not in CALCULATORS:
        message = f"The file is for {quoted(saved.calculator)}, which this Fourfold does not have."
        raise InputError("saved", message)
    return Form(CALCULATORS[saved.calculator], saved.fields)


def fill_form(calculator: AnyCalculator, submission: Submission, *, has_script: bool) -> Form:
    form = Form(calculator, submission.fields, submission.uploads)
    try:
        form = saved_form(submission.saved) if submission.saved else form
    except InputError as error:
        form = replace(form, problems=error.problems)
    is_blank = not (form.fields or form.uploads or submission.edit or submission.problems)
    if is_blank or submission.edit == "example":
        return replace(form, fields=form.calculator.example, uploads={}, is_example=True)
    try:
        form = _edited(form, submission.edit, submission.pasted) if submission.edit else form
    except InputError as error:
        form = replace(form, problems=error.problems)
    return form if has_script else _without_earlier_table(form)


def _edited(form: Form, button: str, pasted: str) -> Form:
    edit = form.calculator.edits.get(button)
    if edit is None:
        return replace(form, message=f"There is no button {quoted(button)}.")
    edited = edit(form.fields | {"pasted": [pasted]})
    # The new form has no file chosen, and its result must belong to it.
    return replace(
        form, fields=without(edited.fields, ["pasted"]), uploads={}, message=edited.message
    )


def _without_earlier_table(form: Form) -> Form:
    """Without a script, a new file arrives beside the last table and the choices made for it."""
    model = form.calculator.inputs
    had_table = any(text.strip() for text in form.fields.get("data", ()))
    if not (form.uploads and had_table and issubclass(model, WithTable)):
        return form
    return replace(form, fields=without(form.fields, model.about_the_table))
