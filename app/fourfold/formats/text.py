"""Blocks as plain text, for a terminal."""

import shlex
import textwrap
from collections.abc import Collection, Sequence

from fourfold.document.blocks import (
    Block,
    Estimates,
    Heading,
    Note,
    Paragraph,
    TableBlock,
    cell_text,
    unfolded,
)
from fourfold.document.report import Report
from fourfold.inputs.errors import printable
from fourfold.inputs.offer import Offer

_WIDTH = 88


def write_text(report: Report, opened: Collection[str], references: Sequence[str]) -> str:
    parts = [f"{report.title}\n{'=' * len(report.title)}"]
    parts += [_block(block) for block in unfolded(report.blocks(), opened)]
    if references:
        parts += [_block(Heading("References")), "\n".join(map(_reference, references))]
    return "\n\n".join(part for part in parts if part) + "\n"


def _block(block: Block) -> str:
    """Charts and links have no text form; their numbers are in the tables."""
    match block:
        case Heading():
            return f"{block.text}\n{'-' * len(block.text)}"
        case Paragraph():
            return "\n\n".join(map(_wrap, block.parts))
        case Note():
            said = _wrap(f"{'Warning' if block.level == 'warning' else 'Note'}: {block.message}")
            shown = [_columns(block.shows)] if block.shows else []
            return "\n".join([said, *shown, *offer_lines(block.offers)])
        case Estimates():
            return _columns(
                [
                    [
                        row.label,
                        cell_text(row.value),
                        row.remark,
                    ]
                    for row in block.rows
                ]
            )
        case TableBlock():
            rows = [[cell_text(cell) for cell in row] for row in block.rows]
            parts = [_wrap(block.caption), _columns([block.headings, *rows]), _wrap(block.footnote)]
            return "\n".join(filter(None, parts))
        case _:
            return ""


def offer_lines(offers: Sequence[Offer]) -> list[str]:
    """As options of the command line."""
    lines = []
    for offer in offers:
        flags = [f"--{name.replace('_', '-')}={text}" for name, text in offer.pairs if text]
        lines += [printable(f"  {offer.label}: {shlex.join(flags)}")] if flags else []
    return lines


def _wrap(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_on_hyphens=False)


def _reference(text: str) -> str:
    """A DOI stays whole, so that it can be copied."""
    return textwrap.fill(
        text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
    )


def _columns(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
