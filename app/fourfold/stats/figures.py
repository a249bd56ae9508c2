"""The linear equations that a paper's figures set on the four cells, solved exactly."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

# Weights on the number of cases, of controls, of true positives and of true negatives.
Weights = tuple[int, int, int, int]

CASES: Weights = (1, 0, 0, 0)
CONTROLS: Weights = (0, 1, 0, 0)
EVERYONE: Weights = (1, 1, 0, 0)
TP: Weights = (0, 0, 1, 0)
TN: Weights = (0, 0, 0, 1)
FP: Weights = (0, 1, 0, -1)
FN: Weights = (1, 0, -1, 0)
# The numerator and the denominator of each.
SHARES: dict[str, tuple[Weights, Weights]] = {
    "sensitivity": (TP, CASES),
    "specificity": (TN, CONTROLS),
    "ppv": (TP, (0, 1, 1, -1)),
    "npv": (TN, (1, 0, -1, 1)),
    "accuracy": ((0, 0, 1, 1), EVERYONE),
    "prevalence": (CASES, EVERYONE),
}


def solve(
    percentages: Mapping[str, Decimal], *, total: int | None, cases: int | None
) -> list[Fraction] | None:
    """The four numbers that fit by least squares, or None where the figures leave them open.

    They need not be whole, nor even possible.
    """
    sizes = ((EVERYONE, total), (CASES, cases))
    rows = [[*map(Fraction, (*weights, size))] for weights, size in sizes if size is not None]
    for name, percent in percentages.items():
        share = Fraction(percent) / 100
        terms = [part - share * whole for part, whole in zip(*SHARES[name], strict=True)]
        rows.append([*terms, Fraction(0)])
    normal = [[sum(row[i] * row[j] for row in rows) for j in range(5)] for i in range(4)]
    return _eliminated([[*map(Fraction, row)] for row in normal])


def _eliminated(rows: list[list[Fraction]]) -> list[Fraction] | None:
    """Gauss-Jordan. In normal equations, a pivot is zero only if they have no single solution."""
    for at in range(len(rows)):
        if not rows[at][at]:
            return None
        pivot = [each / rows[at][at] for each in rows[at]]
        rows = [[a - row[at] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[at] = pivot
    return [row[-1] for row in rows]


def is_possible(point: Sequence[Fraction]) -> bool:
    cases, controls, tp, tn = point
    return cases > 0 and controls > 0 and 0 <= tp <= cases and 0 <= tn <= controls
