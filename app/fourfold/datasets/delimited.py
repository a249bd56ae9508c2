"""Cut text into cells, whatever separates and quotes them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice

from fourfold.datasets import limits, single_quotes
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
_PADDING_AFTER_QUOTE = re.compile(r'" +(?=[,;|\t\n])')
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_PHRASE = re.compile(r'"([^"]*)"|(\S++(?: \S++)*+)')
_BEFORE_COMMA_AND_SPACE = re.compile(r' *+(?:"([^"]*)"|(?=.)((?:[^,]|,(?=\S))*+)),?')
_INVISIBLE = {"\ufeff": "", "\u200b": "", "\xa0": " ", "\u202f": " ", "\u3000": " ", "\x1a": ""}


def read_text(text: str, notes: list[Note]) -> Source:
    text = _tidy(text)
    if _MARKUP.match(text):
        raise InputError("data", f"This is a web page, XML or JSON, not a table. {SAVE_AS}")
    if text.count("\n") > limits.MOST_LINES:
        raise InputError("data", limits.TOO_MANY_ROWS)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :] or "\n"
    else:
        separator = _separator(_first_lines(text))
    head = text[:_LOOKED_AT]
    if single_quotes.has_quoted_cell(head, separator):
        grid = _split_single_quoted(text, head, separator)
    else:
        grid = _split(text, separator)
    return Source(
        grid=grid, separator=separator, starts_with_quote=text.startswith('"'), notes=notes
    )


def _split(text: str, separator: str) -> Grid:
    if separator == SPACES:
        return _split_at_spaces(text)
    return split_quickly(text, separator) or split_carefully(text, separator)


def _split_single_quoted(text: str, head: str, separator: str) -> Grid:
    # Where every quote only wraps a cell, they can all be exchanged at once.
    is_simple = separator != SPACES and '"' not in text
    grid = split_quickly(text.replace("'", '"'), separator) if is_simple else None
    return grid or _split(single_quotes.double_quoted(text, head, separator), separator)


def split_quickly(text: str, separator: str) -> Grid | None:
    """None where a quote does more than wrap a cell."""
    grid = Grid.split(text.encode(errors="replace"), separator, "\n")
    return grid.trimmed() if grid.unquote() else None


def split_carefully(text: str, separator: str) -> Grid:
    try:
        packed = pack_rows(_rows(text, separator))
    except InputError:
        if separator == "\t":
            # Tab-separated text often quotes nothing, so that a quote is only a character.
            return Grid.split(text.encode(errors="replace"), separator, "\n").trimmed()
        packed = pack_rows(_rows(_PADDING_AFTER_QUOTE.sub('"', text), separator))
    return Grid.split(packed).trimmed()


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="\n")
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


def _tidy(text: str) -> str:
    if "\r" in text:
        text = io.IncrementalNewlineDecoder(None, translate=True).decode(
            text.replace("\r\r\n", "\n") if "\r\r\n" in text[:_LOOKED_AT] else text, final=True
        )
    for character, plain in _INVISIBLE.items():
        text = text.replace(character, plain)
    if "\x00" in text or "\x01" in text:
        raise InputError("data", f"The table holds characters that are not text. {SAVE_AS}")
    return text if text.endswith("\n") else text + "\n"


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
