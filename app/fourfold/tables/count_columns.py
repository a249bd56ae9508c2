"""The four columns of a table that holds one 2×2 table to a row."""

from fourfold.stats.table import Table
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.known_columns import CASES, CONTROLS
from fourfold.tables.small_rows import Row

# In French, Spanish and German.
_ABROAD = {
    "tp": ("vp", "vrais positifs", "verdaderos positivos", "rp", "richtig positiv"),
    "fp": ("faux positifs", "falsos positivos", "falsch positiv"),
    "fn": ("faux négatifs", "falsos negativos", "falsch negativ"),
    "tn": ("vn", "vrais négatifs", "verdaderos negativos", "rn", "richtig negativ"),
}


def _count_column(name: str, truth: str, result: str, group: ColumnSpec, less: str) -> ColumnSpec:
    # No a, b, c, d: textbooks disagree on which of b and c is the false positives.
    sign = "+" if result == "positive" else "-"
    words = (f"{truth} {each}" for each in (f"{result}s", result, result[:3], sign))
    synonyms = (*words, f"{name}s", f"n {name}", f"{name} n", *_ABROAD[name])
    return ColumnSpec(name, name.upper(), "count", synonyms, stand_in=group, less=less)


COUNT_COLUMNS = (
    _count_column("tp", "true", "positive", CASES, less="fn"),
    _count_column("fp", "false", "positive", CONTROLS, less="tn"),
    _count_column("fn", "false", "negative", CASES, less="tp"),
    _count_column("tn", "true", "negative", CONTROLS, less="fp"),
)


def has_counts(row: Row) -> bool:
    return any(row[spec.name] for spec in COUNT_COLUMNS)


def table_of(row: Row) -> Table:
    return Table(tp=row["tp"], fp=row["fp"], fn=row["fn"], tn=row["tn"])
