"""SPSS and Stata files. The expected values are the ones that `statfiles.py` wrote."""

import json
import math
import os
import struct
import sys
from datetime import date
from functools import partial

import numpy as np
import pytest

from fourfold.datasets import limits
from fourfold.inputs.errors import InputError
from fourfold.tables.read import read_table
from hardening.asking import as_csv, ask
from statfiles import Var, dta, old_dta, sav, zsav

pytestmark = pytest.mark.slow

each_program = pytest.mark.parametrize("write", [sav, dta])
DIAGNOSES = {0: "Benign", 1: "Cancer"}
PATIENTS = [
    Var("id", ["Zoë", "a longer name", "c", "Total"]),
    Var("truth", [1, 0, None, 0], "Final diagnosis", DIAGNOSES, stored_as="byte"),
    Var("psa", [1.125, 250, None, -0.5], "PSA (µg/L)"),
]


def said(dataset):
    return {note.code: note.message for note in dataset.notes}


def cells(dataset):
    return [column.understood(dataset.row_count) for column in dataset.columns]


def values(column):
    return [None if math.isnan(each) else each for each in column.numbers(field="x").values]


@pytest.mark.parametrize(
    "write",
    [
        sav,
        zsav,
        partial(sav, packing=0),
        partial(sav, order=">"),
        partial(sav, rows=-1),
        partial(sav, encoding="cp1252"),
        dta,
        partial(dta, release=117),
        old_dta,
    ],
)
def test_every_case_is_a_row_numbered_from_1(write):
    dataset = read_table(write(PATIENTS))

    assert dataset.names == ["id", "truth", "psa"]
    assert [each.description for each in dataset.columns] == ["", "Final diagnosis", "PSA (µg/L)"]
    assert cells(dataset)[:2] == [PATIENTS[0].values, ["Cancer", "Benign", "", "Benign"]]
    assert values(dataset.columns[2]) == [1.125, 250, None, -0.5]
    assert dataset.row_numbers.tolist() == [1, 2, 3, 4]


@each_program
def test_the_table_reads_back_from_text(write):
    table = [Var("id", [1, 2, None, 4]), *PATIENTS[1:], Var("t", [4.1] * 4, stored_as="float")]
    dataset = read_table(write(table))
    again = read_table(dataset.as_text())

    assert (again.names, cells(again)) == (dataset.names, cells(dataset))
    assert values(again.columns[2]) == [1.125, 250, None, -0.5]


def test_a_column_is_found_by_its_name_and_then_by_a_label_that_is_its_alone():
    labels = {"a": "b", "b": "Marker", "c": "Twice", "d": "Twice", "A": ""}
    dataset = read_table(dta([Var(name, [1, 2], label) for name, label in labels.items()]))

    found = [dataset.column(name, field="x").name for name in ("b", "marker", "A", "a")]
    assert found == ["b", "b", "A", "a"]
    for name in ("Twice", ""):
        with pytest.raises(InputError, match="no column"):
            dataset.column(name, field="x")


@each_program
def test_a_label_is_found_by_its_code_and_ordered_by_it(write):
    grades = {-1: "low", 2: "3", 3: "high", 10: "top", 11: "absent"}
    dataset = read_table(write([Var("grade", [10, 3, -1, 2], labels=grades), Var("x", [1] * 4)]))
    grade, plain = dataset.columns
    labels = grade.labels(field="x")

    assert (grade.stated_order, plain.stated_order) == (["low", "3", "high", "top"], None)
    assert [labels.names[labels.find(text)] for text in ("-1", "10.0", "3")] == ["low", "top", "3"]
    assert labels.find("11") is None


def test_a_code_or_a_label_can_be_declared_missing():
    dataset = read_table(
        sav(
            [
                Var("grade", [1, 2, 9, 0], "Grade", {0: "a", 1: "b", 2: "c", 9: "Unknown"}),
                Var("psa", [1.5, 2.5, 999, 4], labels={999: "Refused"}),
            ]
        )
    )
    assert dataset.columns[0].stated_order is None

    dataset.declare_missing(["Grade = 9", "refused", "0"])

    assert cells(dataset) == [["b", "c", "", "a"], ["1.5", "2.5", "", "4"]]
    assert dataset.columns[0].stated_order == ["a", "b", "c"]


