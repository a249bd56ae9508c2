"""Damaged files and odd typing give a table, a number or a refusal, and nothing else."""

import io
import math
import random
import zipfile
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from fourfold.datasets.spelling import read_cell
from fourfold.inputs import fields
from fourfold.inputs.errors import InputError
from fourfold.tables.printed.reading import read_printed
from fourfold.tables.read import read_table
from hardening import EFFORT, SEED
from hardening.asking import Faults, ask
from statfiles import Var, dta, old_dta, sav, zsav

PATIENTS = [["id", "truth", "x"], *([n, ["no", "yes"][n % 2], n * 1.125] for n in range(1, 9))]
LEVELS = [["level", "cases", "controls"], ["low", 4, 110], ["high", 56, 8], ["Total", 60, 118]]
PIECES = [
    *"0123456789" * 2,
    *',,..  ;\t\n\n\r""\'|%-+eE<>=≤#*()/:−，．％٣１²½\x00\x01\x0b\x1c\x1f\x85',
    *"\xa0\u200b\u2028\ufeff",
    *("000", "e99", "e-99", "e999", "NA", "nan", "inf", "Total", "sep=", "\n\n", '""', "1,250"),
    *("9" * 40, "\ud800", "\ufffe", "ß", "İ", "TP", "FP", "FN", "TN", "yes", "(n = 3)"),
]
NUMBERS = [b"0", b"-1", b"99999999999", b"1e999", b"NaN", b"inf", b"1048576", b"", b"x"]


def encoded(text):
    return text.encode(errors="surrogatepass")


def mutated(content, chance, pieces):
    content = bytearray(content)
    for _ in range(chance.choice([1, 1, 2, 3, 8])):
        start = chance.randrange(len(content) + 1)
        end = start + chance.choice([0, 0, 1, 1, 3, 20, 200])
        content[start:end] = chance.choice(
            [b"", chance.randbytes(1), content[start:end] * 3, *chance.choices(pieces, k=6)]
        )
    return bytes(content)


def read_fully(source):
    """Give whether it was read. A run in which every case is refused has checked little."""
    with suppress(InputError):
        dataset = read_table(source)
        assert dataset.row_count > 0
        assert all(len(row) == len(dataset.names) for row in dataset.preview(5))
        dataset.as_text().encode()
        for column in dataset.columns:
            with suppress(InputError):
                assert not np.isinf(column.numbers(field="marker").values).any()
        return True
    return False


def test_a_damaged_text_file_is_read_or_refused():
    chance, faults = random.Random(SEED), Faults()
    pieces, statuses = [encoded(piece) for piece in PIECES], set()
    for _ in range(150 * EFFORT):
        name, rows = chance.choice([("roc", PATIENTS), ("levels", LEVELS)])
        mark, cell = chance.choice([",", ";", "\t", "|", "  "]), chance.choice(["{}", '"{}"'])
        text = "\n".join(mark.join(map(cell.format, row)) for row in rows)
        content = mutated(text.encode(chance.choice(["utf-8"] * 9 + ["utf-16"])), chance, pieces)
        with faults.trying(content):
            read_fully(content)
            read_fully(content.decode(errors="surrogateescape"))
            options = {"resamples": "0"} if name == "roc" else {}
            page = ask(name, part=True, files={"file": content}, data=options)
            assert page.status_code in (200, 422)
            statuses.add((name, page.status_code))
    faults.check()
    assert len(statuses) == 4, "Each calculator must both answer and refuse."


def test_odd_row_objects_are_read_or_refused():
    chance, faults = random.Random(SEED), Faults()
    odd = [None, True, 1e308, 10**400, -0.0, math.inf, math.nan, [], {}, *PIECES]
    outcomes = set()
    for _ in range(100 * EFFORT):
        rows = [dict(zip(PATIENTS[0], row, strict=True)) for row in PATIENTS[1:]]
        for _ in range(chance.randint(1, 4)):
            chance.choice(rows)[chance.choice([*PATIENTS[0], chance.choice(PIECES)])] = (
                chance.choice(odd)
            )
        with faults.trying(rows):
            outcomes.add(read_fully(rows))
    faults.check()
    assert outcomes == {True, False}


def xlsx():
    book = openpyxl.Workbook()
    for row in PATIENTS:
        book.active.append(row)
    book.active["C2"].number_format = "0%"
    book.active.merge_cells("A3:A4")
    return book


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Rows")
    for r, row in enumerate(PATIENTS):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    return book


def ods():
    book, table = OpenDocumentSpreadsheet(), Table(name="Rows")
    for row in PATIENTS:
        line = TableRow(numberrowsrepeated=1)
        for value in row:
            number = {} if isinstance(value, str) else {"valuetype": "float", "value": value}
            cell = TableCell(numbercolumnsrepeated=1, **number or {"valuetype": "string"})
            cell.addElement(P(text=str(value)))
            line.addElement(cell)
        table.addElement(line)
    book.spreadsheet.addElement(table)
    return book


