"""One module or package a calculator. None imports another."""
