"""Predict each person from a logistic model that was fitted without them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import erf, sqrt

import numpy as np

from fourfold.stats.auc import compare_paired
from fourfold.stats.estimate import Estimate, two_sided_z
from fourfold.stats.logistic import Fit, Flags, fit, independent_terms, log_odds
from fourfold.stats.roc import Counts, Floats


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


def auc_gain(
    *, held_out: Floats, apparent: Floats, marker: Floats, is_case: Flags, confidence: float
) -> Estimate:
    """A model's cross-validated AUC minus a marker's own.

    In small samples this understates the gain, and DeLong's upper limit often falls short of the
    truth. The apparent gain overstates it, so the upper limit is the higher of the two.
    """
    cautious, hopeful = (
        compare_paired(first=each, second=marker, is_case=is_case, confidence=confidence).difference
        for each in (held_out, apparent)
    )
    if cautious.upper is None:
        return cautious
    upper = max(cautious.upper, hopeful.upper or hopeful.estimate or 0.0)
    return replace(cautious, upper=upper, method="delong-widened")


def corrected_level(confidence: float, folds: int) -> float:
    """The level at which an ordinary interval has Nadeau and Bengio's (2003) corrected width.

    Folds share their training rows, so they multiply the variance by 1 + K/(K − 1).
    """
    return erf(two_sided_z(confidence) * sqrt(1 + folds / (folds - 1)) / sqrt(2))
