"""How an AUC, or one cut-off, stands against a test that tells nothing."""

from fourfold.accuracy.readings import as_printed, reaches
from fourfold.document import rounding
from fourfold.stats.estimate import Estimate

CHANCE = 0.5


def could_be_chance(area: Estimate) -> bool:
    return reaches(area, CHANCE, "index")


def is_under_chance(area: Estimate) -> bool:
    return area.estimate is not None and as_printed(area.estimate, "index") < CHANCE


def points_wrong_way(area: Estimate) -> bool:
    return is_under_chance(area) and not could_be_chance(area)


def area_doubt(area: Estimate) -> str:
    """Follows a sentence that gives the area with its limits."""
    if not could_be_chance(area):
        return ""
    return "That interval includes 0.5, so it may be no better than chance."


def youden_doubt(youden: Estimate) -> str:
    """Follows a sentence about one cut-off."""
    if youden.estimate is None:
        return ""
    shown = f"Youden's index is {rounding.with_limits(youden, 'index')}"
    if as_printed(youden.estimate, "index") <= 0:
        return f"That is no better than chance: {shown}."
    if reaches(youden, 0, "index"):
        return f"That may be no better than chance: {shown}, and its interval includes 0."
    return ""
