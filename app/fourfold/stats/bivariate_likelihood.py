"""The likelihood of the bivariate binomial mixed model, by adaptive Gauss-Hermite quadrature.

A study's logits are `first + a·z₁` and `second + b·z₁ + c·z₂`, with standard normal z. The
parameters are (first, second, a, b, c). In this form a variance of 0 and a correlation of ±1
are ordinary points, and nothing needs a bound. With groups there are more means before a, b and c,
and the rows of one study share its z.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import roots_hermitenorm

from fourfold.stats.binomials import Binomials, combined
from fourfold.stats.roc import Floats
from fourfold.stats.row_plan import RowPlan

_MOST_NEWTON_STEPS = 200
# A Newton step leaves an error of about its square.
_SETTLED_LOGIT = 1e-6
_SAFE_MOVE = 1.0
# With c this near 0, the integrand is so nearly normal in z₂ that more nodes change nothing.
_SLIGHT, _NODES_IF_SLIGHT = 1e-3, 5
# An exponential that underflows takes many times as long.
_NEGLIGIBLE_LOG = -300.0

_Pair = tuple[Floats, Floats]
_Triple = tuple[Floats, Floats, Floats]


class _Parameters(NamedTuple):
    """`first` and `second` are each row's mean logits."""

    first: Floats
    second: Floats
    a: Floats
    b: Floats
    c: Floats


@cache
def _powers(nodes: tuple[int, int]) -> Floats:
    """Rows for 1, x₁, x₂, x₁², x₁x₂, x₂² and the log weight, and a column for each pair of nodes.

    The weights are for an integrand that holds its own normal density.
    """
    (x1, w1), (x2, w2) = map(roots_hermitenorm, nodes)
    x1, w1 = x1[:, None], w1[:, None]
    log_weight = np.log(w1 / w1.sum()) + np.log(w2 / w2.sum()) + (x1 * x1 + x2 * x2) / 2
    rows = np.broadcast_arrays(1, x1, x2, x1 * x1, x1 * x2, x2 * x2, log_weight)
    return np.reshape(rows, (len(rows), -1))


def _sums(on_grid: Floats, powers: Floats) -> Floats:
    """Add up over the nodes once for each row of `powers`, which gives a first axis."""
    return np.reshape(powers @ on_grid.reshape(-1, powers.shape[1]).T, (-1, *on_grid.shape[:-1]))


def _spread(at: _Parameters, w1: Floats, w2: Floats) -> _Triple:
    """The lower Cholesky factor of the inverse curvature in z."""
    _, _, a, b, c = at
    inner = 1 + c * c * w2
    s11 = (1 + a * a * w1 + b * b * w2 / inner) ** -0.5
    return s11, -b * c * w2 / inner * s11, inner**-0.5


def _solve(spread: _Triple, g1: Floats, g2: Floats) -> _Pair:
    s11, s21, s22 = spread
    along = s11 * g1 + s21 * g2
    return s11 * along, s21 * along + s22 * s22 * g2


def _modes(at: _Parameters, one: Binomials, two: Binomials, plan: RowPlan) -> tuple[_Pair, _Pair]:
    """Each study's most probable z, and the slopes in its two logits there.

    This is Newton's method, from the normal approximation.
    """
    first, second, a, b, c = at
    by_study, by_row = plan.by_study, plan.by_row
    w1, w2 = by_study(one.rough_weight), by_study(two.rough_weight)
    r1 = by_study(one.rough_weight * (one.rough_logit - first))
    r2 = by_study(two.rough_weight * (two.rough_logit - second))
    z1, z2 = _solve(_spread(at, w1, w2), a * r1 + b * r2, c * r2)
    for _ in range(_MOST_NEWTON_STEPS):
        logit1, logit2 = first + by_row(a * z1), second + by_row(b * z1 + c * z2)
        r1, w1 = map(by_study, one.derivatives(logit1))
        r2, w2 = map(by_study, two.derivatives(logit2))
        d1, d2 = _solve(_spread(at, w1, w2), a * r1 + b * r2 - z1, c * r2 - z2)
        move1, move2 = a * d1, b * d1 + c * d2
        size1, size2 = np.abs(move1), np.abs(move2)
        largest = max(size1.max(), size2.max())
        if largest > _SAFE_MOVE:
            # A logistic curvature grows only towards 50%, and by at most e^size. So this much of
            # a step always gains.
            size1 *= by_study(logit1 * by_row(move1) * one.total < 0) > 0
            size2 *= by_study(logit2 * by_row(move2) * two.total < 0) > 0
            size = np.maximum(size1, size2) + 1e-300
            share = np.log1p(size) / size
            d1, d2 = share * d1, share * d2
        z1, z2 = z1 + d1, z2 + d2
        if largest < _SETTLED_LOGIT:
            break
    # Worked out afresh, the slope of counts near 1e9 would magnify the rounding of z.
    return (z1, z2), (r1 - w1 * move1, r2 - w2 * move2)


