"""What the data say of where the best cut-off lies, in numbers and in words."""

from fourfold.document import rounding
from fourfold.document.phrases import people
from fourfold.stats.best_cutoff import Criterion
from fourfold.stats.quantile_limits import QuantileLimits, quantile_limits
from fourfold.stats.table import Table
from .inputs import RocInputs
from .markers import cutoff_text
from .result import Bootstrap, Limit, Working

# Costs pull the best cut-off into a group's tail, where a sample shows least.
_FEWEST_IN_A_CELL = {"youden": 2, "cost": 5}


def is_at_edge(table: Table, criterion: Criterion) -> bool:
    """No resample has a value beyond the data, so near their edge the limits fall short."""
    return min(table.tp, table.fp, table.fn, table.tn) < _FEWEST_IN_A_CELL.get(criterion.kind, 0)


def _by_order(inputs: RocInputs, working: Working) -> QuantileLimits | None:
    criterion = inputs.criterion()
    if not criterion.is_minimum or working.optimum is None or working.marker.is_yes_no:
        return None
    return quantile_limits(
        working.marker.curve,
        criterion,
        working.optimum.index,
        confidence=inputs.level,
        inclusive=inputs.inclusive,
    )


def order_limits(inputs: RocInputs, working: Working) -> tuple[Limit, Limit] | None:
    """In the marker's own units and order. Only a minimum sensitivity or specificity has them."""
    found, marker = _by_order(inputs, working), working.marker
    if found is None:
        return None
    lenient, strict = (
        None if at is None else marker.words.get(marker.value(at), marker.value(at))
        for at in (found.lower, found.upper)
    )
    return (strict, lenient) if marker.lower else (lenient, strict)


def limits_text(bootstrap: Bootstrap) -> str:
    """To follow '95% CI'."""
    lower, upper = bootstrap.lower, bootstrap.upper
    if lower is None:
        return "unbounded" if upper is None else f"up to {cutoff_text(upper)}"
    if upper is None:
        return f"from {cutoff_text(lower)}"
    return f"{cutoff_text(lower)} to {cutoff_text(upper)}"


def open_side(inputs: RocInputs, working: Working) -> str:
    """Say which limit the data do not set, and what would set it."""
    found, limits = _by_order(inputs, working), order_limits(inputs, working)
    if found is None or limits is None or None not in limits:
        return ""
    sides = [side for side, limit in zip(("lower", "upper"), limits, strict=True) if limit is None]
    missing = f"no {' or '.join(sides)} limit for the cut-off of {working.marker.name}"
    side = "without" if inputs.min_sensitivity_pct is None else "with"
    who = f"{side} {inputs.the_condition}"
    if found.people_to_close is None:
        return f"The data set {missing}. At a minimum of 0% or 100%, no study of any size can."
    if found.people >= found.people_to_close:
        return f"The data set {missing}, since too many people share the value at that end."
    return (
        f"With {people(found.people)} {who}, the data set {missing}. It takes at least "
        f"{found.people_to_close:,} to close the {rounding.given_percent(inputs.level)} interval."
    )
