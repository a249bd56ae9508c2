"""The maths, one topic a file."""
