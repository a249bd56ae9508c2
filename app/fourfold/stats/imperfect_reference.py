"""Accuracy against a reference standard with known error rates (Staquet and others 1981).

Estimates and limits are left where the formulas put them, which can be outside 0 to 1.
"""

from fractions import Fraction
from math import sqrt
from typing import NamedTuple

from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.proportions import proportion
from fourfold.stats.table import Table

_NO_PREVALENCE = "The corrected prevalence is impossible, and this depends on it."
_NO_CASES = "After the correction, no one is left with the condition."
_NO_CONTROLS = "After the correction, no one is left without the condition."


class Reference(NamedTuple):
    """Exact fractions, so that an estimate of just 0 or 1 is not taken for one beyond it."""

    sensitivity: Fraction
    specificity: Fraction

    @property
    def youden(self) -> Fraction:
        return self.sensitivity + self.specificity - 1


def prevalence(table: Table, reference: Reference, *, confidence: float) -> Estimate:
    """Rogan and Gladen's estimate. It is linear in one proportion, whose limits carry over."""
    seen = proportion(events=table.cases, total=table.total, confidence=confidence, method="wilson")
    lower, upper = (
        float(_true_share(Fraction(limit or 0), reference)) for limit in (seen.lower, seen.upper)
    )
    return with_limits(float(_prevalence(table, reference)), lower, upper, "rogan-gladen-wilson")


def sensitivity(table: Table, reference: Reference, *, confidence: float) -> Estimate:
    return _share_of_cases(table, reference, confidence, _NO_CASES)


def specificity(table: Table, reference: Reference, *, confidence: float) -> Estimate:
    mirrored = Table(tp=table.tn, fp=table.fn, fn=table.fp, tn=table.tp)
    swapped = Reference(reference.specificity, reference.sensitivity)
    return _share_of_cases(mirrored, swapped, confidence, _NO_CONTROLS)


def accuracy_if(
    table: Table, reference: Reference, *, repeated: Fraction = Fraction(0)
) -> tuple[float, float] | None:
    """Sensitivity and specificity if the test must repeat a share of the reference's errors.

    In everyone else, it errs at one rate whether or not the reference does. None means that no
    such test gives this table.
    """
    if reference.youden <= 0 or not 0 < (share := _prevalence(table, reference)) < 1:
        return None
    cases, controls = share * table.total, (1 - share) * table.total
    found, cleared = cases * reference.sensitivity, controls * reference.specificity
    missed, accused = cases - found, controls - cleared
    free_missed, free_accused = missed * (1 - repeated), accused * (1 - repeated)
    # Two linear equations, for the cells in which the test and the reference agree.
    positive, negative = table.tp - accused, table.tn - missed
    determinant = found * cleared - free_missed * free_accused
    in_cases = (positive * cleared + negative * free_accused) / determinant
    in_controls = (negative * found + positive * free_missed) / determinant
    if not (0 <= in_cases <= 1 and 0 <= in_controls <= 1):
        return None
    return (
        float(in_cases * (found + free_missed) / cases),
        float(in_controls * (cleared + free_accused) / controls),
    )


def _true_share(apparent: Fraction, reference: Reference) -> Fraction:
    return (apparent + reference.specificity - 1) / reference.youden


def _prevalence(table: Table, reference: Reference) -> Fraction:
    return _true_share(Fraction(table.cases, table.total), reference)


def _share_of_cases(
    table: Table, reference: Reference, confidence: float, if_no_one: str
) -> Estimate:
    share = _prevalence(table, reference)
    if not 0 < share <= 1:
        return undefined(_NO_PREVALENCE if share else if_no_one)
    # Each count enters the number of true cases with one of these two weights.
    up, down = reference.specificity, reference.specificity - 1
    value = float((up * table.tp + down * table.fp) / (up * table.cases + down * table.controls))

    # As in Agresti and Coull's interval, which this is when the reference is perfect.
    z = two_sided_z(confidence)
    tp, fp, fn, tn = (count + z**2 / 2 for count in (table.tp, table.fp, table.fn, table.tn))
    hits, misses = up * tp + down * fp, up * fn + down * tn
    cases = hits + misses
    if cases <= 0 or (prevalence(table, reference, confidence=confidence).lower or 0) <= 0:
        # The denominator may be zero, and then the ratio can be anything.
        return with_limits(value, 0.0, 1.0, "adjusted-delta")
    centre = hits / cases
    variance = (1 - centre) ** 2 * (up**2 * tp + down**2 * fp)
    variance += centre**2 * (up**2 * fn + down**2 * tn)
    margin = z * sqrt(variance) / cases
    return with_limits(value, centre - margin, centre + margin, "adjusted-delta")
