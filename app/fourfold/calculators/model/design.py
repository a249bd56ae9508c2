"""Settle which terms a model has, and put its people in an order that the file cannot affect."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.document.blocks import Note
from fourfold.document.phrases import listed
from fourfold.inputs.errors import InputError, quoted
from fourfold.stats.cross_validation import canonical_order
from fourfold.stats.logistic import Flags, Standardised, independent_terms, standardise
from fourfold.stats.roc import Floats
from .columns import DesignTerm, Predictor

MOST_TERMS = 100
MOST_VALUES = 20_000_000
# In typical distances from the median.
_FARTHEST = 1e12


@dataclass(frozen=True)
class Design:
    """`values` has a row for each of `offered`, and `standardised` one for each of `kept`."""

    offered: list[DesignTerm]
    values: Floats
    kept: list[DesignTerm]
    standardised: Standardised
    is_case: Flags
    # Why each other term was left out.
    dropped: dict[DesignTerm, str]

    @property
    def notes(self) -> list[Note]:
        return [Note("predictor_dropped", reason) for reason in self.dropped.values()]

    def values_of(self, column: str) -> Floats:
        return self.values[[term.column == column for term in self.offered]]


def build_design(predictors: Sequence[Predictor], used: Flags, is_case: Flags) -> Design:
    _check_size(sum(max(len(each.labels) - 1, 1) for each in predictors), len(is_case))
    pairs = [pair for predictor in predictors for pair in predictor.terms(used)]
    offered, values = [term for term, _ in pairs], np.array([each for _, each in pairs])
    del pairs
    name, uses = Counter(term.name for term in offered).most_common(1)[0]
    if uses > 1:
        message = f"{quoted(name)} names both a column and another column's label. Rename it."
        raise InputError("predictor", message)
    by_name = sorted(range(len(offered)), key=lambda at: offered[at].name)
    order = canonical_order(values[by_name], is_case)
    values, is_case = values.take(order, axis=1), is_case[order]

    whole = standardise(values)
    for term, row in zip(offered, whole.design[1:], strict=True):
        if np.abs(row).max() > _FARTHEST:
            raise InputError(
                "predictor",
                f"{quoted(term.name)} has a value over a trillion times its usual spread from the "
                "rest. Correct it, or take the column's logarithm.",
            )
    if len(is_case) <= len(offered) + 1:
        raise InputError(
            "predictor",
            f"{len(is_case):,} complete rows are too few to fit {len(offered) + 1} coefficients, "
            "the intercept included. Choose fewer predictors.",
        )
    kept = independent_terms(whole.design)
    if len(kept) == 1:
        message = "Every predictor is the same in all the complete rows, so nothing can be fitted."
        raise InputError("predictor", message)
    dropped = {
        term: _why_dropped(whole.design, offered, kept, at)
        for at, term in enumerate(offered, 1)
        if at not in kept
    }
    if dropped:
        whole = Standardised(whole.design[kept], whole.to_own_units[np.ix_(kept, kept)])
    return Design(offered, values, [offered[at - 1] for at in kept[1:]], whole, is_case, dropped)


def _check_size(terms: int, rows: int) -> None:
    if terms > MOST_TERMS:
        message = f"With their labels, these make {terms} terms. The limit is {MOST_TERMS}."
        raise InputError("predictor", message)
    if terms * rows > MOST_VALUES:
        raise InputError(
            "predictor",
            f"{rows:,} rows × {terms} terms is over the limit of {MOST_VALUES:,} values. Choose "
            "fewer predictors.",
        )


def _why_dropped(design: Floats, offered: list[DesignTerm], kept: list[int], at: int) -> str:
    name = quoted(offered[at - 1].name)
    if not design[at].any():
        return f"{name} is the same in every row used, so it was left out of the model."
    earlier = [each for each in kept if each < at]
    weights = np.abs(np.linalg.lstsq(design[earlier].T, design[at], rcond=None)[0][1:])
    sources = [
        quoted(offered[each - 1].name)
        for each, weight in zip(earlier[1:], weights, strict=True)
        if weight >= 1e-4 * weights.max()
    ]
    return (
        f"{name} can be worked out from {listed(sources) or 'the others'} (it is collinear), so "
        "it was left out of the model."
    )
