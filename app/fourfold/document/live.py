"""An answer that a file can bring up to date by itself, from ratios that Python worked out."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.document.blocks import Block, Note
from fourfold.stats.estimate import Estimate


@dataclass(frozen=True)
class LiveOutcome:
    """`probability` is the one at the file's own pre-test probability."""

    key: str
    name: str
    ratio: Estimate
    probability: Estimate

    @property
    def ratios(self) -> list[str | None]:
        """As text, since JSON has no infinity."""
        values = (self.ratio.estimate, self.ratio.lower, self.ratio.upper)
        return [None if each is None else repr(each).replace("inf", "Infinity") for each in values]


@dataclass(frozen=True, kw_only=True)
class LiveChance:
    """`name` and `label` are its box's. Nothing in `about` depends on what is typed there."""

    name: str
    label: str
    subject: str
    pretest: float
    threshold: float | None
    outcomes: Sequence[LiveOutcome]
    notes: Sequence[Note]
    notes_once_typed: Sequence[Note]
    about: Sequence[Block]
