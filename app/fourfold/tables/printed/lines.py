"""Cut the text into lines of cells, and tell a count from a share, a slip and a word."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from fourfold.datasets import figures, spelling
from fourfold.inputs.fields import to_count

CELL_NAME = r"(?:tp|fp|fn|tn|(?:true|false)[ _-]?(?:positive|negative|pos|neg))s?\b"
STATISTIC = (
    r"(?:sensitivity|specificity|sens|spec|ppv|npv|(?:pos|neg)\w* pred\w* value|accuracy|prevalence"
    r"|(?:\w+ ){0,2}agreement|ppa|npa|kappa|p[ -]?value|chi.?square\w*|odds ratio"
    r"|likelihood ratio)\b"
)
_LETTERS = r"(?:[a-d](?: ?\+ ?[a-d]){0,3}|n)"
_LOOKALIKES = str.maketrans(
    dict.fromkeys("│┃║", "|")
    | dict.fromkeys("\xa0\u2002\u2003\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b")
)
_DASHES = str.maketrans("−–", "--")
# After a plain space, only a leading zero shows that three digits are no number of their own.
_THIN_GROUPS = re.compile(r"(?<=\d)(?:[\u2009\u202f](?=\d{3}\b)| (?=0\d\d(?!\S)))")
_NOT_THE_TABLE = re.compile(
    r"[-=+:_|\s─-╿]*[-=_─═]{3}[-=+:_|\s─-╿]*|[|: ]*--[-|: ]*|###.*|```\w*"
    r"|> *[\w.:]+(\(| *<-).*|\. +[a-z]+ .*|>>> .*"
)
_DECORATION = re.compile(
    r"^(?:##(?!#)|#>) ?|-{4,}(?= \w)|(?<=\w )-{4,}|\*\*(?=\w)|(?<=[\w+)-])\*\*(?= *\|)"
    r"|\\\\\s*$|\\[a-z]+$"
)
_NAME_IN_A_CELL = re.compile(
    rf"^(?:(?:{CELL_NAME}|{_LETTERS}) ?[=:] ?|{CELL_NAME} |\([a-d]\) ?)(?=\d)|(?<=\d) {CELL_NAME}$",
    re.IGNORECASE,
)
_ATOM = re.compile(
    rf"(?:[<>≤≥]=? ?|(?:{CELL_NAME}|\b{_LETTERS}) ?[=:] ?)?\d[^\s(]*(?: %)?(?: ?\([^()]*\))*\S*"
    r"|\(n ?= ?[\d,. ]+\)|\S+",
    re.IGNORECASE,
)
_STATISTIC_BESIDE = re.compile(rf"(?<=[\d%)]) +{STATISTIC}.*", re.IGNORECASE)
_SHARE = re.compile(r"[<>]? ?(\d*[.,]\d+ ?%?|\d+ ?%)|[(\[][\d.,%; -]+[)\]]")
_GROUPED_BY_POINTS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_LETTER_MARK = re.compile(r"(\d+) ?([a-z])")
_FOOTNOTE = re.compile(r"^\s*\(?([a-z])(?:[.):]? +[A-Za-z]|(?=[A-Z][a-z]))", re.MULTILINE)
_LONGEST_SLIP = 10
_LONGEST_DECORATED = 300

Kind = Literal["count", "share", "slip", "word", "empty"]


@dataclass(frozen=True)
class Piece:
    """`figure` is the cell's number, without what is printed around it."""

    text: str
    kind: Kind
    figure: str = ""

    @property
    def is_value(self) -> bool:
        return self.kind in ("count", "slip")


EMPTY = Piece("", "empty")


@dataclass(frozen=True)
class TextLine:
    """The cells before `start` are its label. Where `is_spaced`, no cell's place is known."""

    text: str
    cells: Sequence[Piece]
    start: int
    is_spaced: bool

    @property
    def values(self) -> list[Piece]:
        return [cell for cell in self.cells[self.start :] if cell.is_value]

    @property
    def labels(self) -> list[str]:
        return [cell.text for cell in self.cells[: self.start] if cell.text]

    @property
    def label(self) -> str:
        return " ".join(self.labels)

    def moved_right(self, places: int) -> Self:
        return replace(self, cells=[*[EMPTY] * places, *self.cells], start=self.start + places)


def plain_lines(text: str) -> list[str]:
    """Without blank lines, rules, and the commands that printed the table."""
    lines = map(without_decoration, text.translate(_DASHES).splitlines())
    return [line for line in lines if line.strip()]


def without_decoration(line: str) -> str:
    """Empty for a rule or a command."""
    if len(line) > _LONGEST_DECORATED:
        return line
    line = _DECORATION.sub("", _THIN_GROUPS.sub("", line).translate(_LOOKALIKES))
    return "" if _NOT_THE_TABLE.fullmatch(line.strip()) else line


