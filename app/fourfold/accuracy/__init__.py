"""A test: the ways to give one, its measures with their names and readings, and hand-overs."""
