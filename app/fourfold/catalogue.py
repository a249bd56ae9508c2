"""Every calculator, in the order of the navigation."""

from fourfold.calculator import AnyCalculator
from fourfold.calculators import (
    calculate,
    combine,
    compare,
    cost,
    cutoffs,
    decision,
    imperfect_reference,
    levels,
    meta,
    model,
    network,
    post_test,
    roc,
    sample_size,
    verification,
)

_ALL: list[AnyCalculator] = [
    calculate.CALCULATOR,
    post_test.CALCULATOR,
    combine.CALCULATOR,
    network.CALCULATOR,
    decision.CALCULATOR,
    cost.CALCULATOR,
    roc.CALCULATOR,
    model.CALCULATOR,
    levels.CALCULATOR,
    cutoffs.CALCULATOR,
    sample_size.CALCULATOR,
    compare.CALCULATOR,
    verification.CALCULATOR,
    imperfect_reference.CALCULATOR,
    meta.CALCULATOR,
]

CALCULATORS = {calculator.name: calculator for calculator in _ALL}
HOME = _ALL[0]
