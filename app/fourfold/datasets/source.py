"""What each kind of file is turned into, before its header is found."""

from dataclasses import dataclass, field

from fourfold.datasets.grid import Grid
from fourfold.datasets.variable import Variable
from fourfold.document.blocks import Note

SPACES = " "


@dataclass(frozen=True, kw_only=True)
class Source:
    """`separator` is None for a workbook or row objects, whose numbers are already numbers.

    An SPSS or Stata file has `variables`, one for each column, and their names in its first row.
    `weight` is the position of the one by which SPSS weights the cases.
    """

    grid: Grid
    separator: str | None = None
    starts_with_quote: bool = False
    first_row_number: int = 1
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    variables: list[Variable] = field(default_factory=list)
    weight: int | None = None
    notes: list[Note] = field(default_factory=list)
