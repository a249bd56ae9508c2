"""The downloads, by suffix. Routes, buttons and the command line all follow this list."""

from collections.abc import Callable
from dataclasses import dataclass

from pydantic_core import to_json

from fourfold.document.report import Report
from fourfold.formats.csv import write_csv


@dataclass(frozen=True)
class Export:
    label: str
    media_type: str
    write: Callable[[Report], bytes]


def _write_json(report: Report) -> bytes:
    # A model's own setting for infinity does not reach the dataclasses nested in it.
    return to_json(report.result.model_dump(by_alias=True), inf_nan_mode="strings")


EXPORTS = {
    "csv": Export("CSV", "text/csv; charset=utf-8", lambda report: write_csv(report.sheet())),
    "json": Export("JSON", "application/json", _write_json),
}
