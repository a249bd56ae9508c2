"""A column's cells as a few labels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from fourfold.datasets import spelling
from fourfold.datasets.grid import Cells, Indexes
from fourfold.datasets.numbers import CellError, why_no_number
from fourfold.inputs.fields import LONGEST_NAME

_MOST_LABELS = 10_000


@dataclass(frozen=True)
class Labels:
    """Words are in order of appearance, numbers ascending. A code of -1 is missing.

    `by_code` has the label for each of an SPSS or Stata file's own codes. Where the cells kept
    their codes, `by_label` has the code for each label.
    """

    names: list[str]
    counts: list[int]
    codes: Indexes
    by_code: Mapping[str, str] = field(default_factory=dict)
    by_label: Mapping[str, str] = field(default_factory=dict)

    def find(self, text: str) -> int | None:
        """A label may be given with the single quotes that it has in the file, or by its code."""
        keys = [label_key(name) for name in self.names]
        wanted = [label_key(text), label_key(spelling.unquoted(text))]
        others = [*self.by_code.items(), *self.by_label.items()]
        wanted += [label_key(name) for other, name in others if label_key(other) == wanted[0]]
        return next((keys.index(key) for key in wanted if key in keys), None)


def label_key(text: str) -> str | Decimal:
    """What the spellings of one label share. 1,000 stays text, since it may not be 1."""
    number = spelling.read_cell(text)
    if number is None or number.operator or number.percent or text.strip().endswith("."):
        key = spelling.folded(text)
        return "-" if key in spelling.DASHES else key
    return spelling.folded(text) if number.doubtful and number.mark == "," else number.value


def read_labels(cells: Cells, *, dash_is_label: bool | None = None) -> Labels:
    texts, codes = cells.distinct()
    if len(texts) > _MOST_LABELS:
        raise CellError(
            int(np.argmax(codes == _MOST_LABELS)),
            f"the column has over {_MOST_LABELS:,} different labels. Choose one with only a few.",
        )
    counts = np.bincount(codes, minlength=len(texts)).tolist()
    groups: dict[str | Decimal, list[int]] = {}
    for code, text in enumerate(texts):
        if spelling.is_missing(text):
            continue
        if reason := _why_no_label(text):
            raise CellError(int(np.argmax(codes == code)), reason)
        groups.setdefault(label_key(text), []).append(code)
    if dash_is_label is None:
        # A dash is a result beside a plus, or beside one other label. Among more, it is a gap.
        dash_is_label = len(groups) <= 2 or any("+" in str(key) for key in groups)
    if not dash_is_label:
        groups.pop("-", None)

    keys = list(groups)
    if all(isinstance(key, Decimal) for key in keys):
        keys.sort()
    merged = np.full(len(texts), -1, np.int32)
    names = []
    for label, key in enumerate(keys):
        merged[groups[key]] = label
        commonest = spelling.tidy(texts[max(groups[key], key=counts.__getitem__)])
        names.append(f"{key.normalize():f}" if isinstance(key, Decimal) else commonest)
    return Labels(names, [sum(counts[code] for code in groups[key]) for key in keys], merged[codes])


def _why_no_label(text: str) -> str | None:
    if spelling.is_error(text):
        return why_no_number(text)
    if len(text) > LONGEST_NAME:
        return f"{len(text):,} characters is over a label's limit of {LONGEST_NAME}."
    return None
