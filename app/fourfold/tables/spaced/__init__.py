"""Rows whose cells are parted only by spaces, as a PDF or a console gives them."""
