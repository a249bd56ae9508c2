"""The marks of a sheet in an ods."""

from fourfold.datasets import limits
from fourfold.datasets.workbook_marks import PERCENT, Marks
from fourfold.datasets.workbook_package import Package
from fourfold.datasets.workbook_xml import XmlScan, is_same_name, scanned


def ods_marks(package: Package, name: str) -> Marks:
    scan = scanned(package.read(package.find("content.xml")), lambda: _OdsScan(name))
    return scan.marks if scan.tables_found == 1 else Marks(formats_unread=True)


class _OdsScan(XmlScan):
    def __init__(self, sheet: str) -> None:
        self.sheet = sheet
        self.marks = Marks()
        self.inside = False
        self.tables_found = self.row = self.column = 0
        self.rows_repeated = 1
        self.cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.inside = is_same_name(attributes.get("table:name"), self.sheet)
            self.tables_found += self.inside
        elif self.inside and tag == "table-row":
            self.rows_repeated = int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
            self.marks.hidden_rows |= attributes.get("table:visibility", "visible") != "visible"
        elif tag in {"table-cell", "covered-table-cell"}:
            self.cell, self.text = attributes, ""

    def end(self, tag: str) -> None:
        if not self.inside:
            return
        if tag == "table-row":
            self.row += self.rows_repeated
        elif tag in {"table-cell", "covered-table-cell"}:
            repeated = int(self.cell.get("table:number-columns-repeated", 1))
            if mark := self._mark():
                for row in range(self.row, min(self.row + self.rows_repeated, limits.MOST_LINES)):
                    for column in range(self.column, self.column + repeated):
                        self.marks.cells[row, column] = mark
            self.column += repeated

    def _mark(self) -> str | None:
        failed = "table:formula" in self.cell and self.text.startswith(("#", "Err:"))
        if failed or self.cell.get("calcext:value-type") == "error":
            return self.text or "#VALUE!"
        return PERCENT if self.cell.get("office:value-type") == "percentage" else None
