"""Fit the binomial mixed model by maximum likelihood, to two proportions or to one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fourfold.stats.bivariate_likelihood import Binomials, log_likelihood
from fourfold.stats.roc import Floats
from fourfold.stats.row_plan import Indices, RowPlan

# Nodes each way. A fit moves on to the next count while that would change its log-likelihood.
NODE_COUNTS = (11, 21, 41, 81, 161)
_SETTLED_QUADRATURE = 1e-3
_MOST_POINTS = 1_000_000
# With few studies the likelihood can have more than one peak.
_SEVERAL_STARTS_UP_TO = 20
_MOST_RESTARTS = 6
# A loss of log-likelihood too small to tell a point from the boundary beside it.
_NO_LOSS = 1e-7
_CONVERGED = 1e-5
# In units of a standard error, as is the curvature below which a direction counts as flat.
_DIFFERENCE_STEP = 1e-4
_FLAT = 1e-5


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


@dataclass(frozen=True)
class _Problem:
    one: Binomials
    two: Binomials
    plan: RowPlan
    paired: bool
    nodes: int

    @classmethod
    def of(cls, one: Binomials, two: Binomials | None, plan: RowPlan, nodes: int) -> "_Problem":
        no_one = Binomials(0 * one.total, 0 * one.total)
        return cls(one, two or no_one, plan, two is not None, nodes)

    @property
    def free(self) -> int:
        """How many of the parameters are fitted. One proportion has no use for the last two."""
        return self.plan.means + (3 if self.paired else 1)

    @property
    def grid(self) -> tuple[int, int]:
        return self.nodes, self.nodes if self.paired else 1

    def at(self, theta: Floats) -> tuple[float, Floats]:
        return log_likelihood(theta, self.one, self.two, self.plan, self.grid)

    def axes(self, theta: Floats) -> Floats:
        """A column for each free parameter: a step of about one standard error.

        Counts of ten and of a billion then look alike to the optimiser.
        """
        (a, b, c), plan = theta[-3:], self.plan
        w1, w2 = self.one.rough_weight, self.two.rough_weight
        first = w1 / (1 + w1 * a * a * (1 + c * c * w2) / (1 + (b * b + c * c) * w2))
        second = w2 / (1 + w2 * (c * c + b * b / (1 + a * a * w1)))
        of_means = plan.by_mean(first, second)
        information = np.r_[of_means, first.sum(), second.sum(), second.sum()][: self.free]
        axes: Floats = np.eye(len(theta))[:, : self.free] / np.sqrt(information)
        return axes


def fit_bivariate(
    one: Binomials, two: Binomials, node_counts: Sequence[int] = NODE_COUNTS
) -> MixedFit | None:
    """None if no maximum was found. Each proportion needs a study with both outcomes."""
    return fit_planned(one, two, RowPlan.ungrouped(len(one.total), means=2), node_counts)


def fit_univariate(one: Binomials) -> MixedFit | None:
    return fit_planned(one, None, RowPlan.ungrouped(len(one.total), means=1))


def fit_planned(
    one: Binomials, two: Binomials | None, plan: RowPlan, node_counts: Sequence[int] = ()
) -> MixedFit | None:
    """Each mean needs both outcomes among its rows."""
    counts = node_counts or (NODE_COUNTS if two else NODE_COUNTS[1:])
    return _fit(_Problem.of(one, two, plan, counts[0]), counts[1:])


def _fit(problem: _Problem, finer_counts: Sequence[int]) -> MixedFit | None:
    climbs = [_climb(problem, start) for start in _starts(problem)]
    value, theta = max(climbs, key=lambda climb: climb[0])
    settled = False
    for count in finer_counts:
        finer = replace(problem, nodes=count)
        if np.prod(finer.grid) * len(problem.one.total) > _MOST_POINTS:
            break
        finer_value, gradient = finer.at(theta)
        # The gradient, in standard errors, is about how far the estimates would move.
        moved = np.abs(gradient @ finer.axes(theta)).max()
        if settled := bool(max(abs(finer_value - value) / 10, moved) < _SETTLED_QUADRATURE):
            break
        problem = finer
        value, theta = _climb(problem, theta)
    theta = _onto_boundary(problem, theta, value)
    error = _error_of_means(problem, theta)
    if error is None:
        return None
    (a, b, c), size = theta[-3:], 1 + problem.paired
    factor = np.array([[a, 0], [b, c]])
    between = (factor @ factor.T)[:size, :size]
    return MixedFit(theta[:-3], error, between, problem.nodes, settled, value)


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


def _starts(problem: _Problem) -> list[Floats]:
    plan = problem.plan
    first, sd1 = _moments(problem.one, plan.first, plan.means)
    second, sd2 = _moments(problem.two, plan.second, plan.means)
    shapes = [(1.0, 0.0)]
    if plan.studies <= _SEVERAL_STARTS_UP_TO:
        shapes += [(2.0, -0.9), (0.3, 0.9)]
    return [
        np.r_[first + second, by * sd1, by * sd2 * rho, by * sd2 * np.sqrt(1 - rho**2)]
        for by, rho in shapes
    ]


def _climb(problem: _Problem, theta: Floats) -> tuple[float, Floats]:
    """Run BFGS, and again with fresh scales until that gains nothing."""
    from scipy.optimize import minimize

    def downhill(steps: Floats, start: Floats, axes: Floats) -> tuple[float, Floats]:
        value, gradient = problem.at(start + axes @ steps)
        return -value, -gradient @ axes

    value = -np.inf
    for _ in range(_MOST_RESTARTS):
        axes = problem.axes(theta)
        found = minimize(
            downhill,
            np.zeros(problem.free),
            args=(theta, axes),
            jac=True,
            method="BFGS",
            options={"gtol": 1e-6, "maxiter": 100},
        )
        gain, value, theta = -found.fun - value, -found.fun, theta + axes @ found.x
        if gain < _NO_LOSS:
            break
    return float(value), theta


def _onto_boundary(problem: _Problem, theta: Floats, value: float) -> Floats:
    """Make a variance exactly 0, or the correlation exactly ±1, where that fits as well."""
    a, b, c = theta[-3:]
    sd2 = np.hypot(b, c)
    for factor in [(0, 0, 0), (a, 0, 0), (0, 0, sd2), (a, b, 0)]:
        simpler = np.r_[theta[:-3], factor]
        if problem.at(simpler)[0] > value - _NO_LOSS:
            return np.asarray(simpler)
    return theta


def _error_of_means(problem: _Problem, theta: Floats) -> Floats | None:
    """Invert the observed information of all the parameters, or find that this is no maximum."""
    axes = problem.axes(theta)
    steps = _DIFFERENCE_STEP * axes.T
    slopes = np.array([problem.at(theta - step)[1] - problem.at(theta + step)[1] for step in steps])
    information = slopes @ axes / (2 * _DIFFERENCE_STEP)
    if not np.isfinite(information).all():
        return None
    # At a variance of 0 the correlation is a flat direction, which has no bearing on the means.
    sizes, directions = np.linalg.eigh((information + information.T) / 2)
    if sizes[0] < -100 * _FLAT:
        return None
    size = problem.plan.means
    curved = (sizes > _FLAT) | ((sizes > 0) & (np.abs(directions[:size]).max(axis=0) > 0.1))
    inverse = directions[:, curved] / sizes[curved] @ directions[:, curved].T
    gradient = problem.at(theta)[1] @ axes
    error: Floats = (axes @ inverse @ axes.T)[:size, :size]
    if gradient @ inverse @ gradient > _CONVERGED or np.linalg.eigvalsh(error)[0] <= 0:
        return None
    return error
