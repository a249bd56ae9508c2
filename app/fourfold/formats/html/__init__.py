"""Blocks as HTML.

Every keystroke renders them all, and Jinja macros would double the cost of the request.
So nothing is escaped for us here: each text from a block goes through `escape`. Keys are the
calculators' own, and are not escaped.
"""

from fourfold.formats.html.blocks import write_blocks
from fourfold.formats.html.page import ResultPage

__all__ = ["ResultPage", "write_blocks"]
