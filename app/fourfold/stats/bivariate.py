"""Fit the binomial mixed model by maximum likelihood, to two proportions or to one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fourfold.stats.binomials import Binomials
from fourfold.stats.climbing import Position, climb
from fourfold.stats.review_likelihoods import ReviewLikelihoods
from fourfold.stats.roc import Floats
from fourfold.stats.row_plan import Indices, RowPlan

# Nodes each way. A fit moves on to the next count while that would change its log-likelihood.
NODE_COUNTS = (11, 21, 41, 81, 161)
_SETTLED_QUADRATURE = 1e-3
_MOST_POINTS = 1_000_000
# With few studies the likelihood can have more than one peak.
_SEVERAL_STARTS_UP_TO = 20
# A loss of log-likelihood too small to tell a point from the boundary beside it.
_NO_LOSS = 1e-7
_CONVERGED = 1e-5
# The curvature, in standard errors, below which a direction counts as flat.
_FLAT = 1e-5
# With the curvature known, a step of so many standard errors leaves under a tenth as far to go.
_LAST_SURE_STEP = 1e-4


@dataclass(frozen=True)
class MixedFit:
    """On the logit scale. `error` is the covariance of `mean`, and `between` that of studies.

    `log_likelihood` lacks a constant that depends on the counts alone.
    """

    mean: Floats
    error: Floats
    between: Floats
    nodes: int
    quadrature_settled: bool
    log_likelihood: float

    @property
    def correlation(self) -> float | None:
        product = self.between[0, 0] * self.between[1, 1]
        if product == 0:
            return None
        value = float(self.between[0, 1] / np.sqrt(product))
        return float(np.sign(value)) if abs(value) > 1 - 1e-14 else value


def fit_bivariate(
    one: Binomials, two: Binomials, node_counts: Sequence[int] = NODE_COUNTS
) -> MixedFit | None:
    """None if no maximum was found. Each proportion needs a study with both outcomes."""
    return fit_planned(one, two, RowPlan.ungrouped(len(one.total), means=2), node_counts)


def fit_each_bivariate(reviews: Sequence[tuple[Binomials, Binomials]]) -> list[MixedFit | None]:
    """What `fit_bivariate` gives for each, in less time. They must have equally many studies.

    It is quickest where they share nearly all their studies.
    """
    if not reviews:
        return []
    one, two = map(_stacked, zip(*reviews, strict=True))
    plan = RowPlan.ungrouped(one.total.shape[1], means=2)
    return _fit(ReviewLikelihoods(one, two, plan, paired=True), NODE_COUNTS)


def fit_univariate(one: Binomials) -> MixedFit | None:
    return fit_planned(one, None, RowPlan.ungrouped(len(one.total), means=1))


def fit_planned(
    one: Binomials, two: Binomials | None, plan: RowPlan, node_counts: Sequence[int] = ()
) -> MixedFit | None:
    """Each mean needs both outcomes among its rows."""
    counts = node_counts or (NODE_COUNTS if two else NODE_COUNTS[1:])
    both = _stacked([one]), _stacked([two or one.among(False)])
    return _fit(ReviewLikelihoods(*both, plan, paired=two is not None), counts)[0]


def _stacked(groups: Sequence[Binomials]) -> Binomials:
    return Binomials([each.events for each in groups], [each.others for each in groups])


def _fit(reviews: ReviewLikelihoods, node_counts: Sequence[int]) -> list[MixedFit | None]:
    reviews = reviews.with_nodes(node_counts[0])
    peaks = _from_the_first(reviews) or _from_the_starts(reviews)
    return _refined(reviews, peaks, node_counts[1:])


def _from_the_starts(reviews: ReviewLikelihoods) -> Position:
    starts = np.array([_starts(reviews, review) for review in range(len(reviews))])
    count, each, free = starts.shape
    repeated = reviews[np.arange(count).repeat(each)]
    peaks = climb(repeated, repeated.position(starts.reshape(-1, free), np.eye(free)))
    return peaks.of(each * np.arange(count) + peaks.value.reshape(count, each).argmax(axis=1))


def _from_the_first(reviews: ReviewLikelihoods) -> Position | None:
    """Large reviews that are nearly alike can start from the first one's peak.

    Not near a boundary, where the gradient vanishes whether or not their own peak is there.
    """
    if len(reviews) == 1 or reviews.plan.studies <= _SEVERAL_STARTS_UP_TO:
        return None
    first = reviews[np.arange(1)]
    theta = _from_the_starts(first).point
    curvature = first.with_curvature(theta)[2]
    if first.is_near_boundary(theta).any() or np.linalg.eigvalsh(curvature).min() < _FLAT:
        return None
    start = reviews.position(theta.repeat(len(reviews), axis=0), curvature)
    return climb(reviews, start, _LAST_SURE_STEP)


def _refined(
    reviews: ReviewLikelihoods, peaks: Position, finer_counts: Sequence[int]
) -> list[MixedFit | None]:
    """Climb again with more nodes, in each review where that would change the fit."""
    if not finer_counts or reviews.with_nodes(finer_counts[0]).points > _MOST_POINTS:
        return _finished(reviews, peaks, is_settled=False)
    finer = reviews.with_nodes(finer_counts[0])
    start = finer.position(peaks.point, peaks.curvature)
    # The gradient, in standard errors, is about how far the estimates would move.
    moved = np.abs(start.gradient * finer.scales(start.point)).max(axis=1)
    is_settled = np.maximum(np.abs(start.value - peaks.value) / 10, moved) < _SETTLED_QUADRATURE
    fits = np.full(len(reviews), None)
    if len(done := np.flatnonzero(is_settled)):
        fits[done] = _finished(reviews[done], peaks.of(done), is_settled=True)
    if len(rest := np.flatnonzero(~is_settled)):
        fits[rest] = _refined(finer[rest], climb(finer[rest], start.of(rest)), finer_counts[1:])
    return list(fits)


def _finished(
    reviews: ReviewLikelihoods, peaks: Position, *, is_settled: bool
) -> list[MixedFit | None]:
    theta = peaks.point.copy()
    if len(near := np.flatnonzero(reviews.is_near_boundary(theta))):
        theta[near] = _onto_boundary(reviews[near], peaks.of(near))
    scales, means, size = reviews.scales(theta), reviews.plan.means, 1 + reviews.paired
    _, gradient, information = reviews.with_curvature(theta)
    in_full = reviews.in_full(theta)

    def fit(review: int) -> MixedFit | None:
        error = _error_of_means(information[review], gradient[review], scales[review], means)
        if error is None:
            return None
        a, b, c = in_full[review, means:]
        factor = np.array([[a, 0], [b, c]])
        between, value = (factor @ factor.T)[:size, :size], float(peaks.value[review])
        return MixedFit(theta[review, :means], error, between, reviews.grid[0], is_settled, value)

    return [fit(review) for review in range(len(reviews))]


def _moments(group: Binomials, takes: Indices, means: int) -> tuple[Floats, float]:
    """Rough means and a standard deviation, kept off 0, where the gradient always vanishes.

    A mean that no row `takes` is 0.
    """
    seen = group.total > 0
    if not seen.any():
        return np.zeros(means), 0.0
    logits, within, takes = group.rough_logit[seen], 1 / group.rough_weight[seen], takes[seen]

    def averaged(weights: Floats) -> Floats:
        sums = np.bincount(takes, weights, means)
        return np.bincount(takes, weights * logits, means) / np.where(sums > 0, sums, 1)

    seen_variance = (logits - averaged(np.ones_like(logits))[takes]).var()
    variance = max(seen_variance - within.mean(), seen_variance / 4, within.min() / 4)
    return averaged(1 / (within + variance)), float(np.sqrt(variance))


def _starts(reviews: ReviewLikelihoods, review: int) -> Floats:
    plan = reviews.plan
    first, sd1 = _moments(reviews.one[review], plan.first, plan.means)
    second, sd2 = _moments(reviews.two[review], plan.second, plan.means)
    shapes = [(1.0, 0.0)]
    if plan.studies <= _SEVERAL_STARTS_UP_TO:
        shapes += [(2.0, -0.9), (0.3, 0.9)]
    starts = [
        [*(first + second), by * sd1, by * sd2 * rho, by * sd2 * np.sqrt(1 - rho**2)]
        for by, rho in shapes
    ]
    return np.array(starts)[:, : reviews.free]


def _onto_boundary(reviews: ReviewLikelihoods, peaks: Position) -> Floats:
    """Make a variance exactly 0, or the correlation exactly ±1, where that fits as well."""
    theta, means = peaks.point.copy(), reviews.plan.means
    a, b, c = reviews.in_full(theta).T[means:]
    sd2, zero = np.hypot(b, c), np.zeros_like(a)

    def with_factors(second_alone: tuple[Floats, Floats, Floats]) -> Floats:
        factors = [(zero, zero, zero), (a, zero, zero), second_alone, (a, b, zero)]
        thetas = np.repeat(theta[:, None], len(factors), axis=1)
        thetas[..., means:] = np.transpose(factors, (2, 0, 1))[..., : reviews.free - means]
        return thetas

    # Each of these models has one random effect at most. As z₁, it needs no inner nodes.
    on_a_line = replace(reviews, grid=(reviews.grid[0], 1))
    values, _ = on_a_line.at_several(with_factors((zero, sd2, zero)))
    fits_as_well = values > peaks.value[:, None] - _NO_LOSS
    found = np.flatnonzero(fits_as_well.any(axis=1))
    theta[found] = with_factors((zero, zero, sd2))[found, fits_as_well[found].argmax(axis=1)]
    return theta


def _error_of_means(
    information: Floats, gradient: Floats, scales: Floats, means: int
) -> Floats | None:
    """Invert one review's information, or find that this is no maximum."""
    if not np.isfinite(information).all():
        return None
    # At a variance of 0 the correlation is a flat direction, which has no bearing on the means.
    sizes, directions = np.linalg.eigh(information)
    if sizes[0] < -100 * _FLAT:
        return None
    curved = (sizes > _FLAT) | ((sizes > 0) & (np.abs(directions[:means]).max(axis=0) > 0.1))
    kept = scales[:, None] * directions[:, curved]
    inverse = kept / sizes[curved] @ kept.T
    error: Floats = inverse[:means, :means]
    if gradient @ inverse @ gradient > _CONVERGED or np.linalg.eigvalsh(error)[0] <= 0:
        return None
    return error
