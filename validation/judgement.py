"""When a finding fails. The run and the page judge by the same rules."""

from collections.abc import Collection

from findings import Agreement, Coverage

LEAST_MEAN = 0.94
LEAST_UNWARNED = 0.90
MOST_SILENT = 0.10


# Each comparison is negated, so that NaN fails it.
def is_short(found: Coverage) -> bool:
    return not found.mean >= LEAST_MEAN


def dips(found: Coverage) -> bool:
    return not all(each.covered >= LEAST_UNWARNED for each in found.scenarios)


def worst_case_fault(found: Coverage) -> str | None:
    if dips(found) and not found.note:
        lowest = found.lowest
        return f"{found.interval} covers {lowest.covered:.1%} ({lowest.name}), and has no note"
    for each in sorted(found.scenarios, key=lambda each: -each.silent):
        if not each.silent <= MOST_SILENT:
            return f"{found.interval} misses unwarned in {each.silent:.1%} ({each.name})"
    return None


def fault(found: Agreement | Coverage, explained: Collection[str] = ()) -> str | None:
    """`explained` are the intervals whose low mean has a reason. That excuses no worst case."""
    if isinstance(found, Agreement):
        if found.passes:
            return None
        return f"{found.method} is {found.largest:.2g} from {found.oracle} at {found.worst_case}"
    if not found.scenarios:
        return f"{found.interval} has no scenarios"
    if not found.default:
        return None
    if is_short(found) and found.interval not in explained:
        return f"{found.interval} covers {found.mean:.1%} on average"
    return worst_case_fault(found)
