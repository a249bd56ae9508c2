"""The downloads, by suffix. Routes, buttons and the command line all follow this list.

The libraries behind Word, Excel and figures are imported on first use: they are slow to load.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from pydantic_core import to_json

from fourfold.document.blocks import Drawing, Forest, unfolded
from fourfold.document.charts import Chart
from fourfold.document.phrases import listed, source_line
from fourfold.document.report import FindMethods, MethodsUsed, Report
from fourfold.document.rewriting import drawing_with_footnote
from fourfold.formats.csv import write_csv
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.saved import SavedInputs, write_saved

WIDTHS_MM = ("85", "170")

_OFFICE = "application/vnd.openxmlformats-officedocument"


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """`chart` is a chart's key, or empty for the main one. Word and Excel link to `site`."""

    chart: str
    # Empty for the figure's usual width.
    width_mm: str
    site: str
    methods: FindMethods
    # Writes a page, which only the web has the templates for.
    html: Callable[[Report, MethodsUsed], bytes]


@dataclass(frozen=True)
class Export:
    label: str
    media_type: str
    write: Callable[[Report, ExportOptions], bytes]
    # Whether it loads a drawing or office library, and is no text for a terminal.
    heavy: bool = False
    is_figure: bool = False


def _write_json(report: Report, _: ExportOptions) -> bytes:
    # A model's own setting for infinity does not reach the dataclasses nested in it.
    return to_json(report.result.model_dump(by_alias=True), inf_nan_mode="strings")


def _write_inputs(report: Report, _: ExportOptions) -> bytes:
    return write_saved(SavedInputs(report.name, report.inputs.as_fields()))


def _write_docx(report: Report, options: ExportOptions) -> bytes:
    from fourfold.formats.word import write_docx

    methods = options.methods(report, ["all"])
    return write_docx(report, link=report.link(options.site), methods=methods)


def _write_xlsx(report: Report, options: ExportOptions) -> bytes:
    from fourfold.formats.xlsx import write_xlsx

    methods = options.methods(report, ["all"])
    return write_xlsx(report, link=report.link(options.site), methods=methods)


def _write_html(report: Report, options: ExportOptions) -> bytes:
    return options.html(report, options.methods(report, ["all"]))


def _write_figure(
    suffix: Literal["svg", "pdf", "png"], report: Report, options: ExportOptions
) -> bytes:
    from fourfold.formats.figures import write_figure
    from fourfold.formats.figures.fonts import NoFontError

    if options.width_mm not in ("", *WIDTHS_MM):
        raise InputError("width_mm", f"A figure's width is {listed(WIDTHS_MM, 'or')} mm.")
    drawing = chosen_drawing(drawings(report), options.chart)
    if source := report.inputs.source:
        drawing = drawing_with_footnote(drawing, source_line(source))
    try:
        return write_figure(drawing, suffix, int(options.width_mm or 0))
    except NoFontError as error:
        raise InputError(
            "chart",
            f"This server has no font for {quoted(error.letters)}, so a {suffix.upper()} would "
            "show empty boxes. Take the SVG, which uses the fonts of your own computer.",
        ) from None


def drawings(report: Report) -> dict[str, Drawing]:
    """Every figure that a download can name. Each panel of a forest plot is one too."""
    found: dict[str, Drawing] = {}
    for block in unfolded(report.blocks(), ["all"]):
        if isinstance(block, Drawing):
            found[block.key] = block
        if isinstance(block, Forest) and len(block.panels) > 1:
            found |= {panel.key: block.alone(at) for at, panel in block.panels.items()}
    return found


def chosen_drawing(found: dict[str, Drawing], key: str) -> Drawing:
    if not found:
        raise InputError("chart", "This result has no chart.")
    if not key:
        return max(found.values(), key=lambda each: isinstance(each, Chart) and each.is_default)
    if key not in found:
        raise InputError("chart", f"There is no chart {quoted(key)}. Use {listed([*found], 'or')}.")
    return found[key]


def _figure(label: str, suffix: Literal["svg", "pdf", "png"], media_type: str) -> Export:
    return Export(label, media_type, partial(_write_figure, suffix), heavy=True, is_figure=True)


EXPORTS = {
    "docx": Export("Word", f"{_OFFICE}.wordprocessingml.document", _write_docx, heavy=True),
    "xlsx": Export("Excel", f"{_OFFICE}.spreadsheetml.sheet", _write_xlsx, heavy=True),
    "html": Export("Web page, as one file", "text/html; charset=utf-8", _write_html, heavy=True),
    "csv": Export("CSV", "text/csv; charset=utf-8", lambda report, _: write_csv(report.sheet())),
    "json": Export("JSON", "application/json", _write_json),
    "fourfold": Export("Save inputs", "application/vnd.fourfold+json", _write_inputs),
    "svg": _figure("SVG", "svg", "image/svg+xml"),
    "png": _figure("PNG", "png", "image/png"),
    "pdf": _figure("PDF", "pdf", "application/pdf"),
}