def _integrals(
    at: _Parameters,
    both: tuple[Binomials, Binomials],
    plan: RowPlan,
    mode: _Pair,
    spread: _Triple,
    nodes: tuple[int, int],
) -> tuple[Floats, Floats, Floats, Floats]:
    """Integrate over z = mode + spread·x.

    Give each study's log-likelihood and the means of its powers of x. Then give the means of each
    row's first slope times 1 and x₁, and of its second times 1, x₁ and x₂.
    """
    (first, second, a, b, c), (m1, m2), (s11, s21, s22) = at, mode, spread
    (one, two), by_study, by_row = both, plan.by_study, plan.by_row
    # The first logit does not depend on x₂.
    powers, outer = _powers(nodes), _powers((nodes[0], 1))[:2]
    value1, chance1 = one.on_grid(first + by_row(a * m1), [by_row(a * s11)], outer)
    steps = [by_row(b * s11 + c * s21), by_row(c * s22)]
    value2, chance2 = two.on_grid(second + by_row(b * m1 + c * m2), steps, powers[:3])
    # The log of z's normal density is a polynomial in x.
    linear = -(m1 * m1 + m2 * m2) / 2, -m1 * s11 - m2 * s21, -m2 * s22
    squares = -(s11 * s11 + s21 * s21) / 2, -s21 * s22, -s22 * s22 / 2
    height = by_study(value2)
    height += combined([*linear, *squares, np.ones_like(m1)], powers)
    height += by_study(value1).repeat(nodes[1], axis=2)
    peak = height.max(axis=2)
    height -= peak[..., None]
    mass = np.exp(np.maximum(height, _NEGLIGIBLE_LOG, out=height), out=height)
    moments = _sums(mass, powers[:6])
    total = moments[0]
    chance1 *= by_row((mass.reshape(-1, nodes[1]) @ np.ones(nodes[1])).reshape(*total.shape, -1))
    chance2 *= by_row(mass)
    of_rows = np.array([by_row(each) for each in moments[:3]])
    return (
        peak + np.log(total * s11 * s22),
        moments / total,
        one.slope_sums(of_rows[:2], _sums(chance1, outer)) / of_rows[0],
        two.slope_sums(of_rows, _sums(chance2, powers[:3])) / of_rows[0],
    )


def log_likelihood(
    theta: Floats, one: Binomials, two: Binomials, plan: RowPlan, nodes: tuple[int, int]
) -> _Pair:
    """For each row of `theta`, the log-likelihood up to a constant, and its gradient.

    One node each way is Laplace's. The gradient follows the nodes as they move with the
    parameters, so it is exact for the value returned, however few the nodes.
    """
    at = _Parameters(theta[:, plan.first], theta[:, plan.second], *theta.T[-3:, :, None])
    first, second, a, b, c = at
    by_study, by_row = plan.by_study, plan.by_row
    mode, (r1, r2) = _modes(at, one, two, plan)
    m1, m2 = mode
    weight1, bend1 = one.information(first + by_row(a * m1))
    weight2, bend2 = two.information(second + by_row(b * m1 + c * m2))
    w1, w2 = by_study(weight1), by_study(weight2)
    s11, s21, s22 = spread = _spread(at, w1, w2)
    if np.abs(c).max() < _SLIGHT:
        nodes = nodes[0], min(nodes[1], _NODES_IF_SLIGHT)
    values, moments, scores1, scores2 = _integrals(at, (one, two), plan, mode, spread, nodes)

    # The chain rule, backwards: d_y is the value's derivative in y. First, in the nodes' spread.
    _, x1, x2, x11, x12, x22 = moments
    u1, v1, v2 = map(by_study, (scores1[1], *scores2[1:]))
    d_s11 = a * u1 + b * v1 - m1 * x1 - s11 * x11 + 1 / s11
    d_s21 = c * v1 - m2 * x1 - s21 * x11 - s22 * x12
    d_s22 = c * v2 - m2 * x2 - s21 * x12 - s22 * x22 + 1 / s22
    # In x the curvature is the identity, to which the logits give w₁·ppᵀ and w₂·qqᵀ.
    p1, q1, q2 = a * s11, b * s11 + c * s21, c * s22
    d_h11, d_h21, d_h22 = -(s11 * d_s11 + s21 * d_s21) / 2, -s22 * d_s21 / 2, -s22 * d_s22 / 2
    hp1, hq1, hq2 = d_h11 * p1, d_h11 * q1 + d_h21 * q2, d_h21 * q1 + d_h22 * q2
    d_logit1 = scores1[0] + bend1 * by_row(p1 * hp1)
    d_logit2 = scores2[0] + bend2 * by_row(q1 * hq1 + q2 * hq2)
    # The mode moves so that the slope in z stays 0.
    e1, e2 = by_study(d_logit1), by_study(d_logit2)
    d_m1, d_m2 = a * e1 + b * e2 - m1 - s11 * x1, c * e2 - m2 - s21 * x1 - s22 * x2
    pull1, pull2 = _solve(spread, d_m1, d_m2)
    d_logit1 -= weight1 * by_row(a * pull1)
    d_logit2 -= weight2 * by_row(b * pull1 + c * pull2)
    e1, e2 = by_study(d_logit1), by_study(d_logit2)
    d_p1, d_q1, d_q2 = u1 + 2 * w1 * hp1, v1 + 2 * w2 * hq1, v2 + 2 * w2 * hq2
    d_factor = [
        m1 * e1 + pull1 * r1 + s11 * d_p1,
        m1 * e2 + pull1 * r2 + s11 * d_q1,
        m2 * e2 + pull2 * r2 + s21 * d_q1 + s22 * d_q2,
    ]
    gradient = np.hstack([plan.by_mean(d_logit1, d_logit2), np.sum(d_factor, axis=2).T])
    return values.sum(axis=1), gradient
