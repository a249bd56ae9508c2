"""The downloads, by suffix. Routes, buttons and the command line all follow this list.

The libraries behind Word, Excel and figures are imported on first use: they are slow to load.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from pydantic_core import to_json

from fourfold.document.blocks import unfolded
from fourfold.document.charts import Chart
from fourfold.document.phrases import listed
from fourfold.document.report import FindMethods, Report
from fourfold.formats.csv import write_csv
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.saved import SavedInputs, write_saved

_OFFICE = "application/vnd.openxmlformats-officedocument"


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """`chart` is a chart's key, or empty for the main one. Word and Excel link to `site`."""

    chart: str
    site: str
    methods: FindMethods


@dataclass(frozen=True)
class Export:
    label: str
    media_type: str
    write: Callable[[Report, ExportOptions], bytes]
    # Whether it loads a drawing or office library, and is no text.
    heavy: bool = False
    is_figure: bool = False


def _write_json(report: Report, _: ExportOptions) -> bytes:
    # A model's own setting for infinity does not reach the dataclasses nested in it.
    return to_json(report.result.model_dump(by_alias=True), inf_nan_mode="strings")


def _write_inputs(report: Report, _: ExportOptions) -> bytes:
    return write_saved(SavedInputs(report.name, report.inputs.as_fields()))


def _write_docx(report: Report, options: ExportOptions) -> bytes:
    from fourfold.formats.docx import write_docx

    return write_docx(report, link=report.link(options.site), methods=options.methods(report, ()))


def _write_xlsx(report: Report, options: ExportOptions) -> bytes:
    from fourfold.formats.xlsx import write_xlsx

    methods = options.methods(report, ["all"])
    return write_xlsx(report, link=report.link(options.site), methods=methods)


def _write_figure(
    suffix: Literal["svg", "pdf", "png"], report: Report, options: ExportOptions
) -> bytes:
    from fourfold.formats.figures import write_figure

    keys = []
    for block in unfolded(report.blocks(), ["all"]):
        if isinstance(block, Chart):
            if options.chart in ("", block.key):
                return write_figure(block, suffix)
            keys.append(block.key)
    if not keys:
        raise InputError("chart", "This result has no chart.")
    raise InputError(
        "chart", f"There is no chart {quoted(options.chart)}. Use {listed(keys, 'or')}."
    )


def _figure(label: str, suffix: Literal["svg", "pdf", "png"], media_type: str) -> Export:
    return Export(label, media_type, partial(_write_figure, suffix), heavy=True, is_figure=True)


EXPORTS = {
    "docx": Export("Word", f"{_OFFICE}.wordprocessingml.document", _write_docx, heavy=True),
    "xlsx": Export("Excel", f"{_OFFICE}.spreadsheetml.sheet", _write_xlsx, heavy=True),
    "csv": Export("CSV", "text/csv; charset=utf-8", lambda report, _: write_csv(report.sheet())),
    "json": Export("JSON", "application/json", _write_json),
    "fourfold": Export("Save inputs", "application/vnd.fourfold+json", _write_inputs),
    "svg": _figure("SVG", "svg", "image/svg+xml"),
    "png": _figure("PNG", "png", "image/png"),
    "pdf": _figure("PDF", "pdf", "application/pdf"),
}
