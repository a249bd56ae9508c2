"""A table as it was read, in compressed parts, so that a page need not send its file again.

The page holds the parts, and sends the head and the columns in use in place of the file. They give
the file's own result, or an `ExtractLacksError`. Nothing stores them, so the format may change.
"""

import json
import struct
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np
from pydantic import TypeAdapter

from fourfold import __version__
from fourfold.datasets import limits
from fourfold.datasets.column import Column
from fourfold.datasets.dataset import Dataset
from fourfold.datasets.extract_grid import ExtractLacksError, PartGrid, joined_cells, parted_cells
from fourfold.datasets.facts import Fact
from fourfold.datasets.layout import Layout
from fourfold.datasets.source import Source
from fourfold.datasets.variable import Variable
from fourfold.document.blocks import Note

_SIGNATURE = f"\x00Fourfold extract {__version__}\x00".encode()
# Each part starts with its key, which for a column is its position, and its size.
_PREFIX = struct.Struct("<iI")
_HEAD, _ROWS, _WIDTHS = -1, -2, -3
_SAMPLE = 8 * 1024
_MOST_UNPACKED = 2 * limits.MOST_TEXT


@dataclass(frozen=True)
class HowRead:
    """What decides how a file is read, beside its bytes."""

    sheet: str | None
    known_headers: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class _Head:
    reading: HowRead
    columns: dict[str, int]
    has_header: bool
    has_stored: bool
    separator: str | None
    first_row_number: int
    sheets: list[str]
    sheet: str | None
    variables: list[Variable]
    notes: list[Note]
    decimal_marks: set[str]
    # Each other part's CRC, by its key, so that none of another table is taken.
    checks: dict[int, int]
    # For each column: the cells that were declared missing in it, and what was found then.
    facts: list[tuple[str, dict[str, Fact]]]


_HEAD_AS_JSON = TypeAdapter(_Head)


@dataclass(frozen=True)
class Extract:
    """The `head` is new with each answer. The `rest` are by key, and come only with the first."""

    head: bytes
    rest: dict[int, bytes]


class _Extracted(Dataset):
    def __init__(self, source: Source, layout: Layout, head: _Head) -> None:
        super().__init__(source, layout, head.decimal_marks)
        self.head = head


def is_extract(content: bytes) -> bool:
    """Of any version."""
    return content.startswith(b"\x00Fourfold extract ")


def extract_of(dataset: Dataset, reading: HowRead) -> Extract:
    facts = [(_declared_in(column), column.facts) for column in dataset.columns]
    if isinstance(dataset, _Extracted):
        return Extract(_packed_head(replace(dataset.head, facts=facts)), {})
    source, layout = dataset.source, dataset.layout
    rest = {key: _part(key, content) for key, content in _contents(source, layout)}
    head = _Head(
        reading=reading,
        columns=layout.columns,
        has_header=layout.has_header,
        has_stored=source.grid.cells.stored is not None,
        separator=source.separator,
        first_row_number=source.first_row_number,
        sheets=source.sheets,
        sheet=source.sheet,
        variables=source.variables,
        notes=[*source.notes, *layout.notes],
        decimal_marks=dataset.decimal_marks(),
        checks={key: zlib.crc32(part) for key, part in rest.items()},
        facts=facts,
    )
    return Extract(_packed_head(head), rest)


def read_extract(content: bytes, reading: HowRead, missing: Sequence[str]) -> Dataset:
    try:
        dataset = _restored(content, reading)
    except (ValueError, KeyError, struct.error, zlib.error):
        raise ExtractLacksError("file") from None
    dataset.declare_missing(missing)
    for column, (declared, facts) in zip(dataset.columns, dataset.head.facts, strict=False):
        if declared == _declared_in(column):
            column.facts.update(facts)
    return dataset


def _declared_in(column: Column) -> str:
    return repr([entry.typed for entry in column.declared])


def _contents(source: Source, layout: Layout) -> Iterator[tuple[int, bytes]]:
    grid = source.grid
    yield _ROWS, np.diff(layout.rows, prepend=0).astype("<i4").tobytes()
    yield _WIDTHS, grid.widths.astype("<i4").tobytes()
    every_row = np.arange(len(grid.widths), dtype=np.int32)
    for position in layout.columns.values():
        yield position, joined_cells(grid.column(position, every_row))


def _packed_head(head: _Head) -> bytes:
    # Pydantic would leave out the parts of a note that programs do not see.
    return _SIGNATURE + _part(_HEAD, json.dumps(asdict(head), default=sorted).encode())


def _part(key: int, content: bytes) -> bytes:
    # A search for repeats shrinks labels many times, but on measurements it only costs time.
    sample = content[:_SAMPLE]
    strategies = zlib.Z_RLE, zlib.Z_DEFAULT_STRATEGY
    packed = _packed(content, min(strategies, key=lambda each: len(_packed(sample, each))))
    return _PREFIX.pack(key, len(packed)) + packed


def _packed(content: bytes, strategy: int) -> bytes:
    packer = zlib.compressobj(1, strategy=strategy)
    return packer.compress(content) + packer.flush()


def _restored(content: bytes, reading: HowRead) -> _Extracted:
    contents, checks = _unpacked(content)
    head = _HEAD_AS_JSON.validate_json(contents.pop(_HEAD))
    if any(checks[key] != head.checks[key] for key in contents):
        raise ValueError
    rows = np.cumsum(np.frombuffer(contents.pop(_ROWS), "<i4"), dtype=np.int32)
    widths = np.frombuffer(contents.pop(_WIDTHS), "<i4")
    held = {key: parted_cells(each, has_stored=head.has_stored) for key, each in contents.items()}
    source = Source(
        grid=PartGrid.of(held, widths),
        separator=head.separator,
        first_row_number=head.first_row_number,
        sheets=head.sheets,
        sheet=head.sheet,
        variables=head.variables,
        notes=_notes_for(head, reading),
    )
    return _Extracted(source, Layout(head.columns, rows, head.has_header, []), head)


def _notes_for(head: _Head, reading: HowRead) -> list[Note]:
    """The form names the sheet that was chosen for it, which then needs no note."""
    if reading == head.reading:
        return head.notes
    if reading != replace(head.reading, sheet=head.sheet):
        raise ExtractLacksError("file")
    return [note for note in head.notes if note.code != "sheet_chosen"]


def _unpacked(content: bytes) -> tuple[dict[int, bytes], dict[int, int]]:
    """Each part's content, and its CRC."""
    if not content.startswith(_SIGNATURE):
        raise ValueError
    contents, checks, start, room = {}, {}, len(_SIGNATURE), _MOST_UNPACKED
    while start < len(content):
        key, size = _PREFIX.unpack_from(content, start)
        part, unpacker = content[start : start + _PREFIX.size + size], zlib.decompressobj()
        contents[key], checks[key] = (
            unpacker.decompress(part[_PREFIX.size :], room),
            zlib.crc32(part),
        )
        start, room = start + len(part), room - len(contents[key])
        if not (unpacker.eof and room):
            raise ValueError
    return contents, checks