def damaged_inside(content, chance):
    """Damage a part and pack it again, as a checksum would stop any other damage at the door."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        parts = ("content.xml", "sheet1.xml", "styles.xml", "workbook.xml")
        chosen = chance.choice([name for name in old.namelist() if name.endswith(parts)])
        for name in old.namelist():
            part = old.read(name)
            if name == chosen and chance.random() < 0.7:
                digit = chance.choice([at for at, byte in enumerate(part) if byte in b"0123456789"])
                part = part[:digit] + chance.choice(NUMBERS) + part[digit + 1 :]
            elif name == chosen:
                part = mutated(part, chance, NUMBERS)
            new.writestr(name, part)
    return packed.getvalue()


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_a_damaged_workbook_is_read_or_refused(book):
    chance, faults, saved = random.Random(SEED), Faults(), io.BytesIO()
    book().save(saved)
    whole = saved.getvalue()
    assert read_table(whole).names == PATIENTS[0]

    for number in range(5 * EFFORT):
        if book is xls:
            # Its records are found by their offsets, so the length must stay.
            at = chance.randrange(512, 2400)
            content = whole[:at] + chance.randbytes(2) + whole[at + 2 :]
        else:
            content = damaged_inside(whole, chance)
        with faults.trying(number):
            read_fully(content if number % 5 else mutated(whole, chance, NUMBERS))
    faults.check()


@pytest.mark.parametrize("write", [sav, zsav, dta, old_dta])
def test_a_damaged_spss_or_stata_file_is_read_or_refused(write):
    chance, faults = random.Random(SEED), Faults()
    variables = [
        Var("id", [f"pätient {n}" for n in range(8)], missing=["x"]),
        Var("truth", [0, 1] * 4, "Diagnosis", {0: "no", 1: "yes"}, stored_as="byte"),
        Var("x", [n * 1.125 for n in range(8)], "", {0: "none"}, [(7, 9), 3], stored_as="float"),
        Var("day", [20_000] * 8, shown_as="DATE" if write in (sav, zsav) else "%td"),
        Var("count", [1, 2] * 4),
    ]
    whole = write(variables, **{"weight": "count"} if write is sav else {})
    filled = [at for at, byte in enumerate(whole) if byte not in b"\0 "]
    odd = [b"\0", b"\1", b"\xff" * 4, b"\xff\xff\xff\x7f", b"\0" * 6 + b"\xf0\x7f"]

    for number in range(8 * EFFORT):
        at = chance.choice(filled)
        piece = chance.choice([*odd, *(chance.randbytes(size) for size in (1, 1, 1, 2, 8))])
        content = whole[:at] + piece + whole[at + len(piece) :]
        content = content if number % 8 else mutated(whole, chance, odd)
        with faults.trying((at, piece)):
            read_fully(content)
            page = ask("roc", part=True, files={"file": content}, data={"resamples": "0"})
            assert page.status_code in (200, 422)
    faults.check()


def test_odd_typing_is_a_finite_number_in_range_or_refused():
    chance, faults = random.Random(SEED), Faults()
    ranges = {
        fields.to_count: (0, 1e9),
        fields.to_percentage: (0, 100),
        fields.to_confidence: (50, 99.99),
        fields.to_amount: (-1e15, 1e15),
    }
    accepted = set()
    for _ in range(4000 * EFFORT):
        text = "".join(chance.choices(PIECES, k=chance.randint(0, 6)))
        with faults.trying(text):
            for read, (lowest, highest) in ranges.items():
                try:
                    number = read(text)
                except ValueError as error:
                    # Ours end in a full stop, and Python's own do not.
                    assert str(error).endswith(".")  # noqa: PT017
                else:
                    assert lowest <= number <= highest
                    accepted.add(read)
            assert (cell := read_cell(text)) is None or math.isfinite(cell.value)
    faults.check()
    assert accepted == set(ranges)


def test_a_damaged_two_by_two_paste_is_read_or_refused():
    chance, faults = random.Random(SEED), Faults()
    pieces = [encoded(piece) for piece in PIECES]
    tables = [b"TP 30, FP 5, FN 10, TN 95", b"\tIll\tWell\tAll\nTest +\t3\t5\t8\nTest -\t1\t9\t10"]
    totals = set()
    for _ in range(1000 * EFFORT):
        text = mutated(chance.choice(tables), chance, pieces).decode(errors="replace")
        with faults.trying(text), suppress(InputError):
            totals.add(read_printed(text).table.total)
    faults.check()
    assert min(totals) >= 0
    # Damage to a label alone leaves 30 + 5 + 10 + 95, or 3 + 5 + 1 + 9.
    assert {140, 18} <= totals
