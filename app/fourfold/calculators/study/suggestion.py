"""The tests that the page chooses in a new table, and the rule of one that was just added."""

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.tables.headings import heading_words
from .cards import Card, as_rules, first_card
from .inputs import StudyInputs
from .rules import result_column

_MOST_SUGGESTED = 8
# Answers that any question may have, and so no sign of a test.
_PLAIN_ANSWERS = {"1", "y", "yes", "true", "ja", "oui", "si", "sí"}
_NO_TESTS = {
    *("sex", "gender", "male", "female", "smoker", "smoking", "pregnant", "consent"),
    *("eligible", "included", "excluded", "died", "death", "group", "arm"),
}


def suggested_cards(inputs: StudyInputs, truth: str) -> list[Card]:
    """Columns that read positive or negative, or failing those, yes or no."""
    in_use = {truth, inputs.group, inputs.cluster}
    cards = [
        card
        for column in inputs.dataset.columns
        if column.name not in in_use and _may_be_a_test(column)
        if (card := first_card(result_column(inputs, column.name))).positive.ticks
    ]
    worded = [c for c in cards if spelling.folded(c.positive.ticks[0]) not in _PLAIN_ANSWERS]
    cards = worded or cards
    return cards if len(cards) <= _MOST_SUGGESTED else []


def _may_be_a_test(column: Column) -> bool:
    return not _NO_TESTS.intersection(heading_words(f"{column.name} {column.description}"))


def suggest(inputs: StudyInputs) -> StudyInputs:
    # A fault in the table or its truth is raised here as `compute` would raise it.
    truth, columns = inputs.truth_column().name, inputs.dataset.names
    if "positive_when" not in inputs.model_fields_set:
        cards = suggested_cards(inputs, truth)
        message = f"Chosen for you as tests: {some_quoted([card.column for card in cards])}."
        return inputs.suggesting(as_rules(cards), Note("tests_assumed", message, "info"))
    added = [name for name in inputs.positive_when[-1:] if name in columns]
    if not added:
        return inputs
    rules = as_rules([first_card(result_column(inputs, added[0]))])
    return inputs.suggesting(
        {
            "positive_when": [*inputs.positive_when[:-1], *rules["positive_when"]],
            "negative_when": [*inputs.negative_when, *rules["negative_when"]],
        }
    )
