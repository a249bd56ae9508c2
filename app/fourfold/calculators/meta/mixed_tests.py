"""Notice a column which shows that the rows are not all of one test at one threshold."""

import re
from collections.abc import Sequence

from fourfold.datasets import spelling
from fourfold.datasets.column import Column
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.tables import vocabulary
from fourfold.tables.headings import is_statistic
from fourfold.tables.small_rows import Row

_TEST = re.compile(
    r"\b(tests?|index|assays?|modality|modalities|(bio)?markers?|method|technique|device|kit|tool"
    r"|platform|brand|instrument|imaging|scanner|sequence|tracer|analyte)\b"
)
_THRESHOLD = re.compile(r"\b(cut ?offs?|cut ?points?|thresholds?|positivity|seuil|schwelle\w*)\b")
_OTHER = re.compile(r"\b(reference|standard|gold|verification|age|body|sampling|size|year)\b")
_METHODS = vocabulary.METHOD | vocabulary.IMAGING
_MOST_LISTED = 4
_MOST_COLUMNS = 60


def mixed_tests(columns: Sequence[Column], rows: Sequence[Row]) -> list[Note]:
    notes = []
    for column in columns[:_MOST_COLUMNS]:
        texts = column.cells.texts()
        cells = [spelling.tidy(texts[row.index]) for row in rows]
        kinds = {spelling.without_spaces(each): each for each in cells if not _is_gap(each)}
        if len(kinds) > 1 and (what := _varies(column.name, list(kinds.values()))):
            message = (
                f"{quoted(column.name)} shows {len(kinds):,} different {what} "
                f"({some_quoted(list(kinds.values()), _MOST_LISTED)}), and they were pooled as "
                "one. The result may describe none of them: pool each on its own."
            )
            notes.append(Note("several_tests", message))
    return notes


def _is_gap(text: str) -> bool:
    return spelling.is_missing_number(text) or spelling.folded(text) in ("nr", "not reported")


def _varies(heading: str, values: Sequence[str]) -> str:
    """By the heading, or under any other by what the cells say."""
    words = " ".join(vocabulary.words_of(heading))
    if _OTHER.search(words) or is_statistic(heading):
        return ""
    if _THRESHOLD.search(words) or all(re.match(r"[<>≤≥]", each) for each in values):
        return "thresholds"
    are_numbers = all(map(spelling.is_number, values))
    methods = sum(not _METHODS.isdisjoint(vocabulary.words_of(each)) for each in values)
    return "tests" if (_TEST.search(words) and not are_numbers) or methods > 1 else ""
