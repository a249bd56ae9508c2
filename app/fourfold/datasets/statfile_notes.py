"""Say what was done with a file's labels and missing values, briefly however many it has."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from fourfold.datasets import spelling
from fourfold.datasets.value_labels import Labelling, stands_apart
from fourfold.document.blocks import Note
from fourfold.document.phrases import some
from fourfold.inputs.errors import quoted

_MOST_COLUMNS, _MOST_VALUES = 5, 3
# Each {} is for the columns.
_USER_MISSING = Note("user_missing", "The file declares these values missing: {}.", "info")
_LABELLED_MISSING = Note("labelled_missing", "Read as missing, because of their labels: {}.")
_LABELS_USED = Note(
    "value_labels_used",
    "Read as categories, by their value labels and not their codes: {}.",
    "info",
)
_NUMBER_LABELS = Note(
    "value_labels_numeric",
    "Value labels that are numbers were read in place of their codes: {}.",
    "info",
)
_LABELS_UNUSED = Note(
    "value_labels_unused", "Read as numbers, though some values have labels: {}.", "info"
)
_ODD_LABELS_UNUSED = Note(
    "labelled_code_kept",
    "Used as numbers, though they have labels and may stand for something else: {}.",
)
_STRAYS = Note("value_labels_lacking", "These codes have no label, and stay as they are: {}.")
_MARKED = Note(
    "value_labels_marked",
    "A label that could be taken for another, or for a gap, was given its code: {}.",
    "info",
)
_WIDENED = Note(
    "single_precision",
    "Numbers that were once stored in 32 bits were read as typed, such as 4.1 for 4.0999999: {}.",
    "info",
)


@dataclass(frozen=True)
class Finding:
    """What one column adds to a `note`."""

    note: Note
    phrase: str


def missing_findings(name: str, gaps: Mapping[str, int], *, was_widened: bool) -> Iterator[Finding]:
    if gaps:
        values = some([text[:40] for text in map(spelling.tidy, gaps)], _MOST_VALUES)
        yield Finding(_USER_MISSING, f"{values} in {quoted(name)} ({_cells(sum(gaps.values()))})")
    if was_widened:
        yield Finding(_WIDENED, quoted(name))


def label_findings(name: str, labelling: Labelling, counts: Mapping[str, int]) -> Iterator[Finding]:
    column, shown = quoted(name), labelling.shown
    if labelling.gaps:
        cells = _cells(sum(counts[code] for code in labelling.gaps))
        yield Finding(_LABELLED_MISSING, f"{_pairs(labelling.gaps)} in {column} ({cells})")
    if unused := labelling.unused:
        is_odd = any(stands_apart(code, counts) or code.startswith("-") for code in unused)
        is_odd &= not any(code.startswith("-") and code not in unused for code in counts)
        is_odd |= any(map(spelling.is_number, unused.values()))
        note = _ODD_LABELS_UNUSED if is_odd else _LABELS_UNUSED
        yield Finding(note, f"{_pairs(unused)} in {column}")
    if not shown:
        return
    if all(map(spelling.is_number, shown.values())):
        changed = {code: label for code, label in shown.items() if label != code}
        yield Finding(_NUMBER_LABELS, f"{_pairs(changed)} in {column}")
    else:
        yield Finding(_LABELS_USED, column)
    if labelling.strays:
        yield Finding(
            _STRAYS, f"{some([*map(quoted, labelling.strays)], _MOST_VALUES)} in {column}"
        )
    if labelling.marked:
        marked = some([quoted(shown[code]) for code in labelling.marked], _MOST_VALUES)
        yield Finding(_MARKED, f"{marked} in {column}")


def gather(findings: Sequence[Sequence[Finding]]) -> tuple[list[Note], list[list[Note]]]:
    """The file's notes, which name the first few columns, and each column's own for the rest."""
    phrases: dict[Note, list[str]] = {}
    own: list[list[Note]] = [[] for _ in findings]
    for notes, found in zip(own, findings, strict=True):
        for each in found:
            phrases.setdefault(each.note, []).append(each.phrase)
            if len(phrases[each.note]) > _MOST_COLUMNS:
                notes.append(_filled(each.note, [each.phrase]))
    return [_filled(note, said) for note, said in phrases.items()], own


def _filled(note: Note, phrases: Sequence[str]) -> Note:
    parts = list(phrases[:_MOST_COLUMNS])
    if more := len(phrases) - len(parts):
        parts.append(f"and likewise in {more:,} more {'column' if more == 1 else 'columns'}")
    return replace(note, message=note.message.format("; ".join(parts)))


def _pairs(labels: Mapping[str, str]) -> str:
    pairs = [f"{spelling.tidy(code)[:40]} = {quoted(label)}" for code, label in labels.items()]
    return some(pairs, _MOST_VALUES)


def _cells(count: int) -> str:
    return "1 cell" if count == 1 else f"{count:,} cells"
