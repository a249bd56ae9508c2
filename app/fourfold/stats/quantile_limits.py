"""Limits for the cut-off that reaches a minimum sensitivity or specificity.

That cut-off is a quantile of one group, and the number of the group's values below a quantile is
binomial. So two of those values are its limits, whatever their distribution.
"""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log, log1p

import numpy as np
from scipy.special import betainc

from fourfold.stats.best_cutoff import Criterion
from fourfold.stats.roc import Curve


@dataclass(frozen=True)
class QuantileLimits:
    """Positions in the curve's values, or `None` where the data give no limit.

    `people_to_close` is the least size of the group that has a rank for both limits. There is
    none for a minimum of 0% or 100%.
    """

    lower: int | None
    upper: int | None
    people: int
    people_to_close: int | None


def quantile_ranks(
    people: int, share: Fraction, confidence: float
) -> tuple[int | None, int | None]:
    """Rank, from 1 upwards, the limits of the value that has this `share` of people below it."""
    below, above = (_rank_below(people, each, confidence) for each in (share, 1 - share))
    return below or None, people + 1 - above if above else None


def people_to_close(share: Fraction, confidence: float) -> int | None:
    """Count the people for whom it is rare enough that all fall on one side of the quantile."""
    smaller = float(min(share, 1 - share))
    return ceil(round(log((1 - confidence) / 2) / log1p(-smaller), 9)) if smaller else None


def quantile_limits(
    curve: Curve, criterion: Criterion, best: int, *, confidence: float, inclusive: bool
) -> QuantileLimits:
    """Bound a cut-off that is written with ≥ if `inclusive`, and otherwise with >.

    The limits are widened, if need be, to hold the cut-off of the index `best`.
    """
    if criterion.value is None or not criterion.is_minimum:
        raise ValueError("only a minimum sensitivity or specificity is a quantile")
    of_cases = criterion.kind == "min_sensitivity"
    share = 1 - criterion.value if of_cases else criterion.value
    so_far = np.cumsum(curve.cases if of_cases else curve.controls)
    people = int(so_far[-1])
    lower, upper = (
        None if rank is None else int(np.searchsorted(so_far, rank))
        for rank in quantile_ranks(people, share, confidence)
    )

    def is_shared(position: int) -> bool:
        return bool(curve.cases[position] + curve.controls[position] > 1)

    # A shared value is a step of the scale. Where the sign would count those on it wrongly, the
    # cut-off is the next step.
    if lower is not None and of_cases and not inclusive and is_shared(lower):
        lower = lower - 1 if lower else None
    if upper is not None and not of_cases and inclusive and is_shared(upper):
        upper = upper + 1 if upper + 1 < len(curve.values) else None
    cutoff = best if inclusive else best - 1
    return QuantileLimits(
        None if lower is None else min(lower, cutoff),
        None if upper is None else max(upper, cutoff),
        people,
        people_to_close(share, confidence),
    )


def _rank_below(people: int, share: Fraction, confidence: float) -> int:
    """Find the highest rank that rarely lies above the quantile, or 0."""
    # The margin keeps a chance that equals the tail exactly, as (1/2)² does at 50%.
    tail = (1 - confidence) / 2 * (1 + 1e-9)

    def is_often_above(rank: int) -> bool:
        return bool(betainc(people - rank + 1, rank, float(1 - share)) > tail)

    return bisect_left(range(1, people + 1), True, key=is_often_above)
