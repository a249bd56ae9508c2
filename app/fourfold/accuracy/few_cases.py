"""The warning that an AUC rests on too few people for DeLong's interval."""

from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import people
from fourfold.inputs.offer import Offer
from fourfold.stats.auc import AucMethod, score_interval
from fourfold.stats.estimate import Estimate

FEWEST_IN_A_GROUP = 20
USE_SCORE = Offer.of("Use the score interval", auc_method=["score"])


def has_few_cases(cases: int, controls: int) -> bool:
    return min(cases, controls) < FEWEST_IN_A_GROUP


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
    if method == "score" or area.estimate is None or not has_few_cases(cases, controls):
        return []
    side = "with" if cases <= controls else "without"
    few = f"{subject} rests on only {people(min(cases, controls))} {side} the condition."
    score = score_interval(area.estimate, cases=cases, controls=controls, confidence=confidence)
    limits = rounding.limits(score, "index")
    if area.method == score.method:
        message = f"{few} Its interval, {limits}, is Newcombe's score interval, which suits so few."
        return [Note("few_cases", message, "info")]
    message = (
        f"{few} With under {FEWEST_IN_A_GROUP}, its interval ({rounding.limits(area, 'index')}) "
        f"misses the truth too often. Newcombe's score interval is safer: {limits}."
    )
    return [Note("few_cases", message, offers=(USE_SCORE,))]
