"""The link to `calculate`. It goes into an address, so it holds no text from the rows."""

from fourfold.accuracy import handover
from fourfold.accuracy.link_cautions import link_cautions
from fourfold.accuracy.names import qualified
from fourfold.document import rounding
from fourfold.document.blocks import Link
from fourfold.inputs.model import to_fields
from fourfold.stats.table import Table
from fourfold.tables.patient_ids import REPEATS_IGNORED
from .inputs import ModelInputs
from .result import ModelResult

_CROSS_VALIDATED = (
    "These counts are of a model's cross-validated predictions. The intervals take them as fixed, "
    "so they may be too narrow, and the model has not been tested in new patients."
)
_UNDER_CHANCE = (
    "Cross-validation can make a model that is no better than chance look worse than chance. That "
    "is no sign of swapped rows or columns."
)
_GIVEN = (
    "These counts are of a model's predictions. If it was built or tuned on any of these people, "
    "or its threshold was chosen from them, they flatter it."
)
# By the code of the warning, whose own message may quote a column or a cell.
_WARNINGS = {
    "repeated_ids": REPEATS_IGNORED,
    "identifier_as_predictor": "One of the model's predictors looks like an identifier.",
    "small_percentages": "The model's predictions were read as percentages, and none is over 1%.",
    "separation": "The model's predictors separated some people perfectly, so its fit is very "
    "uncertain.",
    "few_events": "The model was fitted to few people for its number of terms, so expect "
    "overfitting.",
    "complete_cases": "Many rows were left out of the model's data for missing values. If those "
    "people differ from the rest, these counts are biased.",
    "censored_values": "Some of the model's predictors had values at a limit, which were set to "
    "that limit.",
}


def threshold_link(inputs: ModelInputs, result: ModelResult, table: Table, risk: float) -> Link:
    rule = f"at a risk of {rounding.given_percent(risk)} or more"
    codes = {note.code for note in result.notes if note.level == "warning"}
    is_under = table.tp * table.tn < table.fp * table.fn
    return Link(
        "Predictive values and likelihood ratios at this threshold",
        "calculate",
        handover.as_counts(table)
        | to_fields(test_name=qualified(inputs.test_name or "the model", rule))
        | inputs.fields_of("confidence", "condition_name"),
        cautions=link_cautions(
            _CROSS_VALIDATED if result.cross_validated else _GIVEN,
            _UNDER_CHANCE if result.cross_validated and is_under else "",
            *(text for code, text in _WARNINGS.items() if code in codes),
        ),
    )
