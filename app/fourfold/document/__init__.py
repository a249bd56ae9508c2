"""What a result says, apart from any format: blocks, charts and rounding."""
