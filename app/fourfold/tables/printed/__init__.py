"""One 2×2 table as a paper or a program prints it: its counts by structure, then its labels."""
