"""What becomes of a form's choices when another sheet of its workbook is chosen."""

from fourfold.document.phrases import sentences
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Edited, Fields, only, text_of, without
from fourfold.inputs.upload import Upload
from fourfold.tables.patient_rows import column_name, review_truth
from fourfold.tables.table_inputs import WithPatientRows
from fourfold.tables.truth import ROLE_FIELDS, WithTruth

_OTHER_COLUMNS = "This sheet has other columns, so the choices made for the last one were cleared."
_OTHER_LABELS = "This sheet has other labels. Check which of them means the condition."


def choices_for_sheet(model: type[WithPatientRows], fields: Fields, workbook: Upload) -> Edited:
    """They stay where the sheet has all their columns, as one for validation does."""
    try:
        chosen = only(fields, {"sheet", "truth", "missing"} & set(model.model_fields))
        inputs = from_fields(model, chosen | {"file": [workbook]})
        dataset = inputs.dataset
    except InputError:
        # The result says why, and the choices wait for a sheet that can be read.
        return Edited(fields)
    unfit = {
        name
        for name, texts in only(fields, model.naming_columns).items()
        if any(text and column_name(dataset, text) is None for text in texts)
    }
    if unfit:
        staying = {"data", "sheet", "truth"} - unfit
        return Edited(without(fields, set(model.about_the_table) - staying), _OTHER_COLUMNS)
    asked = [text for name, text in model.true_of_one_sheet.items() if text_of(fields, name)]
    if not isinstance(inputs, WithTruth):
        return Edited(fields, sentences(*asked))
    given = {text for texts in only(fields, ROLE_FIELDS).values() for text in texts if text}
    if given <= {label.name for label in review_truth(inputs, lost=()).roles}:
        return Edited(fields, sentences(*asked))
    return Edited(without(fields, ROLE_FIELDS), sentences(_OTHER_LABELS, *asked))
