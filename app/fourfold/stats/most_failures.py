"""The most failures with which an interval still meets its goal, for a run of group sizes."""

from collections.abc import Callable

import numpy as np

from fourfold.stats.roc import Floats

# How far short of its goal an interval falls, given the failures and the total. Below 0 is success.
Shortfall = Callable[[Floats, Floats], Floats]

_CLOSEST_ANCHORS = 16
# In a smaller group the counts change too fast for the anchors to show their gap.
_FEWEST_TO_SCREEN = 500
_ROUNDING = 1e-13


def most_failures(
    shortfall: Shortfall, stand_in: Shortfall | None, total: Floats, ceiling: Floats
) -> Floats:
    """Give −1 where no count will do. A `stand_in` is a quicker shortfall that is much the same."""
    # The answer bends so little that a line between anchors this close is within about a count.
    spacing = max(_CLOSEST_ANCHORS, int(2 * np.sqrt(total[0])))
    anchors = np.r_[0 : len(total) - 1 : spacing, len(total) - 1]
    sizes, ceilings = total[anchors], ceiling[anchors]
    rough = _search(stand_in, sizes, ceilings, None) if stand_in else None
    at_anchors = _search(shortfall, sizes, ceilings, rough)
    if stand_in and total[0] >= _FEWEST_TO_SCREEN:
        either_side = np.clip([at_anchors, at_anchors + 1], 0, ceilings)
        shortfall = _screened(shortfall, stand_in, either_side.ravel(), np.tile(sizes, 2))
    return _search(shortfall, total, ceiling, np.round(np.interp(total, sizes, at_anchors)))


def _screened(
    shortfall: Shortfall, stand_in: Shortfall, failures: Floats, sizes: Floats
) -> Shortfall:
    """One with the same sign, worked out in full only where the stand-in leaves that in doubt.

    Their gap, times the total, hardly changes along the edge between success and failure.
    `failures` and `sizes` are samples from there.
    """
    gaps = sizes * (shortfall(failures, sizes) - stand_in(failures, sizes))
    gap, doubt = (gaps.max() + gaps.min()) / 2, 2 * np.ptp(gaps)

    def screened(failures: Floats, total: Floats) -> Floats:
        found: Floats = stand_in(failures, total) + gap / total
        if (close := np.abs(found) < doubt / total + _ROUNDING).any():
            found[close] = shortfall(failures[close], total[close])
        return found

    return screened


def _search(shortfall: Shortfall, total: Floats, ceiling: Floats, guess: Floats | None) -> Floats:
    """Bisect, after a few single steps from the guess, which mostly settle the matter."""
    meets, fails = np.full_like(total, -1), ceiling + 1
    steps = 0
    while len(unsettled := np.flatnonzero(fails - meets > 1)):
        aim = guess if guess is not None and steps < 3 else (meets + fails) // 2
        probe = np.clip(aim, meets + 1, fails - 1)[unsettled]
        success = shortfall(probe, total[unsettled]) < 0
        meets[unsettled[success]] = probe[success]
        fails[unsettled[~success]] = probe[~success]
        steps += 1
    return meets
