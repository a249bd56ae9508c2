"""A proportion of rows, where a patient may give several.

The variance is the ratio estimator's (Rao and Scott 1992). The limits are Wilson's (1927) at the
effective size, with Korn and Graubard's (1998) allowance for few clusters.
"""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import Self

import numpy as np

from fourfold.stats.effective_size import (
    ONE_CLUSTER,
    BoolArray,
    FloatArray,
    IntArray,
    compact,
    small_sample_factor,
    sum_of_squares,
)
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.proportions import wilson_limits

NO_ROWS = "There is no one in this group."


@dataclass(frozen=True)
class ClusterShare:
    """Each cluster's events and rows. A cluster with no rows counts for nothing."""

    events: IntArray
    rows: IntArray

    @classmethod
    def of(cls, events: BoolArray, clusters: IntArray) -> Self:
        codes = compact(clusters)
        rows = np.bincount(codes)
        return cls(np.bincount(codes[events], minlength=rows.size), rows)

    @cached_property
    def total(self) -> int:
        return int(self.rows.sum())

    @cached_property
    def patients(self) -> int:
        return int(np.count_nonzero(self.rows))

    @cached_property
    def share(self) -> float:
        return int(self.events.sum()) / self.total

    @cached_property
    def residuals(self) -> FloatArray:
        return self.events - self.share * self.rows

    def effective_size(self, confidence: float) -> float:
        """Needs two patients. It is never over the number of rows."""
        if self.share in (0, 1):
            return self.patients
        variance = sum_of_squares(self.residuals) / self.total**2
        variance *= self.patients / (self.patients - 1)
        variance *= small_sample_factor(self.patients, confidence)
        binomial = self.share * (1 - self.share)
        return binomial / max(variance, binomial / self.total)

    def estimate(self, confidence: float, if_empty: str = NO_ROWS) -> Estimate:
        if self.total == 0:
            return undefined(if_empty)
        if self.patients == 1:
            return Estimate(self.share, reason=ONE_CLUSTER)
        limits = wilson_limits(self.share, self.effective_size(confidence), confidence)
        return Estimate(self.share, *limits, "cluster-wilson")

    def correlation(self, other: Self) -> float:
        """Of two shares over the same clusters. It is 0 unless some patient is in both."""
        spread = sqrt(sum_of_squares(self.residuals) * sum_of_squares(other.residuals))
        shared = float((self.residuals * other.residuals).sum())
        return min(max(shared / spread, -1.0), 1.0) if spread else 0.0
