"""Fourfold: a calculator for diagnostic tests. Only HTTP and the command line are public."""

__version__ = "0.2.0"
