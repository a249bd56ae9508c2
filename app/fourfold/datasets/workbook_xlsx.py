"""The marks of a sheet in an xlsx."""

import re

from fourfold.datasets.workbook_marks import NOT_CALCULATED, PERCENT, Marks, percent_styles
from fourfold.datasets.workbook_package import Package
from fourfold.datasets.workbook_xml import XmlScan, children, is_same_name, scanned

_ERROR_CELL = re.compile(rb"""t=["']e["']""")
_EMPTY_FORMULA = re.compile(
    rb"<(?:/(?:\w+:)?f>|(?:\w+:)?f [^>]*/>)\s*<(?:(?:\w+:)?v(?: ?/>|></)|/(?:\w+:)?c>)"
)
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row [^>]*hidden=["'](?:1|true)""")
_STYLED_CELL = re.compile(rb"""\ss=["']0*[1-9]""")


def xlsx_marks(package: Package, name: str) -> Marks:
    entries = children(package.read(package.main), "sheets", "sheet")
    (key,) = (each["id"] for each in entries if is_same_name(each.get("name"), name))
    sheet = package.linked(key)
    styles = package.shared("styles")
    percent = _percent_styles(package.read(styles)) if styles else set()
    # Most sheets have nothing to find, and a search is far quicker than a parse.
    worth_parsing = percent or _ERROR_CELL.search(sheet) or _EMPTY_FORMULA.search(sheet)
    marks = scanned(sheet, lambda: _XlsxScan(percent)).marks if worth_parsing else Marks()
    marks.hidden_rows = b"hidden=" in sheet and _HIDDEN_ROW.search(sheet) is not None
    marks.formats_unread = not styles and _STYLED_CELL.search(sheet) is not None
    return marks


def _percent_styles(xml: bytes) -> set[int]:
    formats = {
        int(each["numFmtId"]): each.get("formatCode", "")
        for each in children(xml, "numFmts", "numFmt")
    }
    keys = [int(each.get("numFmtId") or 0) for each in children(xml, "cellXfs", "xf")]
    return percent_styles(keys, formats)


class _XlsxScan(XmlScan):
    def __init__(self, percent: set[int]) -> None:
        self.percent = percent
        self.marks = Marks()
        self.row = self.column = -1
        self.cell: dict[str, str] = {}
        self.has_formula = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "c":
            self.cell, self.text, self.has_formula = attributes, "", False
            self.column += 1
            if letters := attributes.get("r", "").rstrip("0123456789"):
                self.column = -1
                for letter in letters.upper():
                    self.column = (self.column + 1) * 26 + ord(letter) - ord("A")

    def end(self, tag: str) -> None:
        if tag == "f":
            self.text, self.has_formula = "", True
        elif tag == "c":
            kind = self.cell.get("t")
            if kind == "e":
                self._mark(self.text or "#VALUE!")
            elif self.has_formula and not self.text and kind != "str":
                self._mark(NOT_CALCULATED)
            elif self.text and int(self.cell.get("s") or 0) in self.percent:
                self._mark(PERCENT)

    def _mark(self, mark: str) -> None:
        # As in calamine, a cell's own address overrules its row's number.
        digits = "".join(filter(str.isdigit, self.cell.get("r", "")))
        self.marks.cells[int(digits) - 1 if digits else self.row, self.column] = mark