def test_spss_user_missing_values_are_missing_and_counted():
    dataset = read_table(
        sav(
            [
                Var("a", [1, 99, 99, 98], labels={99: "Refused"}, missing=[98, 99, 7]),
                Var("b", [-9, -1, 0, 999], missing=[(-math.inf, -1), 999]),
                Var("c", [900, 899.5, 1e6, None], missing=[(900, math.inf)]),
                Var("d", ["pos", "XX", "neg", "é"], missing=["XX", "é"]),
            ]
        )
    )

    assert cells(dataset) == [
        ["1", "", "", ""],
        ["", "", "0", ""],
        ["", "899.5", "", ""],
        ["pos", "", "neg", ""],
    ]
    assert said(dataset) == {
        "user_missing": "The file declares these values missing: 98 and 99 in “a” (3 cells); "
        "-1 or less and 999 in “b” (3 cells); 900 or more in “c” (2 cells); "
        "XX and é in “d” (2 cells)."
    }


@pytest.mark.parametrize("write", [dta, old_dta])
def test_statas_lettered_missing_values_are_missing_in_every_type(write):
    kinds = ["byte", "int", "long", "float", "double"]
    labels = {".a": "Refused"}
    dataset = read_table(
        write([Var(kind, [7, ".a", ".z", None], labels=labels, stored_as=kind) for kind in kinds])
    )

    assert cells(dataset) == [["7", "", "", ""]] * 5
    assert ".a and .z in “double” (2 cells)" in said(dataset)["user_missing"]


def test_notes_name_a_few_columns_and_the_others_speak_when_used():
    dataset = read_table(sav([Var(f"v{n}", [1.5, 99], missing=[99]) for n in range(300)]))

    (note,) = dataset.notes
    assert note.message.endswith("“v4” (1 cell); and likewise in 295 more columns.")
    assert dataset.columns[0].numbers(field="x").notes == []
    assert "99 in “v200” (1 cell)" in dataset.columns[200].numbers(field="x").notes[0].message


def test_32_bit_numbers_are_the_decimals_that_were_typed():
    typed = [0.1, 4.1, 1e-7, 123456.7, 123456792]
    widened = [float(np.float32(each)) for each in typed]
    exact = [0.5, 2**-10, 63 / 512, 1 + 2**-11, 3]
    dataset = read_table(
        dta([Var("a", typed, stored_as="float"), Var("b", widened), Var("c", exact)])
    )

    assert [values(column) for column in dataset.columns] == [typed, typed, exact]
    assert said(dataset)["single_precision"].endswith(": “b”.")


def test_spss_dates_and_times_are_no_numbers():
    day = (date(2024, 4, 1) - date(1582, 10, 14)).days * 86400
    dates = ["DATE", "ADATE", "EDATE", "JDATE", "SDATE", "MOYR", "QYR", "WKYR"]
    expected = {
        **dict.fromkeys(dates, (day, "2024-04-01")),
        **dict.fromkeys(["DATETIME", "YMDHMS"], (day + 3661, "2024-04-01 01:01:01")),
        **dict.fromkeys(["TIME", "DTIME", "MTIME"], (3661, "1:01:01")),
    }
    dataset = read_table(
        sav([Var(name, [value, 1e300], shown_as=name) for name, (value, _) in expected.items()])
    )

    assert dataset.preview(1) == [[text for _, text in expected.values()]]
    for column in dataset.columns:
        with pytest.raises(InputError, match=r"Row 1, .* is a date or a time"):
            column.numbers(field="x")


