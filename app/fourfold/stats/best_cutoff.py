"""The best cut-off on a ROC curve, by one of four criteria."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Literal

import numpy as np

from fourfold.stats.roc import Counts, Curve

CriterionKind = Literal["youden", "min_sensitivity", "min_specificity", "cost"]


@dataclass(frozen=True)
class Criterion:
    """What makes a cut-off best.

    `value` is the minimum as a fraction, or for "cost", the cost of a false negative over
    that of a false positive. Only "cost" uses `prevalence`, which defaults to the sample's.
    """

    kind: CriterionKind
    value: Fraction | None = None
    prevalence: Fraction | None = None

    @property
    def is_minimum(self) -> bool:
        """Whether it asks for a minimum sensitivity or specificity."""
        return self.kind in ("min_sensitivity", "min_specificity")


def best_indexes(curve: Curve, criterion: Criterion) -> list[int]:
    """List every optimum, ascending; none if the best is to call everyone, or no one, positive."""
    if criterion.is_minimum:
        index = int(meeting_target(curve.tp[None], curve.fp[None], criterion)[0])
        return [index] if index >= 0 else []

    worth = true_positive_worth(curve, criterion)
    if worth is None:
        return []
    # Floats narrow the field, and whole numbers decide.
    gain, loss = float(worth / (1 + worth)), float(1 / (1 + worth))
    rough = gain * curve.tp - loss * curve.fp
    slack = 1e-12 * (gain * curve.total_cases + loss * curve.total_controls)
    near = np.flatnonzero((rough[:-1] >= rough.max() - slack) & (curve.cases > 0))
    exact = [
        worth.numerator * tp - worth.denominator * fp
        for tp, fp in zip(curve.tp[near].tolist(), curve.fp[near].tolist(), strict=True)
    ]
    everyone = worth.numerator * curve.total_cases - worth.denominator * curve.total_controls
    best = max(exact, default=0)
    if best <= max(everyone, 0):
        return []
    return [index for index, score in zip(near.tolist(), exact, strict=True) if score == best]


def true_positive_worth(curve: Curve, criterion: Criterion) -> Fraction | None:
    """Say how many of this sample's false positives one true positive makes up for.

    `None` means that only one kind of error counts, so that no test is needed.
    """
    balanced = Fraction(curve.total_controls, curve.total_cases)
    if criterion.kind == "youden":
        return balanced
    cost, prevalence = _value(criterion), criterion.prevalence
    if cost == 0 or prevalence in (0, 1):
        return None
    return cost if prevalence is None else cost * prevalence / (1 - prevalence) * balanced


def meeting_target(tp: Counts, fp: Counts, criterion: Criterion) -> Counts:
    """Find the index that meets the minimum and does best on the other measure, or −1.

    Each row of `tp` and `fp` is one curve, and all have the same numbers of people.
    """
    cases, controls = int(tp[0, 0]), int(fp[0, 0])
    rows = np.arange(len(tp))

    def last_with(true_positives: Counts | int) -> Counts:
        return np.asarray((tp >= true_positives).sum(axis=1) - 1)

    def first_with(false_positives: Counts | int) -> Counts:
        return np.asarray((fp > false_positives).sum(axis=1))

    if criterion.kind == "min_sensitivity":
        fewest = fp[rows, last_with(ceil(_value(criterion) * cases))]
        first = first_with(fewest[:, None])
    else:
        first = first_with(controls - ceil(_value(criterion) * controls))
    index = last_with(tp[rows, first][:, None])
    return np.where((tp[rows, index] > 0) & (fp[rows, index] < controls), index, -1)


def _value(criterion: Criterion) -> Fraction:
    if criterion.value is None:
        raise ValueError(f"the criterion {criterion.kind} needs a value")
    return criterion.value
