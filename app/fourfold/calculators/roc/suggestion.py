"""Which columns the page ticks as markers in a new table. The API's default takes more."""

import re

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.datasets.facts import fact
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.tables.headings import heading_words
from fourfold.tables.rules import readable_rules
from .inputs import MOST_MARKERS, RocInputs
from .markers import default_markers

_SAMPLE = 200
# Fewer values could be distinct and alike by chance.
_FEWEST_SERIALS = 5
_FEWEST_COUNTED = 20
_SERIAL_DIGITS = 5
_MOST_SEXES = 4
_YEAR_OR_DATE = re.compile(r"(19|20)\d\d((0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01]))?")
# A heading that says only whose row it is, where from or when, with its words run together.
_BOOKKEEPING = re.compile(
    r"(no|nr|num|number)?(patient|pat|pt|subject|subj|participant|person|study|trial|case|record"
    r"|sample|specimen|lab|nhs|chart|admission|episode|encounter|visit|site|centre|center|hospital"
    r"|lesion|nodule|clinic|ward|country|region|batch|birth|year|yr|month)+(id|no|nr|num|number|code)?"
    r"|[ps]id|uid|yob|(post|zip)(al)?code"
)
_IDENTIFIER_WORDS = {"id", "identifier", "mrn"}
_PLACE_WORDS = {"site", "centre", "center"}
_SEX_WORDS = {"sex", "gender", "male", "female"}
_DATE_WORDS = {"date", "dob", "datetime", "timestamp", "birthdate"}


def suggest(inputs: RocInputs) -> RocInputs:
    if "marker" in inputs.model_fields_set:
        return inputs
    # A fault in the table or its truth is raised here as `compute` would raise it.
    markers = suggested_markers(inputs, inputs.truth_column().name)
    message = f"Ticked for you under Markers: {some_quoted(markers, MOST_MARKERS)}."
    return inputs.suggesting({"marker": markers}, Note("markers_assumed", message, "info"))


def suggested_markers(inputs: RocInputs, truth: str) -> list[str]:
    """The likeliest kind of column that the table has, and any that the user gave a rule."""
    ranks = {
        column.name: _rank(column)
        for column in default_markers(inputs, truth)
        if not _is_bookkeeping(column)
    }
    # Such a column is refused with a way to mend it, which is better than an empty list.
    ranks = ranks or {
        column.name: 0
        for column in inputs.dataset.columns
        if column.hides_numbers and not _is_bookkeeping(column)
    }
    first = min(ranks.values(), default=0)
    wanted = {name for name, rank in ranks.items() if rank == first}
    wanted |= {rule.column for rule in readable_rules(inputs.positive_when, inputs.dataset)}
    names = [name for name in inputs.dataset.names if name in wanted and name != truth]
    return names if len(names) <= MOST_MARKERS else []


def _rank(column: Column) -> int:
    """Measurements come first, then yes/no columns, then age, and last a constant."""
    labels = column.few_labels(2)
    if labels is not None and len(labels) < 2:
        return 3
    if "age" in heading_words(column.name):
        return 2
    return 0 if labels is None else 1


@fact
def _is_bookkeeping(column: Column) -> bool:
    """The values decide before the heading: sex hormone-binding globulin is no one's sex."""
    cells = [spelling.tidy(text) for text in column.cells.sample(_SAMPLE).texts()]
    texts = [text.removesuffix(".0") for text in cells if not spelling.is_missing_number(text)]
    are_whole = all(text.isascii() and text.isdigit() and len(text) < 40 for text in texts)
    if texts and are_whole and (_are_serials(texts) or all(map(_YEAR_OR_DATE.fullmatch, texts))):
        return True
    words = heading_words(column.name)
    # A workbook's date can have a fraction, which is its time of day.
    if _DATE_WORDS.intersection(words) and "age" not in words:
        return True
    if _SEX_WORDS.intersection(words) and column.few_labels(_MOST_SEXES):
        return True
    if column.kind == "numbers" and not are_whole:
        return False
    return bool(
        _IDENTIFIER_WORDS.intersection(words)
        or _PLACE_WORDS.intersection(words[-1:])
        or _BOOKKEEPING.fullmatch("".join(words))
    )


def _are_serials(texts: list[str]) -> bool:
    """Distinct whole numbers that count the rows in any order, or are long and of one length."""
    numbers = set(map(int, texts))
    if len(numbers) < max(len(texts), _FEWEST_SERIALS):
        return False
    if len(numbers) >= _FEWEST_COUNTED and max(numbers) - min(numbers) < len(numbers):
        return True
    lengths = set(map(len, texts))
    # A count of cells, such as 250000 platelets, is as long but is rounded.
    return len(lengths) == 1 and min(lengths) >= _SERIAL_DIGITS and any(n % 10 for n in numbers)
