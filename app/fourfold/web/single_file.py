"""A result as one HTML file, which holds its own styles and figures and contacts nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from markupsafe import Markup

from fourfold.catalogue import CALCULATORS
from fourfold.document.blocks import (
    Block,
    Drawing,
    Fold,
    Handout,
    Link,
    Paragraph,
    TableBlock,
    glance_in,
    unfolded,
)
from fourfold.document.brief import without_marks
from fourfold.document.report import MOST_FIGURES, MOST_TABLE_ROWS, MethodsUsed, Report
from fourfold.formats.tabulate import inputs_table
from fourfold.site.colours import stylesheet
from fourfold.site.config import Site, SiteTest
from fourfold.web.assets import STATIC
from fourfold.web.headers import allowing_inline
from fourfold.web.result_page import ResultPage, data_address, svg_address
from fourfold.web.small_page import presets_of
from fourfold.web.templating import render_text

# A larger one would take the file with a live answer past 200 KB.
_LARGEST_LOGO = 64 * 1024
_STYLES = ("site", "form", "result", "small", "file")


@dataclass(frozen=True)
class Picture:
    address: str
    description: str
    is_wide: bool


@dataclass(frozen=True, kw_only=True)
class _FilePage(ResultPage):
    def explanation(self, key: str) -> None:
        """The guide is on a server."""


def write_html(
    report: Report, methods: MethodsUsed, site: Site, test: SiteTest | None = None
) -> bytes:
    calculator = CALCULATORS[report.name]
    live = calculator.offline(report.inputs, report.result) if calculator.offline else None
    if live and (test or report.inputs.ask) and live.name not in report.inputs.ask:
        # It is among the fixed figures.
        live = None
    style = "".join(_static(f"css/{name}.css") for name in _STYLES)
    style += stylesheet(site.accent) if site.accent else ""
    script = _static("js/offline.js") if live else ""
    logo = site.logo if site.logo and len(site.logo.content) <= _LARGEST_LOGO else None
    inputs = inputs_table(report)
    presets = presets_of(test, report.inputs.as_fields()) if test else []
    return render_text(
        "file/page.html",
        report=report,
        live=live,
        glance=glance_in(report.blocks()),
        parts=_Freezer().frozen(live.about if live else report.blocks()),
        inputs=replace(inputs, rows=[r for r in inputs.rows if not live or r[0] != live.label]),
        methods=methods,
        presets=[each for each in presets if live and dict(each.offer.pairs).keys() == {live.name}],
        page=_FilePage(root="", calculator=report.name, query=None, is_part=True, is_excerpt=True),
        site=site,
        logo=data_address(logo.content, logo.media_type) if logo else "",
        # Both are the project's own files, and hold no user's text.
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; img-src data:; style-src {allowing_inline(style)}; "
        f"script-src {allowing_inline(script)}; base-uri 'none'; form-action 'none'",
    ).encode()


@dataclass(frozen=True)
class _Freezer:
    """Makes blocks need neither a script nor a server."""

    _figures: Iterator[int] = field(default_factory=count)

    def frozen(self, blocks: Iterable[Block]) -> list[object]:
        parts: list[object] = []
        for block in blocks:
            if not isinstance(block, Fold):
                parts += [part for each in unfolded([block]) for part in self._still(each)]
            elif inside := self.frozen(block.build()):
                parts.append(FrozenFold(block.title, inside))
        return parts

    def _still(self, block: Block) -> Iterator[object]:
        if isinstance(block, Drawing):
            yield self._picture(block)
        elif isinstance(block, TableBlock) and len(block.rows) > MOST_TABLE_ROWS:
            yield replace(block, rows=block.rows[:MOST_TABLE_ROWS])
            yield Paragraph(f"The first {MOST_TABLE_ROWS:,} of {len(block.rows):,} rows.", "aside")
        elif not isinstance(block, Link | Handout):
            yield without_marks(block)

    def _picture(self, drawing: Drawing) -> Picture | Paragraph:
        from fourfold.formats.figures import ONE_COLUMN, usual_width

        if next(self._figures) >= MOST_FIGURES:
            return Paragraph(f"Not drawn, past {MOST_FIGURES} figures: {drawing.title}.", "aside")
        address = svg_address(drawing)
        return Picture(address, drawing.description, usual_width(drawing) > ONE_COLUMN)


@dataclass(frozen=True)
class FrozenFold:
    title: str
    parts: list[object]


def _static(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")