def test_stata_dates_are_no_numbers_but_a_year_is():
    expected = {
        "%td": (366, "1961-01-01"),
        "%-tdDD/NN/CCYY": (-1, "1959-12-31"),
        "%d": (31, "1960-02-01"),
        "%tc": (86_401_000, "1960-01-02 00:00:01"),
        "%tw": (53, "1961-01-08"),
        "%tm": (-1, "1959-12-01"),
        "%tq": (5, "1961-04-01"),
        "%th": (3, "1961-07-01"),
        "%ty": (2015, "2015"),
    }
    shown = enumerate(expected.items())
    content = dta([Var(f"v{n}", [value], shown_as=name) for n, (name, (value, _)) in shown])

    assert read_table(content).preview(1) == [[text for _, text in expected.values()]]


def test_a_number_shown_as_a_percentage_is_one():
    (column,) = read_table(sav([Var("risk", [0.5, 1.125], shown_as="PCT")])).columns

    assert (values(column), column.numbers(field="x").in_percent) == ([0.5, 1.125], True)


@pytest.mark.parametrize(
    ("write", "word", "is_assumed"),
    [
        (old_dta, "€ café", True),
        (partial(dta, release=117, encoding="utf-8"), "Жук café", False),
        (partial(dta, encoding="cp1252"), "Größe", True),
        (partial(dta, encoding="cp1252"), "café", True),
        (partial(sav, encoding="cp1252", stated=False), "€ café", True),
        (partial(sav, encoding="cp1251"), "Жук", False),
    ],
)
def test_letters_are_read_in_the_files_encoding(write, word, is_assumed):
    dataset = read_table(write([Var("a", [word], word), Var("b", [1], labels={1: word})]))

    assert (dataset.preview(1), dataset.columns[0].description) == ([[word, word]], word)
    assert ("encoding_assumed" in said(dataset)) == is_assumed
    assert read_table(write([Var("b", [1], labels={1: word})])).preview(1) == [[word]]


def weighted(weights):
    table = [
        Var("note", ["over eight bytes"] * 4, "A label", missing=["x"]),
        Var("truth", [1, 1, 0, 0], missing=[(5, 6), 9]),
        Var("count", weights),
        Var("test", [1, 0, 1, 0]),
    ]
    return sav(table, weight="count")


def test_a_case_counts_as_often_as_its_weight_says():
    dataset = read_table(weighted([3, None, 0, 2]))

    assert dataset.names == ["note", "truth", "test"]
    assert dataset.row_numbers.tolist() == [1, 1, 1, 4, 4]
    assert "“count”, so its 4 rows count as 5 people" in said(dataset)["weights_applied"]
    assert read_table(weighted([1, 1, 1, 1])).notes == []


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([1, 0.8, 1, 1], "“0.8” in row 2 is not a count"),
        ([0, 0, None, -1], "no data"),
        ([1, 1e12, 1, 1], "2,000,000 rows"),
    ],
)
def test_weights_that_are_no_counts_are_refused(weights, cause):
    with pytest.raises(InputError, match=cause):
        read_table(weighted(weights))


def test_a_filter_is_not_ignored_silently():
    labels = {0: "Not Selected", 1: "Selected"}
    dataset = read_table(sav([*PATIENTS, Var("filter_$", [1, 0, None, 1], labels=labels)]))

    assert dataset.row_count == 4
    assert "selects 2 of the 4 rows, but all were read" in said(dataset)["filter_ignored"]


def as_both(write, rows, labels):
    """The file, and the same table as CSV."""
    names, *body = rows
    columns = zip(names, zip(*body, strict=True), strict=True)
    variables = [Var(name, list(column), labels=labels.get(name, {})) for name, column in columns]
    shown = [[labels.get(n, {}).get(v, v) for n, v in zip(names, row, strict=True)] for row in body]
    return write(variables), as_csv([names, *shown]).encode()


MARKERS = [["truth", "psa", "age"], *([n % 2, n * 7 % 11 + n % 2 * 2.5, 50 + n] for n in range(40))]
STUDIES = [["study", "tp", "fp", "fn", "tn"], *([f"S{n}", 20 + n, 9 - n, 4, 80] for n in range(6))]
LEVELS = [["level", "cases", "controls"], [1, 4, 110], [2, 20, 30], [3, 56, 8]]


