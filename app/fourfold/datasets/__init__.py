"""CSV, workbooks and pasted text, read into checked columns."""
