"""Each format, written once against the blocks."""
