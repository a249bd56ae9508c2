"""What the next calculator must still say of the numbers that a link hands to it."""

from collections.abc import Iterable
from textwrap import shorten

from fourfold.document.blocks import Note

# They travel in an address.
_MOST = 5
_LONGEST = 499
# The next calculator finds these again from the numbers.
_FOUND_AGAIN = {
    "worse_than_chance",
    "wald_unreliable",
    "certain_pretest",
    "size_unknown",
    "small_counts",
}


def link_cautions(*texts: str) -> list[str]:
    """The most important come first, since only so many are kept."""
    kept = [text for text in dict.fromkeys(texts) if text][:_MOST]
    return [
        text if len(text) <= _LONGEST else shorten(text, _LONGEST, placeholder=" …")
        for text in kept
    ]


def warnings_from(source: str, notes: Iterable[Note], *left_out: str) -> list[str]:
    """A result's warnings, less the codes `left_out`, worded to be read on another page."""
    return [
        f"From {source}: {note.message}"
        for note in notes
        if note.level == "warning" and note.code not in {*_FOUND_AGAIN, *left_out}
    ]
