"""Each kind of block, to its writer."""

from collections.abc import Sequence
from html import escape
from typing import assert_never

from markupsafe import Markup

from fourfold.document.blocks import (
    Block,
    Estimates,
    Fold,
    Heading,
    Link,
    Note,
    Paragraph,
    Pending,
    Slider,
    TableBlock,
)
from fourfold.document.charts import Chart
from fourfold.formats.html.figures import write_chart, write_slider
from fourfold.formats.html.page import ResultPage
from fourfold.formats.html.tables import write_estimates, write_table


def write_blocks(blocks: Sequence[Block], page: ResultPage, scope: str = "main") -> Markup:
    """`scope` keeps ids apart from those of other blocks on the page."""
    return Markup(
        "\n".join([_block(each, f"{scope}-{at}", page) for at, each in enumerate(blocks)])
    )


def _block(block: Block, identifier: str, page: ResultPage) -> str:
    match block:
        case Paragraph():
            if block.role == "report":
                text = f'<p id="report">{escape(block.text)}</p>'
                return f'<div class="report"><h3>For your paper</h3>{text}</div>'
            return f'<p class="{block.role}">{escape(block.text)}</p>'
        case Fold():
            return _fold(block, page)
        case Chart():
            return write_chart(block, page)
        case Estimates():
            return write_estimates(block, identifier, page)
        case TableBlock():
            return write_table(block, page)
        case Link():
            return page.handover(block)
        case Heading():
            return f"<h3>{escape(block.text)}</h3>"
        case Note():
            caution = "<strong>Caution.</strong> " if block.level == "warning" else ""
            why = page.explanation(page.explain_name(block.code), "Why?")
            text = f"{caution}{escape(block.message)} {why}"
            return f'<p class="note {block.level}" data-code="{block.code}">{text}</p>'
        case Slider():
            return write_slider(block, page)
        case Pending():
            progress = '<progress aria-label="Working"></progress>'
            return f'<p class="pending note">{progress} {escape(block.text)}</p>'
        case _:
            assert_never(block)


def _fold(fold: Fold, page: ResultPage) -> str:
    is_open = fold.key in page.opened or "all" in page.opened
    if is_open:
        inside = f'<div class="blocks">{write_blocks(fold.build(), page, fold.key)}</div>'
    else:
        waiting = '<span class="with-script">Loading…</span>'
        inside = f'<p class="unloaded">{waiting}{page.fold_opener(fold.key)}</p>'
    return (
        f'<details id="fold-{fold.key}" class="fold" data-fold="{fold.key}"{" open" * is_open}>'
        f'<summary id="fold-{fold.key}-summary">{escape(fold.title)}</summary>{inside}</details>'
    )
