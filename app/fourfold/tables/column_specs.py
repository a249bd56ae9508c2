"""The columns that a small table should have."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from fourfold.inputs.fields import LONGEST_NAME


@dataclass(frozen=True)
class ColumnSpec:
    """A column that is not `required` may be absent, and may have blank cells.

    A `tick` is a tick box in the grid. An `extra` is the user's own column, headed by its `label`.
    """

    name: str
    label: str
    kind: Literal["name", "count", "percentage", "number", "cutoff", "tick", "extra"]
    synonyms: tuple[str, ...] = ()
    required: bool = True
    blank_ok: bool = False
    longest: int = LONGEST_NAME
    # Without this column, it is its `stand_in` less the column named by `less`, or else 100% less
    # its `stand_in`.
    stand_in: "ColumnSpec | None" = None
    less: str = ""
    # A column whose text follows this one's, as a year follows its author.
    sequel: "ColumnSpec | None" = None
    may_be_fractions: bool = False
    # The column whose confidence limit this is, and which: 0 is the lower and 1 the upper. A blank
    # cell takes the limit that is printed in that column's.
    limit_of: tuple[str, int] | None = None

    @property
    def heading(self) -> str:
        """In a table that Fourfold writes."""
        return self.label if self.kind == "extra" else self.name

    @property
    def headers(self) -> tuple[str, ...]:
        return (self.name, self.label, self.name.removesuffix("_pct"), *self.synonyms)


UNTICKED = ColumnSpec("unticked", "Unticked", "tick", required=False)


def extra_columns(headings: Iterable[str]) -> tuple[ColumnSpec, ...]:
    return tuple(
        ColumnSpec(f"extra{number}", heading, "extra", required=False)
        for number, heading in enumerate(headings, 1)
    )


def main_columns(specs: tuple[ColumnSpec, ...]) -> tuple[ColumnSpec, ...]:
    """Limits and ticks come last, and are found only by their headings."""
    return tuple(spec for spec in specs if not spec.limit_of and spec.kind != "tick")


def with_helpers(specs: tuple[ColumnSpec, ...]) -> list[ColumnSpec]:
    """The columns, and then those that only help to fill them."""
    helpers = (each for spec in specs for each in (spec.sequel, spec.stand_in) if each)
    return [*specs, *dict.fromkeys(helpers)]
