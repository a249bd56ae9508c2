"""The process that reads one SPSS or Stata file. It imports little, so that it starts quickly.

Its reply is a line of JSON, then for each variable its different texts, packed, and each row's
index among them.
"""

import io
import json
from typing import Any

import numpy as np
import pyreadstat
from pyreadstat import ReadstatError, metadata_container

from fourfold.datasets import limits
from fourfold.datasets.isolation import serve
from fourfold.datasets.packing import pack
from fourfold.datasets.statfile_columns import CodedColumn, number_column, text_column
from fourfold.datasets.statfile_header import fewest_columns, program_of, spss_weight, stata_format

# It gives each byte a letter, so nothing is lost before the real encoding is known.
_BYTES = "ISO-8859-1"
# Stata's formats.
_FIRST_WITH_TAGS, _FIRST_IN_UNICODE, _NEWEST = 117, 118, 119
_WINDOWS_LETTERS = {
    byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte) for byte in range(128, 160)
}
_Values = dict[str, list[Any]]


class UnreadableError(Exception):
    """Its text is for the user."""


class _Letters:
    """With `are_bytes`, each text is UTF-8 if it can be, and else Windows-1252."""

    def __init__(self, *, are_bytes: bool) -> None:
        self.are_bytes = are_bytes
        self.were_assumed = False

    def decoded(self, text: str) -> str:
        if not self.are_bytes or text.isascii():
            return text
        try:
            return text.encode(_BYTES).decode()
        except UnicodeError:
            self.were_assumed = True
            return text.translate(_WINDOWS_LETTERS)


class _WatchedFile(io.BytesIO):
    """A whole file ends just where the 4-byte length of another set of labels is looked for."""

    ran_out = False

    def read(self, size: int | None = -1, /) -> bytes:
        found = super().read(size)
        if size and len(found) < size and (found or size > 4):
            self.ran_out = True
        return found


def answer(_: dict[str, Any], content: bytes) -> list[bytes]:
    parts: list[bytes] = []
    try:
        reply = _read(content, parts)
    except MemoryError:
        reply, parts = {"fault": "memory"}, []
    except UnreadableError as refusal:
        reply, parts = {"refusal": str(refusal)}, []
    except Exception:
        is_new = program_of(content) == "Stata" and stata_format(content) > _NEWEST
        reply, parts = {"fault": "version" if is_new else "damaged"}, []
    return [json.dumps(reply).encode(), b"\n", *parts]


def _read(content: bytes, parts: list[bytes]) -> dict[str, Any]:
    if fewest_columns(content) > limits.MOST_COLUMNS:
        raise UnreadableError(limits.TOO_MANY_COLUMNS)
    is_spss = program_of(content) == "SPSS"
    release = None if is_spss else stata_format(content)
    if release and _is_cut_short(content, release):
        return {"fault": "damaged"}
    letters = _Letters(are_bytes=release is not None and release < _FIRST_IN_UNICODE)
    try:
        values, about = _parse(content, is_spss, _BYTES if letters.are_bytes else None)
    except (UnicodeError, ReadstatError):
        # A wrong or unstated encoding comes under several errors.
        if letters.are_bytes:
            raise
        letters.are_bytes = True
        values, about = _parse(content, is_spss, _BYTES)

    rows = len(next(iter(values.values())))
    variables, numeric = [], []
    for position, name in enumerate(about.column_names):
        if about.readstat_variable_types[name] != "string":
            numeric.append(position)
        column = _column(name, values.pop(name), about, letters)
        indexes = column.indexes.astype(np.min_scalar_type(len(column.texts)))
        parts += [pack(column.texts), indexes.tobytes()]
        variables.append(
            {
                "name": letters.decoded(name or ""),
                "description": letters.decoded(about.column_labels[position] or ""),
                "labels": column.labels,
                "gaps": column.gaps,
                "is_numeric": column.is_numeric,
                "was_widened": column.was_widened,
                "size": len(parts[-2]),
                "index_type": indexes.dtype.str,
            }
        )
        if sum(map(len, parts[::2])) > limits.MOST_TEXT:
            raise UnreadableError(limits.TOO_MUCH_TEXT)
    weight = spss_weight(content) if is_spss else None
    return {
        "rows": rows,
        "rows_stated": about.number_rows is not None,
        "variables": variables,
        "weight": None if weight is None else numeric[weight],
        "encoding_assumed": letters.were_assumed,
    }


def _is_cut_short(content: bytes, release: int) -> bool:
    """A Stata file ends with its value labels, and pyreadstat does without any that are lost."""
    if release >= _FIRST_WITH_TAGS:
        return b"</stata_dta>" not in content[-4096:]
    file = _WatchedFile(content)
    _, about = pyreadstat.read_dta(file, metadataonly=True, encoding=_BYTES, output_format="dict")
    return file.ran_out and not about.value_labels.keys() >= set(about.variable_to_label.values())


def _parse(
    content: bytes, is_spss: bool, encoding: str | None
) -> tuple[_Values, metadata_container]:
    def parsed(*, only_about: bool = False, most_rows: int = 0) -> tuple[Any, metadata_container]:
        return (pyreadstat.read_sav if is_spss else pyreadstat.read_dta)(
            io.BytesIO(content),
            metadataonly=only_about,
            encoding=encoding,
            user_missing=True,
            # It knows only some of the formats, and fails on a date that it cannot hold.
            disable_datetime_conversion=True,
            row_limit=most_rows,
            output_format="dict",
        )

    _, stated = parsed(only_about=True)
    columns = len(stated.column_names)
    _check_size(stated.number_rows, columns)
    # An SPSS file need not say how many rows it has.
    most = min(limits.MOST_ROWS, limits.MOST_CELLS // columns) + 1
    values, about = parsed(most_rows=0 if stated.number_rows else most)
    (rows,) = set(map(len, values.values()))
    if stated.number_rows not in (None, rows):
        raise ValueError("Rows are missing.")
    _check_size(rows, columns)
    about.number_rows = stated.number_rows
    return values, about


def _check_size(rows: int | None, columns: int) -> None:
    if rows == 0 or not columns:
        raise UnreadableError("The file has no rows of data.")
    if columns > limits.MOST_COLUMNS:
        raise UnreadableError(limits.TOO_MANY_COLUMNS)
    if (rows or 0) > limits.MOST_ROWS:
        raise UnreadableError(limits.TOO_MANY_ROWS)
    if (rows or 0) * columns > limits.MOST_CELLS:
        raise UnreadableError(limits.TOO_MANY_CELLS)


def _column(
    name: str, values: list[Any], about: metadata_container, letters: _Letters
) -> CodedColumn:
    kind, labels = about.readstat_variable_types[name], about.variable_value_labels.get(name, {})
    missing: list[Any] = about.missing_ranges.get(name, [])
    if kind == "string":
        return text_column(values, labels, missing, letters.decoded)
    return number_column(
        values,
        {code: letters.decoded(label) for code, label in labels.items()},
        missing,
        display_format=about.original_variable_types[name] or "",
        is_32_bit=kind == "float",
        has_letters=name in about.missing_user_values,
    )


if __name__ == "__main__":
    serve(answer)
