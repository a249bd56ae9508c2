"""What a reader must know of each pooled proportion. What holds of both is said once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from typing import TypeVar

from fourfold.accuracy.two_by_two import small_proportions_warning
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import with_telling_limits
from fourfold.document.phrases import listed, sentences, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.stats.binomials import Binomials
from fourfold.stats.heterogeneity import FEW_RESULTS, StudySpread, dominant_study
from fourfold.stats.pooling import FEWEST_FOR_BIVARIATE, PooledProportion, Pooling, groups
from fourfold.stats.proportions import proportion, wilson_is_unreliable
from fourfold.stats.table import Table
from .inputs import MetaInputs
from .result import PROPORTIONS, SingleStudy

_MOST_NAMED = 4
_ALIKE = 0.05
_WHO = {"sensitivity": "with", "specificity": "without"}

_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True)
class _Side:
    """Sensitivity or specificity, with all that is known of it."""

    name: str
    group: Binomials
    found: PooledProportion
    spread: StudySpread

    @property
    def right(self) -> int:
        return int(self.group.events.sum())

    @property
    def total(self) -> int:
        return int(self.group.total.sum())

    @property
    def rarer(self) -> int:
        return min(self.right, self.total - self.right)

    @property
    def added(self) -> str:
        return f"{self.right:,}/{self.total:,}"

    @property
    def is_alike(self) -> bool:
        spread = self.spread
        return spread.p_alike >= _ALIKE and not (spread.discordant or spread.apart)


def about_proportions(
    inputs: MetaInputs,
    studies: Sequence[SingleStudy],
    pooling: Pooling,
    spreads: Mapping[str, StudySpread],
) -> Iterator[Note]:
    both = [
        _Side(name, group, getattr(pooling, name), spreads[name])
        for name, group in zip(PROPORTIONS, groups([each.table for each in studies]), strict=True)
    ]
    modelled = [side for side in both if side.found.fit]
    too_few = [
        side
        for side in modelled
        if inputs.pooled_method == "t" and side.found.spread_from < FEWEST_FOR_BIVARIATE
    ]
    for side in both:
        yield from _missing(side, studies)
    yield from _counts_added([side for side in both if side.found.basis == "summed"])
    yield from _small_counts(inputs, both, studies)
    yield from _sparse([side for side in modelled if side.rarer < FEW_RESULTS])
    yield from _too_few_studies(inputs, too_few)
    yield from _zero_variance([side for side in modelled if side not in too_few])
    yield from _dominated(modelled, studies)


def _grouped(sides: Iterable[_Side], by: Callable[[_Side], _Key]) -> dict[_Key, list[_Side]]:
    found = defaultdict(list)
    for side in sides:
        found[by(side)].append(side)
    return found


def _names(sides: Iterable[_Side]) -> str:
    return listed([side.name for side in sides])


def _missing(side: _Side, studies: Sequence[SingleStudy]) -> Iterator[Note]:
    name, found = side.name, side.found
    empty = [each.study for each, n in zip(studies, side.group.total, strict=True) if not n]
    if found.basis in {"no_data", "all_or_none", "failed"}:
        yield Note("not_pooled", f"There is no pooled {name}. {found.pooled.reason}")
    elif empty:
        names = some_quoted(empty, _MOST_NAMED)
        message = f"There is no one {_WHO[name]} the condition in {names}, so the {name} rests on "
        rest = "one other study." if found.studies == 1 else f"other {found.studies:,} studies."
        yield Note("empty_group", f"{message}the {rest}", "info")


def _counts_added(summed: Sequence[_Side]) -> Iterator[Note]:
    if extreme := [side for side in summed if not side.rarer]:
        found = listed([f"{side.name} is {'100%' if side.right else '0%'}" for side in extreme])
        yield Note(
            "no_finite_logit",
            f"In every study, {found}. That has no finite logit, so no model can be fitted to it. "
            f"The counts were added instead: {listed([side.added for side in extreme])}. The "
            "limits assume that the studies do not differ, so they may be too narrow.",
        )
    for side in summed:
        if side.rarer:
            yield Note(
                "counts_added",
                f"No study has more than one person {_WHO[side.name]} the condition. The counts "
                f"were added instead: {side.added}.",
            )


def _small_counts(
    inputs: MetaInputs, both: Sequence[_Side], studies: Sequence[SingleStudy]
) -> list[Note]:
    """With no model behind it, a pooled figure is a plain proportion of the added counts."""
    plain = [side for side in both if side.found.basis in {"summed", "single"}]
    if not any(wilson_is_unreliable(events=side.right, total=side.total) for side in plain):
        return []
    tp, fp, fn, tn = map(sum, zip(*(astuple(each.table) for each in studies), strict=True))
    return small_proportions_warning(Table(tp=tp, fp=fp, fn=fn, tn=tn), inputs.method)


def _sparse(sides: Sequence[_Side]) -> Iterator[Note]:
    found = [
        f"{'wrong' if side.rarer < side.right else 'right'} in only {side.rarer} of the "
        f"{side.total:,} people {_WHO[side.name]} the condition"
        for side in sides
    ]
    if found:
        yield Note(
            "sparse_counts",
            f"In all the studies, the test was {', and '.join(found)}. The limits of "
            f"{_names(sides)}, and of the ratios, are rough.",
        )


def _too_few_studies(inputs: MetaInputs, sides: Sequence[_Side]) -> Iterator[Note]:
    if not sides:
        return

    def added(side: _Side) -> str:
        found = proportion(
            events=side.right, total=side.total, confidence=inputs.level, method=inputs.method
        )
        return f"{side.added} is {with_telling_limits(found, 'percent')} for {side.name}"

    counts = listed([str(each) for each in sorted({side.found.studies for side in sides})], "or")
    alike, unlike = ([side for side in sides if side.is_alike == each] for each in (True, False))
    message = sentences(
        f"The limits of {_names(sides)} are widened because {counts} studies cannot show how much "
        "studies differ.",
        f"These seem to differ in {_names(unlike)}, so read each on its own, and do not add their "
        "counts."
        if unlike
        else "",
        f"If you can assume that they agree in {_names(alike)}, add the counts: "
        f"{listed([added(side) for side in alike])}."
        if alike
        else "",
    )
    yield Note("too_few_studies", message)


def _zero_variance(sides: Sequence[_Side]) -> Iterator[Note]:
    at_zero = [side for side in sides if side.found.fit and side.found.fit.variance == 0]
    for are_alike, these in _grouped(at_zero, lambda side: side.is_alike).items():
        why = (
            ": they differ no more than chance would make them. That does not show that they "
            "truly agree, and the"
            if are_alike
            else ", though their counts seem to differ. The"
        )
        yield Note(
            "zero_variance",
            f"The variance of {_names(these)} between studies is estimated at 0{why} confidence "
            "limits allow for no variation, so they may be too narrow.",
        )


def _dominated(sides: Sequence[_Side], studies: Sequence[SingleStudy]) -> Iterator[Note]:
    def largest(side: _Side) -> int | None:
        return dominant_study(side.group, side.found.fit) if side.found.fit else None

    for at, these in _grouped(sides, largest).items():
        if at is not None:
            yield Note(
                "one_study_dominates",
                f"{quoted(studies[at].study)} has more weight in the pooled {_names(these)} than "
                "all the others together. If studies truly differ, the limits and regions are too "
                "narrow.",
            )