@each_program
@pytest.mark.parametrize(
    ("name", "rows", "fields"),
    [
        ("roc", MARKERS, {"resamples": "0"}),
        ("model", MARKERS, {"predictor": ["psa", "age"]}),
        ("calculate", STUDIES, {}),
        ("calculate", [["test", "ill", "well"], ["positive", 30, 5], ["negative", 10, 95]], {}),
        ("meta", STUDIES, {}),
        ("levels", LEVELS, {}),
    ],
)
def test_a_calculator_answers_as_it_does_for_the_same_csv(write, name, rows, fields):
    labels = {"truth": DIAGNOSES, "level": {1: "low", 2: "middle", 3: "high"}}
    answers = [
        ask(name, "json", files={"file": content}, data=fields)
        for content in as_both(write, rows, labels)
    ]

    assert [answer.status_code for answer in answers] == [200, 200]
    ours, plain = (json.loads(answer.body) for answer in answers)
    ours["notes"] = [note for note in ours["notes"] if note["code"] != "value_labels_used"]
    assert ours == plain


def test_a_table_of_studies_says_that_it_ignores_weights():
    content, _ = as_both(partial(sav, weight="tn"), STUDIES, {})
    answer = json.loads(ask("calculate", "json", files={"file": content}).body)

    assert "weights_ignored" in [note["code"] for note in answer["notes"]]


def test_reading_needs_no_data_frames(tmp_path, monkeypatch):
    for name in ("pandas", "polars"):
        (tmp_path / f"{name}.py").write_text("import os; os._exit(1)")
    monkeypatch.setattr(sys, "path", [os.fspath(tmp_path), *sys.path])

    assert [read_table(write(PATIENTS)).row_count for write in (sav, dta)] == [4, 4]


@pytest.mark.parametrize("write", [sav, zsav, dta, old_dta])
@pytest.mark.parametrize("kept", [12, 300, -20, -3])
def test_a_file_that_is_cut_short_is_refused(write, kept):
    with pytest.raises(InputError, match="cut short"):
        read_table(write(PATIENTS)[:kept])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\x1c" + bytes(7) + b"ENCRYPTEDSAV\x15" + bytes(200), "has a password"),
        (b"ASCII SPSS PORT FILE".ljust(466) + b"SPSSPORTA8/2024", "portable file.* sav or dta"),
        (bytes(12) + struct.pack(">I", 0xC2EA8160) + bytes(200), "a SAS file.* sav or dta"),
        (b"HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!", "a SAS transport file"),
        (dta(PATIENTS, release=199), "format that cannot be read"),
        (sav([Var("a", [])]), "no rows"),
        (dta([Var("a", [])]), "no rows"),
        # The rows are not there, so only the stated count can have been read.
        (sav(PATIENTS, rows=2_000_001), "2,000,000 rows"),
        (sav([Var(f"v{n}", [1]) for n in range(40)], rows=2_000_000), "64,000,000 cells"),
        (sav([Var(f"v{n}", [1]) for n in range(2001)]), "2,000 columns"),
        (dta([Var(f"v{n}", [1]) for n in range(2001)]), "2,000 columns"),
    ],
    ids=lambda each: each if isinstance(each, str) else each[:4].hex(),
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(content)


def test_a_file_without_a_count_of_its_cases_says_how_many_were_read():
    assert said(read_table(sav(PATIENTS, rows=-1)))["cases_unstated"].endswith(": 4.")


def test_a_slow_file_is_stopped(monkeypatch):
    monkeypatch.setattr(limits, "READER_SECONDS", 0)

    with pytest.raises(InputError, match="SPSS file takes over"):
        read_table(sav(PATIENTS))


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the memory limit.")
def test_a_file_that_exhausts_its_reader_leaves_this_process_alive(monkeypatch):
    monkeypatch.setattr(limits, "READER_MEMORY", 256 * 2**20)
    variables = [Var(f"v{n}", [1]) for n in range(8)]
    # Each byte is a cell.
    content = sav(variables, rows=1_500_000) + bytes([101]) * 8 * 1_499_999

    with pytest.raises(InputError, match="256 MiB of memory"):
        read_table(content)
