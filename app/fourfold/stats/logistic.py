"""Logistic regression by maximum likelihood, and by Firth's (1993) method where that has no answer.

A design has a row for each term and a column for each person. Its first row is all ones, and
the others come from `standardise`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from fourfold.stats.roc import Floats

Flags = NDArray[np.bool_]

_MOST_STEPS = 200
_MOST_FIRTH_STEPS = 2000
_MOST_HALVINGS = 40
# With no gain in so many, only rounding is left to climb.
_MOST_VAIN_HALVINGS = 1000
# The share of a term's sum of squares that the earlier terms must leave unexplained.
_LEAST_NEW = 1e-11


class NoFitError(ArithmeticError):
    """The data do not settle the coefficients within a float's precision."""


@dataclass(frozen=True)
class Fit:
    """`log_likelihood` includes the penalty if `firth`."""

    coefficients: Floats
    covariance: Floats
    log_likelihood: float
    firth: bool = False


@dataclass(frozen=True)
class Standardised:
    """`to_own_units` times the design's coefficients gives those of the columns as they came."""

    design: Floats
    to_own_units: Floats


def standardise(columns: Floats) -> Standardised:
    """Centre and scale by medians, so that one wild value cannot flatten the rest."""
    design, to_own_units = np.ones((len(columns) + 1, columns.shape[1])), np.eye(len(columns) + 1)
    for term, values in enumerate(columns, 1):
        centre = np.median(values)
        distances = np.abs(values - centre)
        scale = np.median(distances[distances > 0]) if distances.any() else 1.0
        design[term] = (values - centre) / scale
        to_own_units[0, term], to_own_units[term, term] = -centre / scale, 1 / scale
    return Standardised(design, to_own_units)


def independent_terms(design: Floats) -> list[int]:
    """Keep each term that is no linear combination of those before it."""
    # Shrinking a person's values leaves the rank alone, and stops an outlier from hiding it.
    shrunk = design / _sizes(design)
    products = shrunk @ shrunk.T
    totals, kept = products.diagonal().copy(), []
    for term, total in enumerate(totals):
        if products[term, term] > _LEAST_NEW * total:
            kept.append(term)
            products -= np.outer(products[term], products[term] / products[term, term])
    return kept


def log_odds(design: Floats, coefficients: Floats) -> Floats:
    """Sum term by term: a matrix product can round two identical people differently."""
    total = np.zeros(design.shape[1])
    for values, coefficient in zip(design, coefficients, strict=True):
        total += coefficient * values
    return total


def fit(design: Floats, is_case: Flags, start: Floats | None = None) -> Fit:
    """Use Firth's method only where the likelihood has no maximum."""
    return maximum_likelihood(design, is_case, start) or firth(design, is_case)


def maximum_likelihood(design: Floats, is_case: Flags, start: Floats | None = None) -> Fit | None:
    """Climb by Newton's method. None means separation, complete or quasi-complete."""
    signs, sizes = np.where(is_case, 1.0, -1.0), _sizes(design)
    coefficients = np.zeros(len(design)) if start is None else start
    margins = signs * (coefficients @ design)
    height = _log_likelihood(margins)
    for _ in range(_MOST_STEPS):
        if margins.min() > 1e-6:
            return None
        misses = expit(-margins)
        try:
            covariance = _inverse(_information(design, misses * (1 - misses)))
        except NoFitError:
            break
        step = covariance @ (design @ (signs * misses))
        gains = signs * (step @ design)
        if (np.abs(gains) <= 1e-8 * (1 + np.abs(margins))).all():
            return Fit(coefficients + step, covariance, height)
        # A direction that makes nobody's fit worse can be followed for ever.
        if (gains / sizes).min() > -1e-9 * np.abs(step).max():
            return None
        for _ in range(_MOST_HALVINGS):
            reached = _log_likelihood(margins + gains)
            if reached >= height - 1e-12 * abs(height):
                break
            step, gains = step / 2, gains / 2
        coefficients, margins, height = coefficients + step, margins + gains, reached
    if start is not None:
        return maximum_likelihood(design, is_case)
    if margins.max() > 20:
        # The weights of the separated people vanished before the direction settled.
        return None
    raise NoFitError


def firth(
    design: Floats, is_case: Flags, start: Floats | None = None, held: Floats | None = None
) -> Fit:
    """Maximise the likelihood times Jeffreys' prior, keeping `held @ coefficients` as it starts."""
    signs = np.where(is_case, 1.0, -1.0)
    coefficients = np.zeros(len(design)) if start is None else start
    height, score, covariance = _penalised(design, signs, coefficients)
    # Scoring ignores the penalty's curvature and can crawl, so BFGS updates learn it.
    metric, last, highest, vain = covariance, None, height, 0
    for _ in range(_MOST_FIRTH_STEPS):
        step = metric @ score
        if held is not None:
            along = metric @ held
            step -= along * (held @ step) / (held @ along)
        if step @ score < 1e-14:
            return Fit(coefficients, covariance, height, firth=True)
        for _ in range(_MOST_HALVINGS):
            try:
                last = _penalised(design, signs, coefficients + step)
                if last[0] >= height - 1e-13 * (1 + abs(height)):
                    break
            except NoFitError:
                pass
            step, last, vain = step / 2, None, vain + 1
        if last is None or vain > _MOST_VAIN_HALVINGS:
            break
        if last[0] > highest:
            highest, vain = last[0], 0
        change = score - last[1]
        coefficients, (height, score, covariance) = coefficients + step, last
        if (curvature := step @ change) > 0 and np.abs(step @ design).max() < 1:
            turn = np.eye(len(step)) - np.outer(step, change) / curvature
            metric = turn @ metric @ turn.T + np.outer(step, step) / curvature
        else:
            metric = covariance
    raise NoFitError


def _penalised(design: Floats, signs: Floats, coefficients: Floats) -> tuple[float, Floats, Floats]:
    """The penalised log-likelihood, its gradient, and the inverse of the information."""
    margins = signs * (coefficients @ design)
    misses = expit(-margins)
    weights = misses * expit(margins)
    information = _information(design, weights)
    covariance = _inverse(information)
    leverages = weights * np.einsum("ij,ij->j", covariance @ design, design)
    score = design @ (signs * (misses + leverages * (misses - 0.5)))
    return _log_likelihood(margins) + np.linalg.slogdet(information)[1] / 2, score, covariance


def _sizes(design: Floats) -> Floats:
    sizes: Floats = np.maximum(design.max(axis=0), -design.min(axis=0))
    return sizes


def _log_likelihood(margins: Floats) -> float:
    return float((np.minimum(margins, 0) - np.log1p(np.exp(-np.abs(margins)))).sum())


def _information(design: Floats, weights: Floats) -> Floats:
    weighted = design * np.sqrt(weights)
    return weighted @ weighted.T


def _inverse(information: Floats) -> Floats:
    scales = np.sqrt(information.diagonal())
    if not scales.min() > 1e-100:
        raise NoFitError
    try:
        root = np.linalg.inv(np.linalg.cholesky(information / np.outer(scales, scales))) / scales
    except np.linalg.LinAlgError:
        raise NoFitError from None
    inverse: Floats = root.T @ root
    return inverse
