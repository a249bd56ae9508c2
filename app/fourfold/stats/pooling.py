"""Pool the accuracy of several studies, with the fullest model that they can support."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import expit, stdtrit

from fourfold.stats.binomials import Binomials
from fourfold.stats.bivariate import MixedFit, fit_each_bivariate, fit_univariate
from fourfold.stats.estimate import Estimate, two_sided_z, undefined
from fourfold.stats.proportions import ProportionMethod, proportion
from fourfold.stats.table import Table

PooledMethod = Literal["t", "wald"]
# How one proportion was pooled. The last three give no estimate.
Basis = Literal["bivariate", "univariate", "summed", "single", "no_data", "all_or_none", "failed"]

FEWEST_FOR_BIVARIATE = 4
FEWEST_FOR_PREDICTION = 4
_LOGIT_RANGE = (-700, 36)
_NO_ESTIMATE: dict[Basis, str] = {
    "no_data": "No study has anyone in this group.",
    "all_or_none": "Every study found either 0% or 100%, so they have no typical value.",
    "failed": "The model could not be fitted to these studies.",
}


@dataclass(frozen=True)
class LogitFit:
    """One proportion on the logit scale. `degrees_of_freedom` is null for normal limits."""

    mean: float
    standard_error: float
    variance: float
    degrees_of_freedom: int | None


@dataclass(frozen=True)
class PooledProportion:
    """`spread_from` counts the studies behind the variance, which other groups may share."""

    basis: Basis
    studies: int
    pooled: Estimate
    prediction: Estimate
    fit: LogitFit | None = None
    spread_from: int = 0


@dataclass(frozen=True)
class Pooling:
    """`joint` is the bivariate fit. `fits` holds that, or the separate ones."""

    sensitivity: PooledProportion
    specificity: PooledProportion
    joint: MixedFit | None
    fits: list[MixedFit]


def quantile(confidence: float, degrees_of_freedom: int | None) -> float:
    if degrees_of_freedom is None:
        return two_sided_z(confidence)
    return -float(stdtrit(degrees_of_freedom, (1 - confidence) / 2))


def error_weight(studies: int | None) -> float:
    """How many times the mean's squared error a prediction adds to τ². None is for `wald`.

    Maximum likelihood understates τ² by about that error, and both by a factor of (k − 1)/k.
    Restoring this is what REML does for studies of one size.
    """
    return 2 * studies / (studies - 1) if studies else 1.0


def least_weight(studies: int | None) -> float:
    """The fewest of the mean's squared errors that a prediction's variance may be.

    Many small studies often put τ² near 0 by chance, and t on so many degrees of freedom does not
    allow for that. The standard error of τ² is about √(2k) squared errors. This floor is near
    that, and leaves alone the fewest studies, for which t is enough.
    """
    return 2 * math.sqrt(max(0, studies - FEWEST_FOR_PREDICTION)) if studies else 0.0


def groups(tables: Sequence[Table]) -> tuple[Binomials, Binomials]:
    """The people with the condition, and those without."""
    tp, fp, fn, tn = np.array([(each.tp, each.fp, each.fn, each.tn) for each in tables]).T
    return Binomials(tp, fn), Binomials(tn, fp)


def pool(
    tables: Sequence[Table],
    *,
    confidence: float,
    pooled_method: PooledMethod,
    method: ProportionMethod,
) -> Pooling:
    """`method` is for a proportion that no model is fitted to."""
    return pool_each([tables], confidence=confidence, pooled_method=pooled_method, method=method)[0]


def pool_each(
    reviews: Sequence[Sequence[Table]],
    *,
    confidence: float,
    pooled_method: PooledMethod,
    method: ProportionMethod,
) -> list[Pooling]:
    """Pool several reviews, which must have equally many studies, in less time than one by one."""
    counts = [groups(tables) for tables in reviews]
    suited = [at for at, both in enumerate(counts) if _suits_a_joint_fit(both)]
    joints = dict(zip(suited, fit_each_bivariate([counts[at] for at in suited]), strict=True))

    def pooling(both: tuple[Binomials, Binomials], joint: MixedFit | None) -> Pooling:
        if joint:
            return from_joint_fit(both, joint, confidence, pooled_method)
        found, fits = zip(
            *(_alone(group, confidence, pooled_method, method) for group in both), strict=True
        )
        return Pooling(found[0], found[1], None, [fit for fit in fits if fit])

    return [pooling(both, joints.get(at)) for at, both in enumerate(counts)]


def _suits_a_joint_fit(both: tuple[Binomials, Binomials]) -> bool:
    complete = int(np.count_nonzero(both[0].total * both[1].total))
    return complete >= FEWEST_FOR_BIVARIATE and not any(map(_obstacle, both))


def pool_alone(group: Binomials, *, confidence: float) -> PooledProportion:
    """One proportion without regard to the other, by the default methods."""
    return _alone(group, confidence, "t", "wilson")[0]


def _alone(
    group: Binomials, confidence: float, pooled_method: PooledMethod, method: ProportionMethod
) -> tuple[PooledProportion, MixedFit | None]:
    obstacle = _obstacle(group)
    if not obstacle and (fit := fit_univariate(group)):
        return modelled(group, fit, 0, confidence, pooled_method), fit
    return unmodelled(group, obstacle or "failed", confidence, method), None


def from_joint_fit(
    both: tuple[Binomials, Binomials], joint: MixedFit, confidence: float, method: PooledMethod
) -> Pooling:
    se, sp = (modelled(each, joint, index, confidence, method) for index, each in enumerate(both))
    return Pooling(se, sp, joint, [joint])


def _obstacle(group: Binomials) -> Basis | None:
    """Why the likelihood of this proportion has no finite maximum, if it has none."""
    studies = np.count_nonzero(group.total)
    if studies < 2:
        return "single" if studies else "no_data"
    if not group.events.any() or not group.others.any() or group.total.max() == 1:
        return "summed"
    return None if (group.events * group.others).any() else "all_or_none"


def unmodelled(
    group: Binomials, basis: Basis, confidence: float, method: ProportionMethod
) -> PooledProportion:
    if basis in _NO_ESTIMATE:
        pooled = undefined(_NO_ESTIMATE[basis])
    else:
        events, total = int(group.events.sum()), int(group.total.sum())
        pooled = proportion(events=events, total=total, confidence=confidence, method=method)
    prediction = undefined("The variation between studies cannot be estimated.")
    return PooledProportion(basis, int(np.count_nonzero(group.total)), pooled, prediction)


def modelled(
    group: Binomials,
    fit: MixedFit,
    index: int,
    confidence: float,
    method: PooledMethod,
    *,
    spread_from: int = 0,
) -> PooledProportion:
    """`spread_from` is by default this proportion's own studies."""
    own, means = int(np.count_nonzero(group.total)), len(fit.mean)
    studies = spread_from or own
    mean, variance = float(fit.mean[index]), float(fit.between[index, index])
    error = math.sqrt(fit.error[index, index])

    def limits(spread: float, lost: int, name: str) -> Estimate:
        margin = spread * quantile(confidence, studies - lost if method == "t" else None)
        # A finite logit is never 0% or 100%, though a float would round it to that.
        logits = np.clip([mean, mean - margin, mean + margin], *_LOGIT_RANGE)
        estimate, lower, upper = expit(logits).tolist()
        return Estimate(estimate, lower, upper, f"{name}-{method}")

    prediction = undefined(f"A prediction needs at least {FEWEST_FOR_PREDICTION} studies.")
    if studies >= FEWEST_FOR_PREDICTION:
        count = studies if method == "t" else None
        spread = max(variance + error_weight(count) * error**2, least_weight(count) * error**2)
        prediction = limits(math.sqrt(spread), 2, "prediction")
    return PooledProportion(
        basis="bivariate" if means == 2 else "univariate",
        studies=own,
        pooled=limits(error, means, "pooled"),
        prediction=prediction,
        fit=LogitFit(mean, error, variance, studies - means if method == "t" else None),
        spread_from=studies,
    )
