"""What the templates of blocks need to know: the page that they stand on, and their data."""

import re
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median

from fourfold.content import explanations
from fourfold.document import text_size
from fourfold.document.blocks import (
    Block,
    Drawing,
    EstimateRow,
    Estimates,
    Forest,
    Link,
    Slider,
    TableBlock,
    cell_parts,
    cell_text,
    glance_in,
)
from fourfold.document.charts import Panel
from fourfold.document.query import to_query
from fourfold.inputs.example_marks import marks_in
from fourfold.inputs.model import without
from fourfold.web.handover import Origin, from_an_excerpt

# About what fits across a phone, in characters.
_NARROW_TABLE = 44
_SAMPLED_ROWS = 30
# Beside a coupled forest plot's marks, in ems.
_ROOM_FOR_NUMBERS, _ROOM_FOR_A_NAME = 28, 9


@dataclass(frozen=True, kw_only=True)
class ResultPage:
    root: str
    calculator: str
    # The share link's query, or None where there can be no link.
    query: str | None
    # Columns that the link has no room for, and that saved inputs must still hold.
    not_in_link: Sequence[str] = ()
    origin: Origin | None = None
    opened: Sequence[str] = ()
    embedded: bool = False
    # A part for htmx needs nothing for browsers without a script.
    is_part: bool = False
    # An excerpt, as in the guide, has no buttons to take it away.
    is_excerpt: bool = False
    # Where that is not the calculator's own.
    own_path: str = ""

    @property
    def path(self) -> str:
        return self.root + (self.own_path or f"/{self.calculator}")

    @property
    def address(self) -> str:
        """For the browser's address bar."""
        return self._at("", self._embed)

    @property
    def link(self) -> str:
        return self._at("")

    @property
    def must_stay(self) -> bool:
        """Leaving the page would lose the user's file, or move a host's frame."""
        return self.embedded or self.query is None

    def explanation(self, key: str) -> str | None:
        """The address that explains a measure's key or a note's code."""
        address = explanations.targets().get(key)
        return address and self.root + address

    def handover(self, link: Link) -> str:
        fields = self.origin.fields_for(link) if self.origin else from_an_excerpt(link)
        query = _joined(to_query(fields), "draft=1" if link.draft else "", self._embed)
        return f"{self.root}/{link.calculator}?{query}"

    def sheet_move(self, link: Link) -> str:
        """The value of the button for a link that takes the sheet along."""
        return f"open:{link.calculator}?{to_query(link.fields)}"

    def is_open(self, fold: str) -> bool:
        return fold in self.opened or "all" in self.opened

    def with_fold_open(self, key: str) -> str:
        return self._at("", to_query({"open": [*self.opened, key]}), self._embed) + f"#fold-{key}"

    def beside(self, name: str, more: str = "") -> str:
        """Another page about the same result, such as the patient's."""
        return self._at(f"/{name}", more)

    def sends_the_form(self, suffix: str) -> bool:
        """Whether a download needs more than the link holds."""
        return self.query is None or (suffix == "fourfold" and bool(self.not_in_link))

    def export(self, suffix: str, chart: str = "", width_mm: str = "") -> str:
        if self.query is not None and self.sends_the_form(suffix):
            return f"{self.path}.{suffix}"
        return self._at(
            f".{suffix}", chart and f"chart={chart}", width_mm and f"width_mm={width_mm}"
        )

    def _at(self, ending: str, *more: str) -> str:
        """This result's address, with an ending to its path and more in its query."""
        query = _joined(self.query, *more)
        return f"{self.path}{ending}?{query}" if query else self.path + ending

    def picture(self, chart: Drawing) -> str:
        """The figure's address, or the figure itself for a result that no link can name."""
        if self.query is not None:
            return self.export("svg", chart.key)
        if (query := self._query_with_example_rows) is not None:
            return f"{self.path}.svg?{query}&chart={chart.key}"
        return svg_address(chart)

    @property
    def _query_with_example_rows(self) -> str | None:
        """The mark `example=data` stands for the example's patient rows."""
        origin = self.origin
        if origin is None or origin.typed.get("data") != origin.calculator.example.get("data", []):
            return None
        fields = without(origin.typed, ["data"])
        return to_query(fields) if "data" in marks_in(fields) else None

    @property
    def _embed(self) -> str:
        return "embed=1" if self.embedded else ""


def _joined(*parts: str | None) -> str:
    return "&".join(filter(None, parts))


def data_address(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def svg_address(drawing: Drawing) -> str:
    from fourfold.formats.figures import write_figure

    return data_address(write_figure(drawing, "svg"), "image/svg+xml")


def slider_stops(slider: Slider, page: ResultPage) -> list[dict[str, object]]:
    """Each stop is sent with its cells already written, so that the page rounds nothing itself."""
    return [
        {
            "label": stop.label,
            "value": stop.value,
            "captions": [table.caption for table in stop.tables],
            "cells": [cell_text(c) for table in stop.tables for row in table.rows for c in row[1:]],
            # Beside a form, the link comes with the result that follows a move.
            "link": page.handover(stop.link) if page.is_excerpt else None,
            "point": stop.point,
            "at": stop.at,
        }
        for stop in slider.stops
    ]


def by_panel(block: Estimates) -> list[tuple[Panel | None, list[EstimateRow]]]:
    return [(panel, list(rows)) for panel, rows in groupby(block.rows, lambda row: row.panel)]


def emphasised(lead: str, blocks: Sequence[Block]) -> list[str]:
    """The lead in parts, of which every second is a figure of the result's glance."""
    figures = [cell_parts(cell)[0] for cell in glance_in(blocks).figures.values()]
    if not (any_one := "|".join(re.escape(text) for text in figures if text)):
        return [lead]
    # Not part of a longer number, or of an interval.
    return re.split(rf"(?<![\w.,–−(])({any_one})(?![\w–%]|[.,]\d)", lead, maxsplit=len(figures))


def is_crowded(forest: Forest) -> bool:
    """Whether limits should go under their estimates: for room, or as the names wrap anyway."""

    def widths(at: int) -> list[float]:
        return [text_size.width(cell_text(cell)) for cell in forest.column(at)]

    numbers = sum(max(widths(at)) for at, flag in enumerate(forest.table.numeric) if flag)
    numbers += 1.5 * len(forest.lights.domains) if forest.lights else 0
    return numbers > _ROOM_FOR_NUMBERS or median(widths(0)) > _ROOM_FOR_A_NAME


def is_wide(table: TableBlock) -> bool:
    """A wide table becomes a list of cards on a phone, so that nothing scrolls sideways."""
    width = 0
    for position, heading in enumerate(table.headings):
        cells = [row[position] for row in table.rows[:_SAMPLED_ROWS]]
        # Text can wrap at a space, but limits cannot.
        parts = [cell_parts(cell) for cell in cells]
        words = " ".join([heading, *(text for text, _ in parts)]).split()
        words += [f"({limits})" for _, limits in parts if limits]
        is_prose = position > 0 and any(isinstance(c, str) and len(c) > 20 for c in cells)
        width += 2 + (20 if is_prose else max(map(len, words), default=0))
    return width > _NARROW_TABLE
