"""The approximate chance that DeLong's logit interval for an AUC will meet a goal.

Scores are binormal: some rising transformation makes them normal in both groups.
"""

from dataclasses import dataclass
from math import cosh, sinh, sqrt

import numpy as np
from scipy.special import gammainc, logit, ndtr, ndtri

from fourfold.stats.estimate import two_sided_z
from fourfold.stats.roc import Floats
from fourfold.stats.roots import crossing

# The approximations fail in a smaller group, so such a study is counted as missing its goal.
SMALLEST_GROUP = 10

_GRID = np.linspace(-8, 8, 3201)
_WEIGHTS = np.exp(-(_GRID**2) / 2) / np.exp(-(_GRID**2) / 2).sum()


@dataclass(frozen=True)
class Binormal:
    """Moments of a case's and a control's influence on DeLong's variance.

    Each matrix is the covariance of a person's effects on their own group's variance of
    placements and on the other group's.
    """

    area: float
    case_variance: float
    control_variance: float
    case_influence: Floats
    control_influence: Floats

    def variance(self, cases: Floats, controls: Floats) -> Floats:
        """The exact variance of the Mann-Whitney estimate."""
        spread = (controls - 1) * self.case_variance + (cases - 1) * self.control_variance
        return (self.area * (1 - self.area) + spread) / (cases * controls)

    def half_width(self, cases: Floats, controls: Floats, *, confidence: float) -> Floats:
        """Half the interval's width, were the area and its variance just as expected."""
        reach = two_sided_z(confidence) * self._logit_error(cases, controls)
        return np.tanh(reach) / (1 + cosh(logit(self.area)) / np.cosh(reach)) / 2

    def within_margin(
        self, cases: Floats, controls: Floats, *, margin: float, confidence: float
    ) -> Floats:
        """Take the estimated variance as gamma, with its spread by the delta method."""
        centre = cosh(logit(self.area))
        reach = crossing(lambda h: sinh(h) / (centre + cosh(h)) - 2 * margin, 0.0, 50.0)
        allowed = (reach * self.area * (1 - self.area) / two_sided_z(confidence)) ** 2
        # DeLong's estimate holds the second-order term twice over.
        second_order = self.area * (1 - self.area) - self.case_variance - self.control_variance
        mean = self.variance(cases, controls) + second_order / (cases * controls)
        spread = _spread(self.case_influence, cases, controls)
        spread += _spread(self.control_influence, controls, cases)
        return np.asarray(gammainc(mean**2 / spread, allowed * mean / spread))

    def above_minimum(
        self, cases: Floats, controls: Floats, *, minimum: float, confidence: float
    ) -> Floats:
        """Take the standard error as known, which understates a high power."""
        gap = logit(self.area) - logit(minimum)
        return np.asarray(ndtr(gap / self._logit_error(cases, controls) - two_sided_z(confidence)))

    def _logit_error(self, cases: Floats, controls: Floats) -> Floats:
        return np.sqrt(self.variance(cases, controls)) / (self.area * (1 - self.area))


def binormal(area: float, sd_ratio: float) -> Binormal:
    """`sd_ratio` is the cases' standard deviation over the controls'."""
    shift = float(ndtri(area)) * sqrt(1 + sd_ratio**2)
    case_scores, control_scores = shift + sd_ratio * _GRID, _GRID
    of_cases = ndtr(case_scores) - area
    of_controls = ndtr((shift - control_scores) / sd_ratio) - area
    # A person also moves the placement of everyone in the other group whom they rank rightly.
    below = np.interp(case_scores, control_scores, _running(of_controls))
    above = -np.interp(control_scores, case_scores, _running(of_cases))
    return Binormal(
        area,
        float(_WEIGHTS @ of_cases**2),
        float(_WEIGHTS @ of_controls**2),
        np.cov([of_cases**2, 2 * below], aweights=_WEIGHTS, ddof=0),
        np.cov([of_controls**2, 2 * above], aweights=_WEIGHTS, ddof=0),
    )


def _running(values: Floats) -> Floats:
    weighted: Floats = values * _WEIGHTS
    return np.cumsum(weighted) - weighted / 2


def _spread(influence: Floats, own: Floats, other: Floats) -> Floats:
    """One group's share in the variance of DeLong's variance."""
    terms = influence[0, 0] / own**2 + 2 * influence[0, 1] / (own * other)
    return np.asarray((terms + influence[1, 1] / other**2) / own)
