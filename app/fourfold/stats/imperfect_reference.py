"""Accuracy against a reference standard with known error rates (Staquet and others 1981).

Estimates and limits are left where the formulas put them, which can be outside 0 to 1, until `cut`.
"""

from dataclasses import replace
from fractions import Fraction
from math import sqrt
from operator import mul
from typing import NamedTuple

from fourfold.stats.estimate import Estimate, two_sided_z, undefined, with_limits
from fourfold.stats.proportions import proportion
from fourfold.stats.table import Table

_NO_PREVALENCE = "The corrected prevalence is impossible, and this depends on it."
_NO_CASES = "After the correction, no one is left with the condition."
_NO_CONTROLS = "After the correction, no one is left without the condition."
_ROUNDING = 1e-14

# One number each for TP, FP, FN and TN.
_Cells = tuple[Fraction, Fraction, Fraction, Fraction]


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
    lower, upper = (_true_share(limit or 0, reference) for limit in (seen.lower, seen.upper))
    return with_limits(float(_prevalence(table, reference)), lower, upper, "rogan-gladen-wilson")


def sensitivity(
    table: Table, reference: Reference, *, confidence: float, repeated: Fraction = Fraction(0)
) -> Estimate:
    """With a share of the reference's errors `repeated`, this is among the other cases."""
    return _share_of_cases(table, reference, repeated, confidence, _NO_CASES)


def specificity(
    table: Table, reference: Reference, *, confidence: float, repeated: Fraction = Fraction(0)
) -> Estimate:
    mirrored = Table(tp=table.tn, fp=table.fn, fn=table.fp, tn=table.tp)
    swapped = Reference(reference.specificity, reference.sensitivity)
    return _share_of_cases(mirrored, swapped, repeated, confidence, _NO_CONTROLS)


def is_impossible(raw: Estimate) -> bool:
    """Whether the whole interval lies outside 0 to 1, so that chance cannot explain it."""
    return raw.lower is not None and raw.upper is not None and (raw.lower >= 1 or raw.upper <= 0)


def cut(raw: Estimate) -> Estimate:
    if raw.estimate is None or raw.lower is None or raw.upper is None:
        return raw
    value, lower, upper = (min(max(x, 0.0), 1.0) for x in (raw.estimate, raw.lower, raw.upper))
    return Estimate(value, lower, upper, raw.method)


def group_sizes(table: Table, reference: Reference) -> tuple[float, float]:
    """The cases and the controls: by the reference or after the correction, whichever are fewer."""
    cases = min(max(float(_prevalence(table, reference) * table.total), 0), table.total)
    return min(table.cases, cases), min(table.controls, table.total - cases)


def no_tighter_than_perfect(shown: Estimate, people: float, *, confidence: float) -> Estimate:
    """Widen an interval to Wilson's for a perfect result in so many people.

    Cutting leaves less of an interval the worse the counts fit. The rule holds for any estimate,
    so the limits do not jump where the estimate itself is first cut.
    """
    if shown.lower is None or shown.upper is None:
        return shown
    squared = two_sided_z(confidence) ** 2
    reach = squared / (people + squared)
    # A perfect reference puts the prevalence on this very limit, but for rounding.
    if max(shown.lower - (1 - reach), reach - shown.upper) < _ROUNDING:
        return shown
    return replace(shown, lower=min(shown.lower, 1 - reach), upper=max(shown.upper, reach))


def accuracy_if(
    table: Table, reference: Reference, *, confidence: float, repeated: Fraction = Fraction(0)
) -> tuple[float, float] | None:
    """Sensitivity and specificity if the test must repeat a share of the reference's errors.

    In everyone else, it errs at one rate whether or not the reference does, and that rate is cut
    at 0 and 1. None means that no such test gives this table, even by chance.
    """
    if reference.youden <= 0:
        return None
    values = []
    for measure, own in zip((sensitivity, specificity), reference, strict=True):
        raw = measure(table, reference, confidence=confidence, repeated=repeated)
        rate = cut(raw).estimate
        if rate is None or is_impossible(raw):
            return None
        values.append(rate * float(1 - (1 - own) * repeated))
    return values[0], values[1]


def _true_share(apparent: float, reference: Reference) -> float:
    return (apparent - float(1 - reference.specificity)) / float(reference.youden)


def _prevalence(table: Table, reference: Reference) -> Fraction:
    return (Fraction(table.cases, table.total) + reference.specificity - 1) / reference.youden


def _weights(reference: Reference, repeated: Fraction) -> tuple[_Cells, _Cells]:
    """What a person in each cell adds to the true cases whom the test finds, and to them all."""
    finds, clears = reference
    misses, accuses = 1 - finds, 1 - clears
    in_all = (clears, -accuses, clears, -accuses)
    if not repeated:
        return (clears, -accuses, Fraction(0), Fraction(0)), in_all
    # This solves two linear equations, for the cells in which the test and the reference agree.
    free, youden = 1 - repeated, reference.youden
    if_positive = clears * accuses * misses * repeated
    if_negative = accuses * (accuses * misses * free - finds * clears)
    tp, tn = if_positive + clears * youden, if_negative + accuses * free * youden
    scale = finds * clears - misses * accuses * free**2
    return (tp / scale, if_negative / scale, if_positive / scale, tn / scale), in_all


def _share_of_cases(
    table: Table, reference: Reference, repeated: Fraction, confidence: float, if_no_one: str
) -> Estimate:
    ill = prevalence(table, reference, confidence=confidence)
    if is_impossible(ill):
        return undefined(_NO_PREVALENCE)
    counts = (table.tp, table.fp, table.fn, table.tn)
    in_hits, in_cases = _weights(reference, repeated)
    if (all_cases := sum(map(mul, in_cases, counts))) <= 0:
        return undefined(if_no_one)
    value = float(sum(map(mul, in_hits, counts)) / all_cases)

    # As in Agresti and Coull's interval, which this is when the reference is perfect.
    z = two_sided_z(confidence)
    cells = [
        (count + z**2 / 2, float(hit), float(case))
        for count, hit, case in zip(counts, in_hits, in_cases, strict=True)
    ]
    cases = sum(count * case for count, _, case in cells)
    if cases <= 0 or (ill.lower or 0) <= 0:
        # The denominator may be zero. Then the ratio can be anything, unless the counts rule out
        # even the nearest possible value (as in Fieller's interval).
        end = min(max(value, 0.0), 1.0)
        gap = sum(count * (hit - end * case) for count, hit, case in cells)
        if gap * (value - end) > 0 and abs(gap) > z * _error(cells, end):
            return with_limits(value, end, end, "adjusted-delta")
        return with_limits(value, 0.0, 1.0, "adjusted-delta")
    centre = sum(count * hit for count, hit, _ in cells) / cases
    margin = z * _error(cells, centre) / cases
    return with_limits(value, centre - margin, centre + margin, "adjusted-delta")


def _error(cells: list[tuple[float, float, float]], share: float) -> float:
    """The standard error of the cases found, less this share of all the cases."""
    return sqrt(sum(count * (hit - share * case) ** 2 for count, hit, case in cells))
