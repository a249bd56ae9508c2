"""What an SPSS or Stata file says of one column, beside its cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fourfold.datasets.spelling import is_number
from fourfold.document.blocks import Note


@dataclass(frozen=True)
class Variable:
    """`labels` has the text that stands in the cells for each code, in order of the codes.

    Where the cells kept their codes, `by_label` has the code for each label instead. `notes` are
    those for which the file's own notes had no room.
    """

    name: str
    description: str = ""
    labels: Mapping[str, str] = field(default_factory=dict)
    by_label: Mapping[str, str] = field(default_factory=dict)
    notes: Sequence[Note] = ()

    @property
    def by_code(self) -> Mapping[str, str]:
        """Empty where the labels are numbers, since a code would pass for one of them."""
        return {} if all(map(is_number, self.labels.values())) else self.labels
