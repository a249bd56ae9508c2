"""The likelihood of the bivariate binomial mixed model, by adaptive Gauss-Hermite quadrature.

A study's logits are `first + a·z₁` and `second + b·z₁ + c·z₂`, with standard normal z. The
parameters are (first, second, a, b, c). In this form a variance of 0 and a correlation of ±1
are ordinary points, and nothing needs a bound. With groups there are more means before a, b and c,
and the rows of one study share its z.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import roots_hermitenorm

from fourfold.stats.roc import Floats
from fourfold.stats.row_plan import RowPlan

_MOST_NEWTON_STEPS = 200
_SETTLED_LOGIT = 1e-9
_LARGEST_EXPONENT = 300.0


class Binomials:
    """One proportion in every row. A row with no one in the group adds nothing."""

    def __init__(self, events: ArrayLike, others: ArrayLike) -> None:
        self.events = np.asarray(events, dtype=float)
        self.others = np.asarray(others, dtype=float)
        self.total = self.events + self.others
        # The halves give a point of reference only; they never enter the likelihood.
        self.rough_logit = np.log((self.events + 0.5) / (self.others + 0.5))
        self.rough_weight = (self.events + 0.5) * (self.others + 0.5) / (self.total + 1)
        self.rough_weight[self.total == 0] = 0
        self._sign = np.where(self.events > self.others, -1.0, 1.0)
        self._rarer = np.minimum(self.events, self.others)
        self._share = (self._rarer + 0.5) / (self.total + 1)

    def among(self, rows: ArrayLike) -> "Binomials":
        """With every other row emptied."""
        return Binomials(self.events * rows, self.others * rows)

    def terms(self, logit: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood, less its value at the rough logit, and its slope.

        Working from there, on the rarer outcome, keeps the digits when counts are near 1e9.
        """
        shift = self._sign * (logit - self.rough_logit)
        capped = np.minimum(shift, _LARGEST_EXPONENT)
        growth = self._share * np.expm1(capped)
        value = self._rarer * shift - self.total * (np.log1p(growth) + (shift - capped))
        return value, self._sign * (
            self._rarer - self.total * (self._share + growth) / (1 + growth)
        )

    def derivatives(self, logit: Floats) -> tuple[Floats, Floats, Floats]:
        """The slope, the information, and the slope of the information."""
        odds = np.exp(np.minimum(self._sign * logit, _LARGEST_EXPONENT))
        common = 1 / (1 + odds)
        rare = odds * common
        weight = self.total * rare * common
        slope = self._sign * (self._rarer - self.total * rare)
        return slope, weight, self._sign * weight * (common - rare)


@cache
def _rule(count: int) -> tuple[Floats, Floats]:
    """Nodes, and log weights for an integrand that holds its own normal density."""
    nodes, weights = roots_hermitenorm(count)
    return nodes, np.log(weights / weights.sum()) + nodes**2 / 2


def _spread(theta: Floats, w1: Floats, w2: Floats) -> tuple[Floats, Floats, Floats]:
    """The lower Cholesky factor of the inverse curvature in z."""
    a, b, c = theta[-3:]
    inner = 1 + c * c * w2
    s11 = (1 + a * a * w1 + b * b * w2 / inner) ** -0.5
    return s11, -b * c * w2 / inner * s11, inner**-0.5


def _solve(spread: tuple[Floats, Floats, Floats], g1: Floats, g2: Floats) -> tuple[Floats, Floats]:
    s11, s21, s22 = spread
    along = s11 * g1 + s21 * g2
    return s11 * along, s21 * along + s22 * s22 * g2


def _modes(theta: Floats, one: Binomials, two: Binomials, plan: RowPlan) -> tuple[Floats, Floats]:
    """Each study's most probable z, by Newton's method from the normal approximation."""
    first, second, (a, b, c) = theta[plan.first], theta[plan.second], theta[-3:]
    by_study, by_row = plan.by_study, plan.by_row
    w1, w2 = by_study(one.rough_weight), by_study(two.rough_weight)
    r1 = by_study(one.rough_weight * (one.rough_logit - first))
    r2 = by_study(two.rough_weight * (two.rough_logit - second))
    z1, z2 = _solve(_spread(theta, w1, w2), a * r1 + b * r2, c * r2)
    for _ in range(_MOST_NEWTON_STEPS):
        r1, w1, _ = map(by_study, one.derivatives(first + by_row(a * z1)))
        r2, w2, _ = map(by_study, two.derivatives(second + by_row(b * z1 + c * z2)))
        d1, d2 = _solve(_spread(theta, w1, w2), a * r1 + b * r2 - z1, c * r2 - z2)
        size = np.maximum(np.abs(a * d1), np.abs(b * d1 + c * d2)) + 1e-300
        # A logistic curvature changes by at most e^size, so this much of a step always gains.
        share = np.log1p(size) / size
        z1, z2 = z1 + share * d1, z2 + share * d2
        if size.max() < _SETTLED_LOGIT:
            break
    return z1, z2


