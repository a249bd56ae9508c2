"""The ways to count results that were neither positive nor negative."""

from dataclasses import replace

from fourfold.stats.table import Table


def indeterminate_tables(table: Table, *, cases: int, controls: int) -> dict[str, Table]:
    """Add the indeterminate `cases` and `controls` to a table of clear results, in each way."""
    if cases < 0 or controls < 0:
        raise ValueError(f"a count cannot be negative: {cases} cases, {controls} controls")
    return {
        "excluded": table,
        "as_positive": replace(table, tp=table.tp + cases, fp=table.fp + controls),
        "as_negative": replace(table, fn=table.fn + cases, tn=table.tn + controls),
        "as_errors": replace(table, fn=table.fn + cases, fp=table.fp + controls),
    }
