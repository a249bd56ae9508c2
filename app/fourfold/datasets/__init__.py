"""CSV, workbooks and pasted text, read into checked columns. Start at `read.read_table`."""
