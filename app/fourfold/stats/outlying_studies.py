"""Find the few studies whose result the others cannot explain. The rule is Fourfold's own.

The fitted model cannot judge this, since an outlier widens the very spread that it is judged by.
So suspects are set aside, and the rest predict them. The rest may be few, or all at 100%, so the
prediction averages over a grid of means and spreads, favouring a moderate spread.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import betainc, expit, softmax

from fourfold.stats.binomials import Binomials
from fourfold.stats.roc import Floats

# Shared between both tails of all the studies.
_CHANCE = 0.025
# A difference must also matter: this far from the nearest of the rest.
_LEAST_GAP = 0.05
_STEP, _MARGIN = 0.25, 6.0
# Standard deviations of the logit, with log-normal weights about 0.7.
_SPREADS = np.geomspace(0.25, 5, 10)
_LOG_WEIGHTS = -((np.log(_SPREADS / 0.7) / 0.6) ** 2) / 2


def standing_apart(group: Binomials) -> list[int]:
    """The positions of the studies that stand apart, which are always fewer than half."""
    seen = np.flatnonzero(group.total)
    most = (len(seen) - 1) // 2
    if most < 1:
        return []
    grid = _LikelihoodGrid(Binomials(group.events[seen], group.others[seen]))
    share = group.events[seen] / group.total[seen]
    suspects = grid.suspects(most)
    # The most first, so that two outliers do not hide each other.
    for count in range(most, 0, -1):
        apart = suspects[:count]
        rest = np.delete(share, apart)
        gap = np.maximum(rest.min() - share[apart], share[apart] - rest.max()).min()
        if gap >= _LEAST_GAP and grid.tails(apart)[apart].max() < _CHANCE / 2 / len(seen):
            return sorted(int(seen[each]) for each in apart)
    return []


class _LikelihoodGrid:
    """Each study's likelihood at every pair of a mean logit and a spread."""

    def __init__(self, group: Binomials) -> None:
        self._rough = rough = group.rough_logit
        logits = np.arange(rough.min() - _MARGIN, rough.max() + _MARGIN, _STEP)
        # A huge study is shrunk until its likelihood is as wide as a step.
        scale = np.minimum(1, 1 / (_STEP**2 * group.rough_weight))
        right, wrong = group.events * scale, group.others * scale
        # Axes: the spread and the mean together, then a study's true logit.
        distance = (logits - logits[:, None]) / _SPREADS[:, None, None]
        self._density = softmax(-(distance**2) / 2, axis=2).reshape(-1, len(logits))
        self._log_prior = np.repeat(_LOG_WEIGHTS, len(logits))
        own = softmax(Binomials(right, wrong).log_likelihood(logits[:, None]), axis=0)
        self._log_likelihood = np.log(self._density @ own + 1e-300)
        self._as_high = np.where(right > 0, betainc(right, wrong + 1, expit(logits)[:, None]), 1)
        self._as_low = np.where(wrong > 0, betainc(wrong, right + 1, expit(-logits)[:, None]), 1)

    def tails(self, set_aside: Sequence[int]) -> Floats:
        """For each study, the chance of a result as far out, judged by those not `set_aside`."""
        rest = np.delete(self._log_likelihood, set_aside, axis=1)
        predicted = softmax(self._log_prior + rest.sum(axis=1)) @ self._density
        tails: Floats = np.minimum(predicted @ self._as_high, predicted @ self._as_low)
        return tails

    def suspects(self, most: int) -> list[int]:
        """The least expected first, judged by the majority that is nearest the median."""
        furthest = np.argsort(-abs(self._rough - np.median(self._rough)), kind="stable")[:most]
        order = np.argsort(self.tails(furthest.tolist()), kind="stable")
        return [int(each) for each in order[:most]]