def read_lines(texts: Sequence[str]) -> list[TextLine]:
    whole = "\n".join(texts)
    reader = _PieceReader(
        frozenset(_FOOTNOTE.findall(whole)), figures.has_share_first(whole, texts)
    )
    separator = _separator(texts)
    lines = [
        reader.delimited(text, separator)
        if separator and (separator in text or text.strip().isdecimal())
        else reader.spaced(text)
        for text in texts
    ]
    rows = [line for line in lines if line.values]
    if rows and all(not row.start and row.cells[-1].kind == "word" for row in rows):
        return [_label_first(line, len(rows[0].cells)) for line in lines]
    return lines


def _label_first(line: TextLine, width: int) -> TextLine:
    """For a table whose labels stand to the right of its counts."""
    if len(line.cells) != width:
        return line
    return replace(line, cells=[line.cells[-1], *line.cells[:-1]], start=min(line.start + 1, width))


def _separator(texts: Sequence[str]) -> str:
    """Judged by the lines that end in a number, since titles hold commas too."""
    bare = [re.sub(r"\([^()]*\)", "", text) for text in texts]
    counted = [text for text in bare if re.search(r"\d[\W_]*$", text)]
    counted = counted or [text for text in bare if len(re.findall(r"\d+", text)) > 1]
    holding = {mark: sum(mark in text for text in counted) for mark in "\t|;&"}
    with_commas = [text for text in counted if "," in text and not re.search(r"\d +\d", text)]
    commas = len(with_commas) if len(with_commas) >= min(2, len(counted)) else 0
    rare = (mark for mark, lines in holding.items() if lines and 2 * lines > commas)
    return next(rare, "," if commas else "")


@dataclass(frozen=True)
class _PieceReader:
    """`footnotes` are the letters that start one, and so may follow a count."""

    footnotes: frozenset[str]
    share_first: bool

    def piece(self, text: str) -> Piece:
        text = spelling.tidy(text).strip('"').strip()
        text = text[1:-1] if len(text) > 1 and text[0] == text[-1] == "'" else text
        if not text:
            return EMPTY
        figure = figures.count_text(_NAME_IN_A_CELL.sub("", text), share_first=self.share_first)
        if (marked := _LETTER_MARK.fullmatch(figure)) and marked[2] in self.footnotes:
            figure = marked[1]
        if _is_count(figure):
            return Piece(text, "count", figure)
        if _SHARE.fullmatch(figure) and not _GROUPED_BY_POINTS.fullmatch(figure):
            return Piece(text, "share", figure)
        if re.match(STATISTIC, figure, re.IGNORECASE):
            return Piece(text, "word", figure)
        is_slip = len(figure) <= _LONGEST_SLIP and re.search(r"\d", figure)
        return Piece(text, "slip" if is_slip and figure[0] not in "<>≤≥" else "word", figure)

    def delimited(self, text: str, separator: str) -> TextLine:
        cells = [self.piece(cell) for cell in _split(text, separator)]
        start = next((at for at, cell in enumerate(cells) if cell.kind == "count"), len(cells))
        return TextLine(text, cells, start, is_spaced=False)

    def spaced(self, text: str) -> TextLine:
        atoms = _ATOM.findall(_STATISTIC_BESIDE.sub("", text))
        cells = [self.piece(re.sub(r"(?<=\d)[,.]$", "", atom)) for atom in atoms]
        words = [at for at, cell in enumerate(cells) if cell.kind == "word"]
        after = words[-1] + 1 if words else 0
        counts = [at for at in range(after, len(cells)) if cells[at].kind == "count"]
        start = counts[0] if counts else len(cells)
        label = " ".join(cell.text for cell in cells[:start])
        values = [cell for cell in cells[start:] if cell.is_value]
        return TextLine(
            text, [Piece(label, "word") if label else EMPTY, *values], 1, is_spaced=True
        )


def _split(text: str, separator: str) -> list[str]:
    if separator == "|":
        # Stata draws no bar between its columns.
        gaps = re.compile(r" {2,}|(?<=\d) (?=\d{1,2}\b|\d{4})")
        return [part for cell in text.split("|") for part in gaps.split(cell.strip())]
    if '"' in text:
        try:
            return next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            pass
    # A separator within brackets belongs to its cell.
    return re.split(rf"{separator}(?![^()\t]*\))", text)


def _is_count(figure: str) -> bool:
    """`72.00` is a share, though it is whole."""
    if _SHARE.fullmatch(figure) and not re.fullmatch(r"[1-9]\d{0,2},\d{3}", figure):
        return False
    try:
        to_count(figure)
    except ValueError:
        return False
    return True
