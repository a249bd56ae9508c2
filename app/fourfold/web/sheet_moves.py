"""Take a table of patients to another calculator, with the choices that both have.

Each calculator's other choices wait in the field `kept_for_sheet`. They name the table's columns
and labels, so like its rows they are in no address, and they go when it does.
"""

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.example_marks import field_of, marks_in, with_marks
from fourfold.inputs.kept import Kept, kept_in, read_fields, with_kept
from fourfold.inputs.model import Edited, Fields, only, without
from fourfold.tables.table_inputs import KEPT_FOR_SHEET, SHEET_FIELDS, WithPatientRows
from fourfold.tables.truth import SHARED_CHOICES
from fourfold.web.form import Form

ON_A_SHEET = [each for each in CALCULATORS.values() if each.on_a_sheet]

_SHARED_KEY = "shared"


def move(form: Form, address: str) -> Form:
    """`address` is a calculator's name, and then any fields for it as in a link."""
    name, _, query = address.partition("?")
    source, target = form.calculator, CALCULATORS.get(name)
    if target is None or not (source.on_a_sheet and target.on_a_sheet):
        raise InputError(None, f"This table cannot be taken to {quoted(name)}.")
    kept = kept_in(form.fields, KEPT_FOR_SHEET)
    # A calculator that lacks one of the shared choices passes it on unchanged.
    own = [each for each in SHARED_CHOICES if each in source.inputs.model_fields]
    kept[_SHARED_KEY] = without(kept.get(_SHARED_KEY, {}), own) | only(form.fields, own)
    not_its_own = [*SHEET_FIELDS, *SHARED_CHOICES, "example", KEPT_FOR_SHEET]
    kept[source.name] = without(form.fields, not_its_own)
    fields = kept.pop(target.name, {}) | only(kept[_SHARED_KEY], target.inputs.model_fields)
    received = _with_handed_on(form, target, fields, read_fields(query), kept)
    fields = received.fields | only(form.fields, SHEET_FIELDS)
    marks = [mark for mark in marks_in(form.fields) if field_of(mark) in fields]
    fields = with_kept(with_marks(fields, marks), kept, KEPT_FOR_SHEET)
    return Form(target, fields, form.uploads, received.message)


def _with_handed_on(
    form: Form, target: AnyCalculator, fields: Fields, asked: Fields, kept: Kept
) -> Edited:
    """Unless it is asked for, a choice is handed on once: it may have been changed there since."""
    source, receiver = form.calculator.on_a_sheet, target.on_a_sheet
    inputs = _with_readable_table(form)
    if not (source and receiver and receiver.receive and inputs):
        return Edited(fields)
    key = f"{form.calculator.name}>{target.name}"
    offered = source.hands_on(inputs).get(target.name, {})
    given = asked or ({} if offered == kept.get(key) else offered)
    kept[key] = offered
    return receiver.receive(fields, given, inputs.dataset) if given else Edited(fields)


def _with_readable_table(form: Form) -> WithPatientRows | None:
    try:
        inputs: WithPatientRows = from_fields(form.calculator.inputs, form.given())
        return inputs if inputs.dataset else None
    except InputError:
        return None
