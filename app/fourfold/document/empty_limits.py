"""Limits so wide that they say nothing, which are called that and not written out."""

import math
from dataclasses import replace

from fourfold.document import rounding
from fourfold.document.blocks import Cell, EstimateRow, Interval
from fourfold.document.phrases import chance
from fourfold.document.rounding import Kind
from fourfold.stats.estimate import Estimate

TOO_WIDE = "too wide to say anything"

_WIDEST_PROPORTION = 0.9
_STRONG_RATIO = 10
_WIDEST_RATIO = 10_000
_MODELLED = ("pooled-t", "pooled-wald")
_FROM_POOLED_LIMITS = "joint-limits"


def says_nothing(measure: Estimate, kind: Kind) -> bool:
    """For a proportion (not a difference of two), or a ratio on which 1 is no information.

    A proportion's limits then take in nine tenths of all values. A ratio's hold 1, and either
    reach strong evidence both ways or are 10,000-fold apart. A limit of 0 or ∞ comes from an
    empty cell, and leaves the other limit its meaning. A pooled ratio's need not hold 1: that
    far apart, they show only that the model is not pinned down.
    """
    lower, upper = measure.lower, measure.upper
    if lower is None or upper is None:
        return False
    if kind == "percent":
        return upper - lower > _WIDEST_PROPORTION
    if kind != "ratio":
        return False
    if measure.method in _MODELLED:
        # A model has no empty cell: its 0 or ∞ is a number too extreme to hold.
        if lower * _WIDEST_RATIO < upper or math.isinf(upper):
            return True
    elif measure.method != _FROM_POOLED_LIMITS and not lower <= 1 <= upper:
        return False
    both_ways = lower < 1 / _STRONG_RATIO and upper > _STRONG_RATIO
    return both_ways or 0 < lower * _WIDEST_RATIO < upper < math.inf


def with_telling_limits(measure: Estimate, kind: Kind, label: str = "") -> str:
    """As `rounding.with_limits`, or else: 201 (95% CI too wide to say anything)."""
    if not says_nothing(measure, kind):
        return rounding.with_limits(measure, kind, label)
    return f"{rounding.show(measure.estimate, kind)} ({label or 'limits'} {TOO_WIDE})"


def telling_chance(probability: Estimate) -> str:
    if probability.estimate not in (0, 1) and says_nothing(probability, "percent"):
        return with_telling_limits(probability, "percent")
    return chance(probability)


def telling_cell(cell: Interval) -> Cell:
    if not says_nothing(cell.measure, cell.kind):
        return cell
    return TOO_WIDE if cell.limits_only else with_telling_limits(cell.measure, cell.kind)


def telling_row(row: EstimateRow) -> EstimateRow:
    if not says_nothing(row.measure, row.kind):
        return row
    reason = f"Do not rely on this: its limits are {TOO_WIDE}."
    return replace(row, measure=Estimate(row.measure.estimate, reason=reason), reading="")
