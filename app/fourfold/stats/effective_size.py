"""How many independent people a set of dependent rows is worth.

The design effect is Kish's (1965). Korn and Graubard (1998) shrink the size further by (z/t)²,
because the variance behind it is itself an estimate.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from fourfold.stats.estimate import two_sided_z

BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.integer]
FloatArray = NDArray[np.float64]

ONE_CLUSTER = "An interval needs rows from at least two patients."
# With more unused codes than this for each row, sorting costs less than counting the gaps.
_MOST_CODES_A_ROW = 8


def small_sample_factor(units: int, confidence: float) -> float:
    """Return (t/z)², for a variance that was estimated from this many independent units."""
    return (float(stdtrit(units - 1, (1 - confidence) / 2)) / two_sided_z(confidence)) ** 2


def compact(codes: IntArray) -> NDArray[np.intp]:
    """Renumber codes if they are too far apart to count in bins."""
    if codes.size and codes.max() > _MOST_CODES_A_ROW * codes.size:
        return np.unique(codes, return_inverse=True)[1]
    return codes.astype(np.intp, copy=False)


def sum_of_squares(values: NDArray[np.number]) -> float:
    # A dot product would wake the threads of BLAS, which costs more than the sum.
    return float(np.square(values).sum())


def design_effect(
    *, cells: IntArray, counts: IntArray, influence: FloatArray, clusters: IntArray, patients: int
) -> float:
    """Divide a statistic's cluster-robust variance by its variance for independent rows.

    A row in cell c moves the statistic by `influence[c]`, and `counts[c]` rows are in it. A few
    errors cannot show whether errors cluster, so both variances gain one more row of the most
    influential kind, as clustered as it could be. With no errors, each patient then counts once.
    That addition is Fourfold's own.
    """
    rows = int(counts.sum())
    centred = influence - float(counts @ influence) / rows
    robust = sum_of_squares(np.bincount(clusters, centred[cells])) * patients / (patients - 1)
    independent = float(counts @ centred**2)
    one_more = float(np.max(centred**2))
    return (robust + one_more * rows / patients) / (independent + one_more)
