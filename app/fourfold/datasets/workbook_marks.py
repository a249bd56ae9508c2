"""What calamine leaves out: it reads an error as a blank, and 85% as 0.85."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat

from fourfold.datasets import limits

PERCENT = "%"
NOT_CALCULATED = "#NOT CALCULATED!"
_BUILT_IN_PERCENT = ("9", "10")
# A % that is quoted or escaped is only printed, and multiplies nothing.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_ERROR_CELL = re.compile(rb"""t=["']e["']""")
_EMPTY_FORMULA = re.compile(rb"(?:</(?:\w+:)?f>|<f [^>]*/>)\s*(?:<v ?/>|<v></v>|</c>)")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row [^>]*hidden=["'](?:1|true)""")


@dataclass
class Marks:
    """`cells` maps (row, column) to an error's text, or to PERCENT."""

    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: bool = False


def find_marks(content: bytes, sheet: str) -> Marks:
    if not content.startswith(b"PK"):
        return _xls_marks(content, sheet)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            return _OdsScan(sheet).run(archive.read("content.xml"))
        return _xlsx_marks(archive, sheet)


def _is_percent(number_format: str) -> bool:
    return "%" in _LITERAL.sub("", number_format)


def _xls_marks(content: bytes, name: str) -> Marks:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        logfile=io.StringIO(),
        ignore_workbook_corruption=True,
    )
    sheet = book.sheet_by_name(name)
    formats = {key for key, each in book.format_map.items() if _is_percent(each.format_str or "")}
    percent = {index for index, style in enumerate(book.xf_list) if style.format_key in formats}
    marks = Marks(hidden_rows=any(row.hidden for row in sheet.rowinfo_map.values()))
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                code = int(sheet.cell_value(row, column))
                marks.cells[row, column] = xlrd.error_text_from_code.get(code, "#VALUE!")
            elif kind == xlrd.XL_CELL_NUMBER and sheet.cell_xf_index(row, column) in percent:
                marks.cells[row, column] = PERCENT
    return marks


def _xlsx_marks(archive: zipfile.ZipFile, name: str) -> Marks:
    paths = {path.lower().replace("\\", "/"): path for path in archive.namelist()}

    def part(path: str) -> bytes:
        return archive.read(paths[path.lower()])

    book = ElementTree.fromstring(part("xl/workbook.xml"))
    entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == name)
    wanted = next(value for key, value in entry.items() if key.endswith("}id"))
    links = ElementTree.fromstring(part("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == wanted)
    sheet = part(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))

    percent: set[str] = set()
    if "xl/styles.xml" in paths:
        styles = ElementTree.fromstring(part("xl/styles.xml"))
        formats = dict.fromkeys(_BUILT_IN_PERCENT, True) | {
            each.get("numFmtId", ""): _is_percent(each.get("formatCode", ""))
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            if formats.get(style.get("numFmtId", "")):
                percent.add(str(index))
    # Most sheets have nothing to find, and a search is far quicker than a parse.
    worth_parsing = percent or _ERROR_CELL.search(sheet) or _EMPTY_FORMULA.search(sheet)
    marks = _XlsxScan(percent).run(sheet) if worth_parsing else Marks()
    marks.hidden_rows = b"hidden=" in sheet and _HIDDEN_ROW.search(sheet) is not None
    return marks


class _Scan:
    """Walk a sheet's XML without keeping it. Tags and attributes lose their prefixes."""

    def __init__(self) -> None:
        self.marks = Marks()
        self.row = self.column = -1
        self.cell: dict[str, str] = {}
        self.text = ""

    def run(self, xml: bytes) -> Marks:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, given: self.start(tag.rpartition(":")[2], given)
        parser.EndElementHandler = lambda tag: self.end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = self.characters
        parser.Parse(xml, True)
        return self.marks

    def characters(self, text: str) -> None:
        self.text = text.strip() or self.text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError


class _XlsxScan(_Scan):
    def __init__(self, percent_styles: set[str]) -> None:
        super().__init__()
        self.percent_styles = percent_styles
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
            place, kind = (self.row, self.column), self.cell.get("t")
            if kind == "e":
                self.marks.cells[place] = self.text or "#VALUE!"
            elif self.has_formula and not self.text and kind != "str":
                self.marks.cells[place] = NOT_CALCULATED
            elif self.text and self.cell.get("s", "0") in self.percent_styles:
                self.marks.cells[place] = PERCENT


class _OdsScan(_Scan):
    def __init__(self, sheet: str) -> None:
        super().__init__()
        self.sheet = sheet
        self.inside = False
        self.row = 0
        self.rows_repeated = 1

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.inside = attributes.get("table:name") == self.sheet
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
