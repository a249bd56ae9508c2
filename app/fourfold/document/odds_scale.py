"""Probabilities on a scale of log odds, where 0.1% and 1% are as far apart as they matter."""

import math
from collections.abc import Iterable

from fourfold.document import rounding

_FARTHEST = 6


def log_odds(probability: float, reach: float) -> float:
    """Give base-10 log odds, held within ± reach so that 0% and 100% can be drawn."""
    if probability in (0, 1):
        return math.copysign(reach, probability - 0.5)
    return max(-reach, min(reach, math.log10(probability / (1 - probability))))


def reach_for(probabilities: Iterable[float | None], least: int) -> int:
    """How many powers of ten to each side a scale needs, to hold these probabilities."""
    inside = [each for each in probabilities if each is not None and 0 < each < 1]
    return math.ceil(max([least, *(abs(log_odds(each, _FARTHEST)) for each in inside)]))


def odds_ticks(reach: int, between: Iterable[float] = ()) -> list[tuple[float, str]]:
    """Ticks at 50%, at each power of ten, and at the given probabilities under a half."""
    low = [*between, *(10.0**-power for power in range(1, reach + 1))]
    marks = sorted({0.5, *low, *(1 - each for each in low)})
    return [(log_odds(each, reach), rounding.given_percent(each)) for each in marks]
