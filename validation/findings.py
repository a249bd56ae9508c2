"""What the checks find: agreement with an oracle, and coverage."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from math import inf, isinf
from statistics import fmean
from typing import Self

from fourfold.stats.estimate import Estimate

Values = Sequence[float | None]


@dataclass
class Agreement:
    """The largest difference so far between one method and one oracle."""

    method: str
    oracle: str
    tolerance: float
    relative: bool = False
    cases: int = 0
    largest: float = 0.0
    worst_case: str = ""

    def add(self, case: object, ours: Estimate | Values, theirs: Values) -> None:
        if isinstance(ours, Estimate):
            ours = ours.estimate, ours.lower, ours.upper
        self.cases += 1
        gap = max(self._gap(*pair) for pair in zip(ours, theirs, strict=True))
        if gap > self.largest:
            self.largest, self.worst_case = gap, f"{case}: {list(ours)} against {list(theirs)}"

    @property
    def passes(self) -> bool:
        return self.cases > 0 and self.largest <= self.tolerance

    def _gap(self, ours: float | None, theirs: float | None) -> float:
        """A value that is missing or infinite on one side only is infinitely wrong, as is NaN."""
        if ours == theirs:
            return 0.0
        if ours is None or theirs is None or isinf(ours) or isinf(theirs):
            return inf
        gap = float(abs(ours - theirs) / (max(abs(ours), abs(theirs)) if self.relative else 1))
        return min(inf, gap)


@dataclass(frozen=True)
class Scenario:
    """`covered` is the share of samples whose interval held the truth.

    `silent` is the share that missed while the result showed no warning of it.
    """

    name: str
    covered: float
    silent: float

    @classmethod
    def of(
        cls,
        name: str,
        held: Sequence[bool],
        warned: Sequence[bool] | None = None,
        weights: Sequence[float] | None = None,
    ) -> Self:
        """One entry for each sample. `weights` are their chances, where they were enumerated."""
        pairs = zip(held, [False] * len(held) if warned is None else warned, strict=True)
        return cls(name, fmean(held, weights), fmean([not (a or b) for a, b in pairs], weights))


@dataclass(frozen=True)
class Coverage:
    """How often one 95% interval holds the truth, over the scenarios that `how` describes.

    `left_out` has a line for each filter on scenarios or samples. `note` is the code of the warning
    that a result carries where this interval is weak.
    """

    interval: str
    how: str
    scenarios: Sequence[Scenario]
    _: KW_ONLY
    left_out: str
    note: str = ""
    default: bool = True

    @property
    def mean(self) -> float:
        return fmean(each.covered for each in self.scenarios)

    @property
    def lowest(self) -> Scenario:
        return min(self.scenarios, key=lambda each: each.covered)

    @property
    def most_silent(self) -> Scenario:
        return max(self.scenarios, key=lambda each: each.silent)


def holds(found: Estimate, truth: float | None) -> bool:
    """A missing interval counts as a miss."""
    if found.lower is None or found.upper is None or truth is None:
        return False
    return bool(found.lower <= truth <= found.upper)
