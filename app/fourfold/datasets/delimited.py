"""Cut text into cells, whatever separates and quotes them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice

from fourfold.datasets import limits, single_quotes
from fourfold.datasets.byte_search import count_of
from fourfold.datasets.encoding import SAVE_AS
from fourfold.datasets.grid import Grid
from fourfold.datasets.packing import pack_rows
from fourfold.datasets.source import SPACES, Source
from fourfold.datasets.spelling import is_number
from fourfold.document.blocks import Note
from fourfold.inputs.errors import InputError

_LOOKED_AT = 200_000
_LINES_LOOKED_AT = 200
_DECLARED = re.compile(r'"?sep=([\t -!#-~])"?[,;\t]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"')
_MARKUP = re.compile(r'\s*(<(\?xml|!doctype|html|table|meta)|\[\s*\{|\{\s*")', re.IGNORECASE)
_PADDING_AFTER_QUOTE = re.compile(rb'" +(?=[,;|\t\n])')
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_PHRASE = re.compile(r'"([^"]*)"|(\S++(?: \S++)*+)')
_BEFORE_COMMA_AND_SPACE = re.compile(r' *+(?:"([^"]*)"|(?=.)((?:[^,]|,(?=\S))*+)),?')
_INVISIBLE = {"\ufeff": "", "\u200b": "", "\xa0": " ", "\u202f": " ", "\u3000": " ", "\x1a": ""}


def read_text(text: str | bytes, notes: list[Note]) -> Source:
    """Bytes are UTF-8."""
    content = _tidy(text.encode(errors="replace") if isinstance(text, str) else text)
    head = _head(content)
    if _MARKUP.match(head):
        raise InputError("data", f"This is a web page, XML or JSON, not a table. {SAVE_AS}")
    if count_of(content, "\n") > limits.MOST_LINES:
        raise InputError("data", limits.TOO_MANY_ROWS)
    if declared := _DECLARED.match(head):
        separator, content = declared[1], content.partition(b"\n")[2] or b"\n"
        head = _head(content)
    else:
        separator = _separator(_first_lines(head))
    if single_quotes.has_quoted_cell(head, separator):
        grid = _split_single_quoted(content, head, separator)
    else:
        grid = _split(content, separator)
    return Source(
        grid=grid, separator=separator, starts_with_quote=head.startswith('"'), notes=notes
    )


def _head(content: bytes) -> str:
    # A character takes up to four bytes.
    return content[: 4 * _LOOKED_AT].decode(errors="ignore")[:_LOOKED_AT]


def _split(content: bytes, separator: str) -> Grid:
    if separator == SPACES:
        return _split_at_spaces(content.decode())
    return (
        split_quickly(content, separator)
        or split_outside_quotes(content, separator)
        or split_carefully(content, separator)
    )


def _split_single_quoted(content: bytes, head: str, separator: str) -> Grid:
    # Where every quote only wraps a cell, they can all be exchanged at once.
    is_simple = separator != SPACES and b'"' not in content
    grid = split_quickly(content.replace(b"'", b'"'), separator) if is_simple else None
    return grid or _split(
        single_quotes.double_quoted(content.decode(), head, separator).encode(), separator
    )


def split_quickly(content: bytes, separator: str) -> Grid | None:
    """None where a quote does more than wrap a cell."""
    grid = Grid.split(content, separator, "\n")
    return grid.trimmed() if grid.unquote() else None


def split_outside_quotes(content: bytes, separator: str) -> Grid | None:
    """A quoted cell may hold separators and line ends. None where one holds a quote."""
    try:
        grid = Grid.split(content, separator, "\n", heed_quotes=True)
    except InputError:
        # A stray quote may have made one cell of many rows.
        return None
    return grid.trimmed() if grid.unquote() else None


def split_carefully(content: bytes, separator: str) -> Grid:
    try:
        packed = pack_rows(_rows(content, separator))
    except InputError:
        if separator == "\t":
            # Tab-separated text often quotes nothing, so that a quote is only a character.
            return Grid.split(content, separator, "\n").trimmed()
        packed = pack_rows(_rows(_PADDING_AFTER_QUOTE.sub(b'"', content), separator))
    return Grid.split(packed).trimmed()


def _rows(content: bytes, separator: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(content), "utf-8", newline="\n")
    done = 0
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            done += 1
            yield row
    except csv.Error:
        raise InputError(
            "data",
            f'Row {done + 1:,} has a quotation mark (") that is not closed at the end of its '
            "cell. Remove it, or save the table as a workbook.",
        ) from None


def _tidy(content: bytes) -> bytes:
    if b"\r" in content:
        content = _with_plain_line_ends(content)
    for character, plain in _INVISIBLE.items():
        # One byte is found far sooner than several.
        if character.encode()[0] in content:
            content = content.replace(character.encode(), plain.encode())
    if b"\x00" in content or b"\x01" in content:
        raise InputError("data", f"The table holds characters that are not text. {SAVE_AS}")
    return content if content.endswith(b"\n") else content + b"\n"


def _with_plain_line_ends(content: bytes) -> bytes:
    if "\r\r\n" in _head(content):
        content = content.replace(b"\r\r\n", b"\n")
    if count_of(content, "\r") == count_of(content, "\r\n"):
        return content.replace(b"\r", b"")
    return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _first_lines(text: str) -> list[str]:
    """The first lines that hold something, with each quoted cell reduced to a letter."""
    lines = single_quotes.as_letters(_QUOTED.sub("q", text[:_LOOKED_AT])).split("\n")
    return [line for line in lines if line.strip()][:_LINES_LOOKED_AT]


def _separator(lines: list[str]) -> str:
    """Commas also mark decimals and fill titles, so the rarer separators are tried first."""
    holding = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    rare = max("\t;|", key=holding.__getitem__)
    counts = groupby(line.count(",") for line in lines)
    steady_commas = max((len(list(run)) for count, run in counts if count), default=0)
    if holding[rare] >= max(steady_commas, holding[","] / 2, 1):
        return rare
    rows = [line.split() for line in lines[len(lines) // 2 :]]
    spaced = [row for row in rows if len(row) > 1]
    with_commas = [row for row in rows if any("," in word for word in row)]
    if len(spaced) > len(rows) / 2 and (
        holding[","] < len(lines) / 4
        or (
            with_commas
            and all(is_number(word) for row in with_commas for word in row if "," in word)
            and not all(map(_has_commas_and_spaces, with_commas))
            and not _has_comma_header(lines)
        )
    ):
        return SPACES
    return ","


def _has_commas_and_spaces(words: list[str]) -> bool:
    """True for `Ng 2020, 44, 12`, whose every comma could pass for a decimal mark."""
    parts_the_last = len(words) > 1 and words[-2].endswith(",")
    return parts_the_last and not any("," in word[:-1] for word in words)


def _has_comma_header(lines: list[str]) -> bool:
    """True for `level,cases` above `Grade 1,20`, which could pass for a decimal comma."""
    return any(re.search(r"[^\W\d],[^\W\d]", line) for line in lines)


def _split_at_spaces(text: str) -> Grid:
    """Where columns are lined up with several spaces, one space stays inside its cell."""
    lines = _first_lines(text)

    def steadiness(pattern: re.Pattern[str]) -> int:
        widths = Counter(len(pattern.findall(line)) for line in lines)
        return max((count for width, count in widths.items() if width > 1), default=0)

    cell = max(_PHRASE, _WORD, key=steadiness)
    # In `1, 3,5` a comma and a space separate the cells, and a comma alone marks decimals.
    if all(", " in line for line in lines[len(lines) // 2 :]):
        cell = max(_BEFORE_COMMA_AND_SPACE, cell, key=steadiness)
    return Grid.split(pack_rows(_cells(cell, line) for line in text.split("\n"))).trimmed()


def _cells(cell: re.Pattern[str], line: str) -> list[str]:
    most = limits.MOST_FIELDS
    if len(line) > most and any(islice(cell.finditer(line), most, None)):
        raise InputError("data", limits.TOO_MANY_COLUMNS)
    return [quoted or bare for quoted, bare in cell.findall(line)]
