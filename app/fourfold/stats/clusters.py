"""One test's accuracy, where a patient may give several rows.

The estimates are those of the 2×2 table of rows. Only their limits allow for the clusters:
`cluster_shares` has the method for a proportion, and the other measures are built on it.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from fourfold.stats.accuracy import EMPTY_TABLE, Measures, measures_from_table
from fourfold.stats.cluster_shares import ClusterShare
from fourfold.stats.correlated_limits import odds_product_limits, ratio_limits, sum_limits
from fourfold.stats.effective_size import (
    ONE_CLUSTER,
    BoolArray,
    FloatArray,
    IntArray,
    compact,
    design_effect,
    small_sample_factor,
)
from fourfold.stats.estimate import Estimate, two_sided_z
from fourfold.stats.proportions import Limits
from fourfold.stats.published import limited, span_of
from fourfold.stats.table import NO_CASES, NO_CONTROLS, NO_NEGATIVES, NO_POSITIVES, Table

ONE_IN_A_GROUP = (
    "An interval needs rows with the condition from at least two patients, and likewise rows "
    "without it."
)
FEW_CLUSTERS, FEW_WITH_RARER_RESULT = 20, 5
_COMPLEX_STEP = 1e-30

# A measure of the counts TN, FP, FN and TP.
Summary = Callable[[NDArray[np.complex128]], NDArray[np.complex128]]


def clustered_proportion(events: BoolArray, clusters: IntArray, *, confidence: float) -> Estimate:
    """Estimate the share of all these rows that are events."""
    return ClusterShare.of(events, clusters).estimate(confidence)


def has_few_clusters(events: BoolArray, clusters: IntArray) -> bool:
    """Mark the samples in which too few patients show how alike a patient's rows are."""
    found = ClusterShare.of(events, clusters)
    rarer = min(np.count_nonzero(found.events), np.count_nonzero(found.rows - found.events))
    return bool(0 < found.patients < FEW_CLUSTERS or 0 < rarer < FEW_WITH_RARER_RESULT)


def clustered_measures(
    *, is_case: BoolArray, is_positive: BoolArray, clusters: IntArray, confidence: float
) -> Measures:
    """Estimate every measure. Each has limits that allow for the clusters, or none."""
    codes, cells = compact(clusters), 2 * is_case.astype(np.intp) + is_positive
    width = int(codes.max(initial=0)) + 1
    by_cluster = np.bincount(cells * width + codes, minlength=4 * width).reshape(4, width)
    tn, fp, fn, tp = by_cluster
    counts = by_cluster.sum(axis=1)
    table = Table(**dict(zip(("tn", "fp", "fn", "tp"), counts.tolist(), strict=True)))
    plain = measures_from_table(table, confidence=confidence, method="wilson", ratio_method="log")
    cases, controls = ClusterShare(tp, tp + fn), ClusterShare(tn, tn + fp)
    everyone = ClusterShare(tp + tn, cases.rows + controls.rows)
    fewest = min(cases.patients, controls.patients)

    def summary(bare: Estimate, measure: Summary) -> Estimate:
        if fewest < 2:
            return _without_limits(bare)
        influence = _value_and_slopes(measure, _padded(counts, confidence))[1]
        effect = design_effect(
            cells=cells,
            counts=counts,
            influence=influence,
            clusters=codes,
            patients=everyone.patients,
        )
        inflation = max(effect * small_sample_factor(fewest, confidence), 1.0)
        lower, upper = _adjusted_wald(measure, counts / inflation, confidence)
        if bare.lower is not None and bare.upper is not None:
            lower, upper = min(lower, bare.lower), max(upper, bare.upper)
        return limited(bare, lower, upper, "cluster-adjusted-wald")

    sensitivity = cases.estimate(confidence, NO_CASES)
    specificity = controls.estimate(confidence, NO_CONTROLS)
    correlation = cases.correlation(controls) if fewest else 0.0
    return Measures(
        sensitivity=sensitivity,
        specificity=specificity,
        false_positive_rate=ClusterShare(fp, controls.rows).estimate(confidence, NO_CONTROLS),
        false_negative_rate=ClusterShare(fn, cases.rows).estimate(confidence, NO_CASES),
        ppv=ClusterShare(tp, tp + fp).estimate(confidence, NO_POSITIVES),
        npv=ClusterShare(tn, tn + fn).estimate(confidence, NO_NEGATIVES),
        accuracy=everyone.estimate(confidence, EMPTY_TABLE),
        prevalence=ClusterShare(cases.rows, everyone.rows).estimate(confidence, EMPTY_TABLE),
        f1=_f1(plain.f1, ClusterShare(tp, cases.rows + fp).estimate(confidence)),
        mcc=summary(plain.mcc, _mcc),
        kappa=summary(plain.kappa, _kappa),
        **_from_both_rates(plain, sensitivity, specificity, correlation),
    )


