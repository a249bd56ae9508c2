"""Predict each person from a logistic model that was fitted without them."""

from collections.abc import Callable
from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from fourfold.stats.estimate import Estimate, two_sided_z, with_limits
from fourfold.stats.logistic import Fit, Flags, fit, independent_terms, log_odds
from fourfold.stats.roc import Counts, Floats

_ALIKE = 1e-9


@dataclass(frozen=True)
class HeldOut:
    log_odds: Floats
    firth_folds: int


def canonical_order(columns: Floats, is_case: Flags) -> Counts:
    """Sort people by their values, so that the order of a file's rows cannot matter."""
    return np.lexsort((*columns, is_case))


def stratified_folds(is_case: Flags, *, folds: int, seed: int) -> Counts:
    """Shuffle, and deal out the controls and then the cases like cards."""
    # Unlike the newer generators, RandomState gives the same stream in every NumPy.
    shuffled = np.random.RandomState(seed).permutation(len(is_case))
    dealt = shuffled[np.argsort(is_case[shuffled], kind="stable")]
    fold_of = np.empty(len(is_case), np.int64)
    fold_of[dealt] = np.arange(len(is_case)) % folds
    return fold_of


def cross_validate(
    design: Floats,
    is_case: Flags,
    fold_of: Counts,
    whole: Fit,
    on_fold: Callable[[int], None] = lambda _: None,
) -> HeldOut:
    """`whole`, the fit to everyone, is only where each search starts."""
    predicted, firth_folds = np.empty(len(is_case)), 0
    for fold in range(int(fold_of.max()) + 1):
        on_fold(fold + 1)
        held = fold_of == fold
        training = design.compress(~held, axis=1)
        # A rare label can be absent from the training rows.
        kept = independent_terms(training)
        if len(kept) < len(design):
            found = fit(training[kept], is_case[~held])
        else:
            found = fit(training, is_case[~held], None if whole.firth else whole.coefficients)
        predicted[held] = log_odds(design.compress(held, axis=1)[kept], found.coefficients)
        firth_folds += found.firth
    # Folds with the same fit must tie, whatever their last digits.
    return HeldOut(predicted.round(9), firth_folds)


def refitting_error(*, apparent: float, held_out: float, terms: int) -> float:
    """Fourfold's allowance for the error that the folds add by sharing their training rows.

    Each of two people moves the other's prediction, so their results are correlated. If every
    term adds λ to the optimism, it adds about λ² to the variance in this way.
    """
    return abs(apparent - held_out) / sqrt(terms)


def is_fold_noise(held_out: Floats, is_case: Flags) -> bool:
    """Whether held-out log-odds vary no more than the differences between the folds' fits imply.

    A fold's fit leans away from the people that it left out. To first order, that takes the
    jackknife variance of the predictions off their covariance with the truth. Where none is left,
    a calibration slope is negative, and near −(folds − 1) for a predictor of no use at all.
    """
    return bool(held_out[is_case].mean() - held_out[~is_case].mean() < _ALIKE)


def widened_slope(slope: Estimate, *, terms: int, confidence: float) -> Estimate:
    """Add the refitting error to a held-out slope's Wald limits. The apparent slope is 1."""
    if slope.estimate is None or slope.upper is None:
        return slope
    added = refitting_error(apparent=1, held_out=slope.estimate, terms=terms)
    margin = hypot(slope.upper - slope.estimate, two_sided_z(confidence) * added)
    lower, upper = slope.estimate - margin, slope.estimate + margin
    return with_limits(slope.estimate, lower, upper, "wald-widened")
