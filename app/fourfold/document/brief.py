"""A result cut down for a small calculator: the answer, its notes, and one fold for the rest."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from fourfold.document.blocks import (
    Block,
    Estimates,
    Fold,
    Forest,
    Glance,
    Handout,
    Link,
    Note,
    Paragraph,
    Pending,
    SignOff,
    TableBlock,
)

_MOST_ROWS = 12


def in_brief(blocks: Sequence[Block], *, with_table: bool) -> list[Block]:
    """`with_table` keeps the first table in view too, if it is short, without its marks."""
    blocks = [block for block in blocks if not (isinstance(block, Link) and block.with_sheet)]
    main = list(takewhile(lambda block: not isinstance(block, Link | Fold), blocks))
    table = next(filter(_is_a_table, main), None) if with_table else None
    shown, rest = list[Block](), list[Block]()
    for at, block in enumerate(blocks):
        if _must_show(block) or (at < len(main) and isinstance(block, Paragraph)):
            shown.append(block)
        elif block is table and (plain := _short_and_plain(block)):
            shown.append(plain)
        else:
            rest.append(block)
    return [*shown, Fold("details", "Details", lambda: rest)] if rest else shown


def _must_show(block: Block) -> bool:
    is_source = isinstance(block, Paragraph) and block.role == "source"
    return is_source or isinstance(block, Note | Glance | Pending | Handout | SignOff)


def _is_a_table(block: Block) -> bool:
    if isinstance(block, TableBlock):
        return not block.repeats_form
    return isinstance(block, Estimates | Forest)


def _short_and_plain(block: Block) -> Block | None:
    plain = without_marks(block)
    is_short = isinstance(plain, Estimates | TableBlock) and len(plain.rows) <= _MOST_ROWS
    if is_short and isinstance(plain, Estimates):
        rows = [replace(row, plain="", reading="") for row in plain.rows]
        return replace(plain, rows=rows, prominent=False)
    return plain if is_short else None


def without_marks(block: Block) -> Block:
    if isinstance(block, Estimates):
        return replace(block, rows=[replace(row, panel=None) for row in block.rows])
    return block.table if isinstance(block, Forest) else block
