"""Which cells of an extra column are one label, and which are gaps."""

from collections import Counter
from collections.abc import Sequence

from fourfold.datasets import spelling
from fourfold.datasets.labels import label_key
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted

_NOT_REPORTED = ("nr", "not reported")


def same_label(text: str) -> object:
    """What its spellings share."""
    return label_key(spelling.folded(text).replace(" ", ""))


def labels_of(cells: Sequence[str]) -> list[str | None]:
    """Each label in its commonest spelling, and None for a gap. "Not done" may be a finding."""
    # A dash is a result beside a plus, and otherwise a gap.
    has_signs = any(text.endswith("+") for text in cells)
    gaps = {*map(same_label, _NOT_REPORTED), *([] if has_signs else ["-"])}
    spelled, labels = dict[object, str](), dict[str, str | None]()
    for text, _ in Counter(cells).most_common():
        key = same_label(text)
        spelled.setdefault(key, text)
        labels[text] = None if spelling.is_missing(text) or key in gaps else spelled[key]
    return [labels[text] for text in cells]


def is_unreported(text: str) -> bool:
    """Where a figure or a test's name is wanted."""
    return spelling.is_missing_number(text) or spelling.folded(text) in _NOT_REPORTED


def merged_numbers(heading: str, cells: Sequence[str]) -> list[Note]:
    """0.5 and 0.50 are one cut-off, but 1.1 and 1.10 may be two versions."""
    spellings: dict[object, list[str]] = {}
    for text in filter(spelling.is_number, dict.fromkeys(cells)):
        spellings.setdefault(same_label(text), []).append(text)
    merged = [some_quoted(each) for each in spellings.values() if each[1:]]
    if not merged:
        return []
    message = (
        f"In {quoted(heading)}, equal numbers such as {merged[0]} were assumed to be one label. "
        "If they differ, add a letter, as in “v1.10”."
    )
    return [Note("labels_merged", message, "info")]
