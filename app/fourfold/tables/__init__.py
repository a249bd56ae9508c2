"""What a grid means: patient rows, fixed columns, a printed 2×2 table, totals."""
