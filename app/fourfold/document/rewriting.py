"""Changes that reach every table and figure of a result, inside its folds too."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from fourfold.document.blocks import Block, Drawing, Estimates, Fold, Forest, TableBlock
from fourfold.document.charts import Chart
from fourfold.document.forest import has_limits


def rewritten(blocks: Sequence[Block], change: Callable[[Block], Block]) -> list[Block]:
    """A fold is still built only when asked for, and then once: an export reads it twice."""

    def changed(block: Block) -> Block:
        if isinstance(block, Fold):
            return replace(block, build=cache(lambda: rewritten(block.build(), change)))
        return change(block)

    return list(map(changed, blocks))


def with_footnote(block: Block, text: str) -> Block:
    """Add a line to the footnote of each figure that this block is or has."""
    if isinstance(block, Estimates):
        return replace(block, figures=[_forest_with(each, text) for each in block.figures])
    return drawing_with_footnote(block, text) if isinstance(block, Drawing) else block


def drawing_with_footnote(drawing: Drawing, text: str) -> Drawing:
    if isinstance(drawing, Chart):
        return replace(drawing, footnote=f"{drawing.footnote}\n{text}".strip())
    return _forest_with(drawing, text)


def _forest_with(forest: Forest, text: str) -> Forest:
    return replace(forest, table=_table_with(forest.table, text))


def _table_with(table: TableBlock, text: str) -> TableBlock:
    return replace(table, footnote=f"{table.footnote}\n{text}".strip())


def with_level_stated(block: Block, level: str) -> Block:
    """A table is copied away from the result, so one that has limits must name their `level`."""
    if isinstance(block, Estimates):
        return replace(block, level=level)
    if not isinstance(block, TableBlock) or block.ranges or not level:
        return block
    is_stated = any(level in text for text in (block.caption, block.footnote, *block.headings))
    if is_stated or not any(has_limits(cell) for row in block.rows for cell in row):
        return block
    return _table_with(block, f"In brackets: {level}.")