def log_likelihood(
    theta: Floats, one: Binomials, two: Binomials, plan: RowPlan, nodes: tuple[int, int]
) -> tuple[float, Floats]:
    """The log-likelihood up to a constant, and its gradient. One node each way is Laplace's.

    The gradient follows the nodes as they move with the parameters, so it is exact for the
    value returned, however few the nodes.
    """
    first, second, (a, b, c) = theta[plan.first], theta[plan.second], theta[-3:]
    by_study, by_row = plan.by_study, plan.by_row
    m1, m2 = _modes(theta, one, two, plan)
    rows1 = one.derivatives(first + by_row(a * m1))
    rows2 = two.derivatives(second + by_row(b * m1 + c * m2))
    (r1, w1, bend1), (r2, w2, bend2) = map(by_study, rows1), map(by_study, rows2)
    s11, s21, s22 = spread = _spread(theta, w1, w2)

    # Axes: outer node, inner node, study. The first logit needs no inner axis.
    (x1, log_w1), (x2, log_w2) = _rule(nodes[0]), _rule(nodes[1])
    x1, x2 = x1[:, None, None], x2[:, None]
    z1, z2 = m1 + s11 * x1, m2 + s21 * x1 + s22 * x2
    value1, slope1 = one.terms(first + by_row(a * z1))
    value2, slope2 = two.terms(second + by_row(b * z1 + c * z2))
    value1, value2 = by_study(value1), by_study(value2)
    height = value2 - z2 * z2 / 2 + log_w2[:, None] + (value1 - z1 * z1 / 2 + log_w1[:, None, None])
    peak = height.max(axis=(0, 1))
    mass = np.exp(height - peak)
    total = mass.sum(axis=(0, 1))
    mass /= total
    value = float(np.sum(peak + np.log(total * s11 * s22)))

    # From here a leading axis runs over the parameters, and d is a derivative along it.
    d_first, d_second, da, db, dc = plan.unit_steps
    held1, held2 = da * m1, db * m1 + dc * m2
    pull1 = w1 * held1 + by_study(rows1[1] * d_first)
    pull2 = w2 * held2 + by_study(rows2[1] * d_second)
    dm1, dm2 = _solve(spread, da * r1 + db * r2 - a * pull1 - b * pull2, dc * r2 - c * pull2)
    d_effect1, d_effect2 = held1 + a * dm1, held2 + b * dm1 + c * dm2
    dw1 = bend1 * d_effect1 + by_study(rows1[2] * d_first)
    dw2 = bend2 * d_effect2 + by_study(rows2[2] * d_second)
    d_log22 = -(c * dc * w2 + c * c * dw2 / 2) * s22**2
    v2 = w2 * s22**2
    dv2 = dw2 * s22**2 + 2 * v2 * d_log22
    d_log11 = -(a * da * w1 + b * db * v2 + (a * a * dw1 + b * b * dv2) / 2) * s11**2
    ds11, ds22 = s11 * d_log11, s22 * d_log22
    ds21 = s21 * d_log11 - ((db * c + b * dc) * v2 + b * c * dv2) * s11

    def expected(weighted: Floats, constant: Floats, outer: Floats, inner: Floats | None) -> Floats:
        """The sum over nodes of `weighted` × (constant + outer·x₁ + inner·x₂)."""
        by_outer = weighted.sum(axis=1)
        result: Floats = constant * by_outer.sum(axis=0) + outer * (by_outer * x1[:, 0]).sum(axis=0)
        if inner is not None:
            result += inner * (weighted.sum(axis=0) * x2).sum(axis=0)
        return result

    outer_mass = mass.sum(axis=1, keepdims=True)
    d_outer2 = db * s11 + b * ds11 + dc * s21 + c * ds21
    score1, score2 = by_row(outer_mass) * slope1, by_row(mass) * slope2
    gradient = (
        d_log11
        + d_log22
        + by_study(score1.sum(axis=(0, 1)) * d_first + score2.sum(axis=(0, 1)) * d_second)
        + expected(by_study(score1), d_effect1, da * s11 + a * ds11, None)
        + expected(by_study(score2), d_effect2, d_outer2, dc * s22 + c * ds22)
        - expected(outer_mass * z1, dm1, ds11, None)
        - expected(mass * z2, dm2, ds21, ds22)
    )
    return value, gradient.sum(axis=1)
