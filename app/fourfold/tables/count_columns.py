"""The four columns of a table that holds one 2×2 table to a row."""

from fourfold.stats.table import Table
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.small_tables import Row


def _count_column(name: str, truth: str, result: str) -> ColumnSpec:
    # No a, b, c, d: textbooks disagree on which of b and c is the false positives.
    words = (f"{truth} {each}" for each in (f"{result}s", result, result[:3]))
    return ColumnSpec(name, name.upper(), "count", (*words, f"{name}s", f"n {name}", f"{name} n"))


COUNT_COLUMNS = (
    _count_column("tp", "true", "positive"),
    _count_column("fp", "false", "positive"),
    _count_column("fn", "false", "negative"),
    _count_column("tn", "true", "negative"),
)


def table_of(row: Row) -> Table:
    return Table(tp=row["tp"], fp=row["fp"], fn=row["fn"], tn=row["tn"])
