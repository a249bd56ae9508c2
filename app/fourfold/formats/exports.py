"""The downloads, by suffix. Routes, buttons and the command line all follow this list."""

from collections.abc import Callable
from dataclasses import dataclass

from fourfold.document.report import Report
from fourfold.formats.csv import write_csv


@dataclass(frozen=True)
class Export:
    label: str
    media_type: str
    write: Callable[[Report], bytes]


EXPORTS = {
    "csv": Export("CSV", "text/csv; charset=utf-8", lambda report: write_csv(report.sheet())),
    "json": Export(
        "JSON", "application/json", lambda report: report.result.model_dump_json().encode()
    ),
}
