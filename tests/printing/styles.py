"""A grid of cells as the text that a spreadsheet, a PDF, a console or Markdown gives."""

import csv
import io
from dataclasses import dataclass


@dataclass(frozen=True)
class Printed:
    """`is_labelled` if a careful reader could tell `right` from the text alone."""

    calculator: str
    text: str
    right: list
    is_labelled: bool = True


def _delimited(separator):
    def write(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
        return text.getvalue()

    return write


def _pdf(rows):
    return "\n".join(" ".join(filter(None, row)) for row in rows)


def _aligned(rows):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


def _markdown(rows):
    rule = ["---"] * len(rows[0])
    return "\n".join(f"| {' | '.join(row)} |" for row in [rows[0], rule, *rows[1:]])


STYLES = [
    *[_delimited("\t")] * 3,
    _delimited(","),
    _delimited(";"),
    _pdf,
    _pdf,
    _aligned,
    _markdown,
]


def in_some_style(rng, rows):
    text = rng.choice(STYLES)([[str(cell) for cell in row] for row in rows])
    above = rng.choice(["", "", "", "Table 2. Results of the study\n", "Screening results\n", "\n"])
    below = rng.choice(["", "", "", "\nAbbreviations: CI, confidence interval."])
    text = above + text.rstrip("\n") + below
    return text.replace("\n", "\r\n") if rng.random() < 0.2 else text
