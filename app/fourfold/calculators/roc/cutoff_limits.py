"""What the data say of where the best cut-off lies, in numbers and in words."""

from fourfold.document import rounding
from fourfold.document.phrases import people
from fourfold.stats.best_cutoff import Criterion
from fourfold.stats.quantile_limits import QuantileLimits, quantile_limits
from fourfold.stats.table import Table
from fourfold.tables.scale import cutoff_text
from .inputs import RocInputs
from .markers import Marker
from .result import CutoffLimits, Working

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


def order_limits(inputs: RocInputs, working: Working) -> CutoffLimits | None:
    """Only a minimum sensitivity or specificity has them."""
    found = _by_order(inputs, working)
    return _as_values(found, working.marker) if found else None


def _as_values(found: QuantileLimits, marker: Marker) -> CutoffLimits:
    """In the marker's own units and order."""
    lenient, strict = (
        None if at is None else marker.words.get(marker.value(at), marker.value(at))
        for at in (found.lower, found.upper)
    )
    lower, upper = (strict, lenient) if marker.lower else (lenient, strict)
    return CutoffLimits(lower, upper, "order-statistics")


def limits_text(limits: CutoffLimits) -> str:
    """To follow '95% CI'."""
    lower, upper = limits.lower, limits.upper
    if lower is None:
        return "unbounded" if upper is None else f"up to {cutoff_text(upper)}"
    if upper is None:
        return f"from {cutoff_text(lower)}"
    return f"{cutoff_text(lower)} to {cutoff_text(upper)}"


def ranked_group(inputs: RocInputs) -> str:
    """Whose values give the order statistics. To follow 'those'."""
    side = "without" if inputs.min_sensitivity_pct is None else "with"
    return f"{side} {inputs.the_condition}"


def open_side(inputs: RocInputs, working: Working) -> str:
    """Say which limit the data do not give, what the other is, and what would give both."""
    found = _by_order(inputs, working)
    if found is None:
        return ""
    limits = _as_values(found, working.marker)
    ends = {"lower": limits.lower, "upper": limits.upper}
    sides = [side for side, limit in ends.items() if limit is None]
    if not sides:
        return ""
    missing = f"no {' or '.join(sides)} limit for the cut-off of {working.marker.name}"
    missing += "".join(
        f" (the {side} is {cutoff_text(limit)})"
        for side, limit in ends.items()
        if limit is not None
    )
    who = ranked_group(inputs)
    if found.people_to_close is None:
        return f"The data give {missing}. At a minimum of 0% or 100%, no study of any size can."
    if found.people >= found.people_to_close:
        return f"The data give {missing}, since too many people share the value at the open end."
    return (
        f"With {people(found.people)} {who}, the data give {missing}. A study needs at least "
        f"{found.people_to_close:,} such people for both {rounding.given_percent(inputs.level)} "
        "limits."
    )
