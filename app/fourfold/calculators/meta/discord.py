"""Say that studies should not be pooled, which of them stand apart, and why I² is withheld."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import listed, sentences, some, some_quoted
from fourfold.inputs.errors import quoted
from fourfold.stats.heterogeneity import ISquaredFault, StudySpread
from .result import PooledStudies

SHOULD_NOT_POOL = "These studies should not be pooled"

_MOST_NAMED = 5
_WHY_WITHHELD: dict[ISquaredFault, str] = {
    "discordant": "It assumes that the studies vary around one typical value, and these do not.",
    "past_peak": "When the logits vary this widely, its formula fails: it falls as they vary more.",
    "few_errors": "The studies have too few errors to show how much they differ.",
    "few_right": "The studies have too few correct results to show how much they differ.",
    "contradicted": "The counts clearly differ beyond chance, and its formula would understate "
    "that, as it can with a tiny study or with rare errors.",
}


def verdict(result: PooledStudies) -> str:
    found = [_disagreement(result, name) for name in result.discord.names]
    opening = f"{SHOULD_NOT_POOL}, so the pooled figures cannot be relied on."
    return sentences(opening, *found) if found else ""


def outliers(result: PooledStudies) -> str:
    """Name the studies that stand apart without spoiling the pooled result."""
    names = result.discord.pooled_despite
    found = [_disagreement(result, name) for name in names]
    return (
        sentences(*found, f"That has little effect on the pooled {listed(names)}.") if names else ""
    )


def method(result: PooledStudies) -> str:
    if not (result.discord.names or result.discord.pooled_despite):
        return ""
    return (
        "Whether the studies can be pooled was judged by Fourfold's own rule, which asks whether "
        "the majority predicts each study's result, whether the exceptions move the pooled value "
        "or its limits, and whether the spread is extreme."
    )


def should_not_pool(result: PooledStudies) -> list[Note]:
    if not (names := result.discord.names):
        return []
    which = _which(result, names) or "each"
    message = (
        f"{SHOULD_NOT_POOL}: they disagree too much about {listed(names)}. Check the counts, "
        f"cut-off, patients and reference standard of {which}. Report the studies one by one, or "
        "in groups that are alike. Do not drop a study only because it disagrees."
    )
    return [Note("should_not_pool", message)]


def study_apart(result: PooledStudies) -> list[Note]:
    if not (names := result.discord.pooled_despite):
        return []
    message = (
        f"The other studies cannot explain the {listed(names)} of {_which(result, names)}. Check "
        "the counts, cut-off, patients and reference standard there. A new study could differ as "
        "much. Do not drop a study only because it disagrees."
    )
    return [Note("study_apart", message)]


def withheld(spreads: Mapping[str, StudySpread]) -> Iterator[Note]:
    by_fault = defaultdict(list)
    for name, spread in spreads.items():
        if spread.fault:
            by_fault[spread.fault].append(name)
    for fault, names in by_fault.items():
        message = f"I² is withheld for {listed(names)}. {_WHY_WITHHELD[fault]}"
        yield Note("i_squared_withheld", message, "info")


def _which(result: PooledStudies, names: list[str]) -> str:
    apart = sorted({at for name in names for at in getattr(result.discord, name).apart})
    return some_quoted([result.studies[at].study for at in apart], _MOST_NAMED)


def _disagreement(result: PooledStudies, name: str) -> str:
    apart = getattr(result.discord, name).apart
    values = {
        at: value
        for at, each in enumerate(result.studies)
        if (value := getattr(each, name).estimate) is not None
    }
    rest = [value for at, value in values.items() if at not in apart]
    low, high = rounding.percent(min(rest)), rounding.percent(max(rest))
    if not apart:
        return f"In {name} they run from {low} to {high}, too far apart to have a typical value."
    named = [f"{quoted(result.studies[at].study)} ({rounding.percent(values[at])})" for at in apart]
    others = f"{len(rest):,} ({f'each {low}' if low == high else f'{low} to {high}'})"
    verb = "stands" if len(apart) == 1 else "stand"
    return f"In {name}, {some(named, _MOST_NAMED)} {verb} apart from the other {others}."
