"""Intervals and tests for the coefficients of a logistic model, in the columns' own units."""

from dataclasses import dataclass
from math import sqrt

from scipy.special import ndtr

from fourfold.stats.estimate import Estimate, two_sided_z, with_limits
from fourfold.stats.logistic import Fit, Flags, NoFitError, Standardised, firth
from fourfold.stats.roc import Floats

# People × terms³, which the time for profiling follows: a few seconds.
_MOST_PROFILED = 20_000_000
_MOST_TRIES = 60


@dataclass(frozen=True)
class Coefficient:
    measure: Estimate
    p_value: float


def coefficients(
    terms: Standardised, is_case: Flags, fit: Fit, *, confidence: float
) -> list[Coefficient]:
    """Give Wald's limits, or for Firth's fit those of the profile (Heinze and Schemper 2002)."""
    z = two_sided_z(confidence)
    profiled = fit.firth and len(is_case) * len(terms.design) ** 3 <= _MOST_PROFILED
    found = []
    for contrast in terms.to_own_units:
        estimate = float(contrast @ fit.coefficients)
        error = sqrt(contrast @ fit.covariance @ contrast)
        lower, upper, method, score = -z, z, "wald", estimate / error
        if profiled:
            profile = _Profile(terms.design, is_case, fit, contrast / error)
            try:
                lower, upper, score = profile.limit(-z), profile.limit(z), profile.at(-score)
                method = "profile-penalised"
            except NoFitError:
                pass
        measure = with_limits(estimate, estimate + lower * error, estimate + upper * error, method)
        found.append(Coefficient(measure, 2 * float(ndtr(-abs(score)))))
    return found


class _Profile:
    """The penalised likelihood along one contrast. Distances are in Wald's standard errors."""

    def __init__(self, design: Floats, is_case: Flags, fit: Fit, contrast: Floats) -> None:
        self._design, self._is_case, self._fit, self._contrast = design, is_case, fit, contrast
        self._solved = {0.0: fit}

    def at(self, distance: float) -> float:
        """The root of the likelihood-ratio statistic."""
        nearest = min(self._solved, key=lambda each: abs(each - distance))
        near = self._solved[nearest]
        along = near.covariance @ self._contrast
        start = near.coefficients + (distance - nearest) * along / (self._contrast @ along)
        found = self._solved[distance] = firth(self._design, self._is_case, start, self._contrast)
        return sqrt(max(2 * (self._fit.log_likelihood - found.log_likelihood), 0))

    def limit(self, z: float) -> float:
        from scipy.optimize import brentq

        inner, outer = 0.0, z / 2
        for _ in range(_MOST_TRIES):
            if self.at(outer) > abs(z):
                try:
                    root = brentq(lambda each: self.at(each) - abs(z), inner, outer, xtol=1e-6)
                except ValueError:
                    # Fitted again from another start, an end has crossed to the other side.
                    break
                return float(root)
            inner, outer = outer, outer * 1.6
        raise NoFitError
