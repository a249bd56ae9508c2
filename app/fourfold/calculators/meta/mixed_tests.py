"""Notice a column which shows that the rows are not all of one test at one threshold."""

import re
from collections.abc import Sequence

from fourfold.datasets import spelling
from fourfold.document.blocks import Note
from fourfold.document.phrases import some_quoted
from fourfold.inputs.errors import quoted
from fourfold.inputs.offer import Offer
from fourfold.tables import vocabulary
from fourfold.tables.headings import is_statistic
from .judgements import verdict_of
from .labels import is_unreported, same_label

_TEST = re.compile(
    r"\b(tests?|index|assays?|modality|modalities|(bio)?markers?|method|technique|device|kit|tool"
    r"|platform|brand|instrument|imaging|scanner|sequence|tracer|analyte)\b"
)
_THRESHOLD = re.compile(r"\b(cut ?offs?|cut ?points?|thresholds?|positivity|seuil|schwelle\w*)\b")
_OTHER = re.compile(r"\b(reference|standard|gold|verification|age|body|sampling|size|year)\b")
_CIRCUMSTANCE = re.compile(r"\b(setting|recruitment|design|blind\w*|timing)\b")
_METHODS = vocabulary.METHOD | vocabulary.IMAGING
_MOST_LISTED = 4


def what_varies(heading: str, cells: Sequence[str]) -> str:
    """Tests or thresholds, as that word, if the cells show several. Otherwise empty."""
    kinds = _kinds(cells)
    is_judged = sum(bool(verdict_of(each)) for each in kinds) > len(kinds) / 2
    return _varies(heading, kinds) if len(kinds) > 1 and not is_judged else ""


def mixed_tests(heading: str, cells: Sequence[str], *, can_group: bool) -> list[Note]:
    """For cells of rows that were pooled as one."""
    if not (what := what_varies(heading, cells)):
        return []
    kinds = _kinds(cells)
    message = (
        f"{quoted(heading)} shows {len(kinds):,} different {what} "
        f"({some_quoted(kinds, _MOST_LISTED)}), and they were pooled as one. The result may "
        "describe none of them: pool each on its own."
    )
    offers = (Offer.of("Pool each, and compare them", group=[heading]),) if can_group else ()
    return [Note("several_tests", message, offers=offers)]


def _kinds(cells: Sequence[str]) -> list[str]:
    given = (each for each in cells if not is_unreported(each))
    return [*{same_label(each): each for each in given}.values()]


def _varies(heading: str, values: Sequence[str]) -> str:
    """By the heading, or under any other by what the cells say."""
    words = " ".join(vocabulary.words_of(heading))
    if _OTHER.search(words) or is_statistic(heading):
        return ""
    if _THRESHOLD.search(words):
        return "thresholds"
    methods = sum(not _METHODS.isdisjoint(vocabulary.words_of(each)) for each in values)
    if _CIRCUMSTANCE.search(words):
        return "tests" if _TEST.search(words) and methods > 1 else ""
    if all(re.match(r"[<>≤≥]", each) for each in values):
        return "thresholds"
    are_numbers = all(map(spelling.is_number, values))
    return "tests" if (_TEST.search(words) and not are_numbers) or methods > 1 else ""
