"""Whether a proportion differs between groups.

The test is Pearson's (1900). Where a patient may give several rows, it is divided by the mean
design effect: the first-order correction of Rao and Scott (1984).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from fourfold.stats.effective_size import BoolArray, IntArray, compact, sum_of_squares

LEAST_EXPECTED = 5


@dataclass(frozen=True)
class GroupTest:
    """A chi-squared statistic, after any correction for clusters."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


def group_test(events: BoolArray, groups: IntArray, clusters: IntArray | None) -> GroupTest | None:
    """Test that every group has the same share of events. It needs two groups and two patients."""
    groups = compact(groups)
    found, sizes = _by_group(events, groups)
    if sizes.size < 2 or (clusters is not None and clusters.min() == clusters.max()):
        return None
    freedom, pooled = sizes.size - 1, float(found.sum() / sizes.sum())
    if pooled in (0, 1):
        return GroupTest(0.0, freedom, 1.0)
    statistic = float((sizes * (found / sizes - pooled) ** 2).sum()) / (pooled * (1 - pooled))
    if clusters is not None:
        effect = _summed_design_effects(events, groups, compact(clusters), pooled) / freedom
        statistic /= max(effect, 1.0)
    return GroupTest(statistic, freedom, float(chdtrc(freedom, statistic)))


def has_thin_groups(events: BoolArray, groups: IntArray) -> bool:
    """Apply the textbook rule that chi-squared needs an expected count of five in every cell."""
    found, sizes = _by_group(events, compact(groups))
    total, count = int(sizes.sum()), int(found.sum())
    return total > 0 and int(sizes.min()) * min(count, total - count) < LEAST_EXPECTED * total


def _by_group(events: BoolArray, groups: IntArray) -> tuple[IntArray, IntArray]:
    """Count the events and the rows of each group that has any rows."""
    sizes = np.bincount(groups)
    return np.bincount(groups[events], minlength=sizes.size)[sizes > 0], sizes[sizes > 0]


def _summed_design_effects(
    events: BoolArray, groups: IntArray, clusters: IntArray, pooled: float
) -> float:
    """Find the mean of Pearson's statistic under the null, from the spread between patients.

    Residuals are taken about the pooled share, as in Obuchowski's test (1998). About each group's
    own, they would vanish in a group of few patients or with no errors.
    """
    residuals, sizes = events - pooled, np.bincount(groups)
    patient_in_group = compact(clusters * sizes.size + groups)
    within = sum_of_squares(np.bincount(patient_in_group, residuals / np.sqrt(sizes[groups])))
    overall = sum_of_squares(np.bincount(clusters, residuals)) / events.size
    patients = int(np.count_nonzero(np.bincount(clusters)))
    return (within - overall) / (pooled * (1 - pooled)) * patients / (patients - 1)
