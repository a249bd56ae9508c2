"""How large a table may be. The readers' processes use this too, so it imports nothing."""

MOST_ROWS = 2_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 64_000_000
# Before titles, empty rows and empty columns are dropped.
MOST_LINES = 2 * MOST_ROWS + 1_000
MOST_FIELDS = 16_384
# Holds Excel's longest cell in any script.
LONGEST_CELL = 128 * 1024
# For a workbook, or an SPSS or Stata file.
READER_SECONDS = 60
READER_MEMORY = 1536 * 2**20
MOST_TEXT = 128 * 2**20

TOO_MANY_ROWS = f"The table is over the limit of {MOST_ROWS:,} rows."
TOO_MANY_COLUMNS = f"The table is over the limit of {MOST_COLUMNS:,} columns."
TOO_MANY_CELLS = f"The table is over the limit of {MOST_CELLS:,} cells, empty ones included."
TOO_MUCH_TEXT = f"The table is over the limit of {MOST_TEXT >> 20} MiB of text."


def too_long_a_cell(row: int) -> str:
    return f"Row {row:,} has a cell over the limit of {LONGEST_CELL // 1024} KiB."
