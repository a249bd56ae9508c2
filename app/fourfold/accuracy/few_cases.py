"""The warnings that an AUC rests on too few people for DeLong's interval."""

from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import people
from fourfold.inputs.offer import Offer
from fourfold.stats.auc import AucMethod, score_interval
from fourfold.stats.estimate import Estimate

FEWEST_IN_A_GROUP = 20
USE_SCORE = Offer.of("Use the score interval", auc_method=["score"])
_FEWEST_MISRANKED, _FEWEST_MISRANKED_IF_UNEQUAL = 0.5, 2


def has_few_cases(cases: int, controls: int) -> bool:
    return min(cases, controls) < FEWEST_IN_A_GROUP


def has_few_misranked(area: float, cases: int, controls: int) -> bool:
    """DeLong's variance comes from the misranked, and in unequal groups from the smaller's."""
    smaller, larger = sorted((cases, controls))
    fewest = _FEWEST_MISRANKED_IF_UNEQUAL if larger >= 2 * smaller else _FEWEST_MISRANKED
    return smaller * min(area, 1 - area) < fewest


def few_cases_notes(
    area: Estimate,
    *,
    cases: int,
    controls: int,
    confidence: float,
    method: AucMethod,
    subject: str = "The AUC",
) -> list[Note]:
    """`method` is the one that the user chose, and `subject` opens the sentence."""
    if method == "score" or area.estimate is None:
        return []
    is_few = has_few_cases(cases, controls)
    if not is_few and not has_few_misranked(area.estimate, cases, controls):
        return []
    smaller = f"{people(min(cases, controls))} {'with' if cases <= controls else 'without'}"
    few = f"{subject} rests on only {smaller} the condition."
    score = score_interval(area.estimate, cases=cases, controls=controls, confidence=confidence)
    own, limits = (rounding.limits(each, "index") for each in (area, score))
    if area.method == score.method:
        message = f"{few} Its interval, {limits}, is Newcombe's score interval, which suits so few."
        return [Note("few_cases", message, "info")] if is_few else []
    advice = (
        f"its interval ({own}) can miss the truth too often. Newcombe's score interval is usually "
        f"safer: {limits}."
    )
    if is_few:
        message = f"{few} With under {FEWEST_IN_A_GROUP}, {advice}"
        return [Note("few_cases", message, offers=(USE_SCORE,))]
    message = (
        f"{subject} is near {round(area.estimate)} and rests on {smaller} the condition, so a few "
        f"more could move it. Then {advice}"
    )
    return [Note("auc_near_limit", message, offers=(USE_SCORE,))]
