"""Agreement between readers, with limits. `disagreement.py` has the coefficients and their papers.

Cohen's kappa has the Wald limits of Fleiss, Cohen and Everitt (1969). The others carry Gwet's
variance (2008) into Wilson's interval for the disagreement, which is Fourfold's adaptation.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from fourfold.stats.disagreement import Disagreement, Weights, of_counts, of_table
from fourfold.stats.effective_size import IntArray, small_sample_factor
from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.proportions import proportion, wilson_limits

__all__ = ["ReaderAgreement", "Weights", "many_readers", "two_readers"]

NO_SUBJECTS = "No subject has two readings."
ONE_CATEGORY = "Every reading is in one category, so chance alone explains the agreement."
ONE_SUBJECT = "An interval needs at least two subjects."
CONSTANT_READER = (
    "One reader gave every subject the same category, so kappa is 0 whatever the other did, "
    "and has no interval."
)
NO_VARIANCE = "These readings give a standard error of 0, so there is no interval."

FEW_SUBJECTS, RARE, FEW_RARE_SUBJECTS = 40, 0.2, 20


@dataclass(frozen=True, kw_only=True)
class ReaderAgreement:
    """`kappa` follows the weights, and `chance_agreement` is its own.

    `ac1` and `percent_agreement` are never weighted. `ac2` and `weighted_agreement` are their
    weighted forms. `is_rough` says that the intervals may be too narrow.
    """

    kappa: Estimate
    ac1: Estimate
    percent_agreement: Estimate
    ac2: Estimate | None
    weighted_agreement: Estimate | None
    chance_agreement: float | None
    is_rough: bool


def two_readers(table: IntArray, *, weights: Weights, confidence: float) -> ReaderAgreement:
    """`table[a, b]` is how many subjects the first reader put in a, and the second in b."""
    subjects = int(table.sum())
    if subjects == 0:
        return _of_no_one(weights)
    plain, gwet = of_table(table, "none")
    cohen, graded = (plain, None) if weights == "none" else of_table(table, weights)
    is_constant = min(np.count_nonzero(table.sum(axis=side)) for side in (0, 1)) == 1
    if cohen.chance == 0 or cohen.observed == 0:
        kappa = _kappa(cohen, plain, confidence)
    elif is_constant:
        kappa = Estimate(0.0, reason=CONSTANT_READER)
    else:
        kappa = _wald(cohen, confidence)
    return ReaderAgreement(
        kappa=kappa,
        ac1=_gwet(gwet, gwet, len(table), confidence),
        percent_agreement=proportion(
            events=int(table.trace()), total=subjects, confidence=confidence, method="wilson"
        ),
        ac2=_gwet(graded, gwet, len(table), confidence) if graded else None,
        weighted_agreement=_share(graded, confidence) if graded else None,
        chance_agreement=1 - cohen.chance,
        is_rough=_is_rough(subjects, table.sum(axis=0) + table.sum(axis=1)),
    )


def many_readers(counts: IntArray, *, weights: Weights, confidence: float) -> ReaderAgreement:
    """`counts[i, c]` is how many readers put subject i in category c: two or more in all."""
    if counts.size == 0:
        return _of_no_one(weights)
    plain, gwet = of_counts(counts, "none")
    fleiss, graded = (plain, None) if weights == "none" else of_counts(counts, weights)
    return ReaderAgreement(
        kappa=_kappa(fleiss, plain, confidence),
        ac1=_gwet(gwet, gwet, counts.shape[1], confidence),
        percent_agreement=_share(plain, confidence),
        ac2=_gwet(graded, gwet, counts.shape[1], confidence) if graded else None,
        weighted_agreement=_share(graded, confidence) if graded else None,
        chance_agreement=1 - fleiss.chance,
        is_rough=_is_rough(len(counts), counts.sum(axis=0)),
    )


def _of_no_one(weights: Weights) -> ReaderAgreement:
    missing = undefined(NO_SUBJECTS)
    weighted = None if weights == "none" else missing
    return ReaderAgreement(
        kappa=missing,
        ac1=missing,
        percent_agreement=missing,
        ac2=weighted,
        weighted_agreement=weighted,
        chance_agreement=None,
        is_rough=False,
    )


def _wald(found: Disagreement, confidence: float) -> Estimate:
    if found.spread == 0:
        return Estimate(found.coefficient, reason=NO_VARIANCE)
    margin = two_sided_z(confidence) * sqrt(found.spread / found.subjects) / found.chance
    kappa = found.coefficient
    return with_limits(kappa, max(kappa - margin, -1.0), min(kappa + margin, 1.0), "kappa-wald")


def _kappa(found: Disagreement, plain: Disagreement, confidence: float) -> Estimate:
    return _wilson(found, plain, confidence) if found.chance else undefined(ONE_CATEGORY)


def _gwet(found: Disagreement, plain: Disagreement, categories: int, confidence: float) -> Estimate:
    return _wilson(found, plain, confidence) if categories > 1 else undefined(ONE_CATEGORY)


def _share(found: Disagreement, confidence: float) -> Estimate:
    share = found.uncorrected()
    return _wilson(share, share, confidence)


def _wilson(found: Disagreement, plain: Disagreement, confidence: float) -> Estimate:
    """Take Wilson's limits for the disagreement, at the size that has the coefficient's variance.

    `plain` is the same coefficient without weights.
    """
    subjects, value = found.subjects, found.coefficient
    if subjects == 1:
        return Estimate(value, reason=ONE_SUBJECT)
    if found.observed == 0:
        # No disagreement shows how far apart they would be, so they are taken as chance's.
        most = wilson_limits(0.0, subjects, confidence)[1]
        return Estimate(1.0, max(1 - most / plain.chance, -1.0), 1.0, "perfect-wilson")
    size = float(subjects)
    if found.spread and found.observed < 1:
        variance = found.spread / (subjects - 1) * small_sample_factor(subjects, confidence)
        size = found.observed * (1 - found.observed) / variance
    least, most = wilson_limits(found.observed, size, confidence)
    lower, upper = 1 - most / found.chance, 1 - least / found.chance
    # AC2 can itself be under −1, and so can kappa where the number of readings varies.
    return with_limits(value, lower if value < -1 else max(lower, -1.0), upper, "gwet-wilson")


def _is_rough(subjects: int, readings: IntArray) -> bool:
    """Kappa's variance rests on the subjects outside the commonest category.

    `readings` has each category's count. The bounds come from the simulations in `validation/`.
    """
    rest = 1 - int(readings.max()) / int(readings.sum())
    return subjects < FEW_SUBJECTS or (rest < RARE and rest * subjects < FEW_RARE_SUBJECTS)