def _from_both_rates(
    plain: Measures, sensitivity: Estimate, specificity: Estimate, correlation: float
) -> dict[str, Estimate]:
    found, cleared = span_of(sensitivity), span_of(specificity)
    if found is None or cleared is None:
        names = ("lr_positive", "lr_negative", "dor", "youden", "balanced_accuracy")
        return {name: _without_limits(getattr(plain, name)) for name in names}
    positive = ratio_limits(found, cleared.complement, -correlation)
    negative = ratio_limits(found.complement, cleared, -correlation)
    lower, upper = sum_limits(found, cleared, correlation)
    lower, upper = max(lower, 0.0), min(upper, 2.0)
    odds = odds_product_limits(found, cleared, correlation)
    return {
        "lr_positive": limited(plain.lr_positive, *positive, "cluster-mover-r"),
        "lr_negative": limited(plain.lr_negative, *negative, "cluster-mover-r"),
        "dor": limited(plain.dor, *odds, "cluster-mover"),
        "youden": limited(plain.youden, lower - 1, upper - 1, "cluster-mover"),
        "balanced_accuracy": limited(
            plain.balanced_accuracy, lower / 2, upper / 2, "cluster-mover"
        ),
    }


def _without_limits(plain: Estimate) -> Estimate:
    return plain if plain.estimate is None else Estimate(plain.estimate, reason=ONE_IN_A_GROUP)


def _f1(plain: Estimate, jaccard: Estimate) -> Estimate:
    if plain.estimate is None:
        return plain
    if jaccard.lower is None or jaccard.upper is None:
        return replace(jaccard, estimate=plain.estimate, reason=ONE_CLUSTER)
    lower, upper = (2 * limit / (1 + limit) for limit in (jaccard.lower, jaccard.upper))
    return limited(plain, lower, upper, "cluster-jaccard")


def _mcc(counts: NDArray[np.complex128]) -> NDArray[np.complex128]:
    tn, fp, fn, tp = counts
    margins = (tp + fn) * (fp + tn) * (tp + fp) * (fn + tn)
    return np.asarray((tp * tn - fp * fn) / np.sqrt(margins))


def _kappa(counts: NDArray[np.complex128]) -> NDArray[np.complex128]:
    tn, fp, fn, tp = counts
    return np.asarray(2 * (tp * tn - fp * fn) / ((tp + fp) * (fp + tn) + (fn + tn) * (tp + fn)))


def _padded(counts: IntArray | FloatArray, confidence: float) -> FloatArray:
    return np.asarray(counts + two_sided_z(confidence) ** 2 / 4, dtype=float)


def _value_and_slopes(measure: Summary, counts: FloatArray) -> tuple[float, FloatArray]:
    """An imaginary step in each count gives its slope, with no cancellation."""
    stepped = measure(counts[:, None] + 1j * _COMPLEX_STEP * np.eye(counts.size))
    return float(stepped[0].real), stepped.imag / _COMPLEX_STEP


def _adjusted_wald(measure: Summary, counts: FloatArray, confidence: float) -> Limits:
    """The interval of `agreement.py`, for counts that need not be whole."""
    padded = _padded(counts, confidence)
    centre, slopes = _value_and_slopes(measure, padded)
    margin = two_sided_z(confidence) * float(np.sqrt(padded @ slopes**2))
    return max(centre - margin, -1.0), min(centre + margin, 1.0)
