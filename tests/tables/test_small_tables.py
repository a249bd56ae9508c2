from decimal import Decimal

import pytest

from fourfold.inputs.errors import InputError
from fourfold.inputs.upload import Upload
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.small_tables import WithSmallTable


class Studies(WithSmallTable):
    most_rows = 5
    columns = (
        ColumnSpec("study", "Study", "name", required=False),
        ColumnSpec("tp", "True positives", "count"),
        ColumnSpec("fp", "False positives", "count"),
        ColumnSpec("fn", "False negatives", "count", synonyms=("missed",)),
    )


class Cutoffs(WithSmallTable):
    columns = (
        ColumnSpec("cutoff", "Cut-off", "number"),
        ColumnSpec("sensitivity_pct", "Sensitivity", "percentage"),
    )


def values(inputs):
    return [list(row.values.values()) for row in inputs.rows()]


def codes(inputs):
    return [note.code for note in inputs.table_notes()]


@pytest.mark.parametrize(
    ("data", "name", "notes"),
    [
        ("study,tp,fp,fn\nA,1200,2,3", "A", []),
        ("Missed;True Positives (n);Study;FP\n3;1 200;A;2", "A", []),
        ('tp,fn,fp\n"1,200",3,2', None, []),
        ("Author,tp,fp,fn,year\nA,1200,2,3,2001", "A", ["column_assumed", "columns_unused"]),
        ("A\t1200\t2\t3", "A", ["no_header", "column_order"]),
        ("1200 2 3", None, ["no_header", "column_order"]),
        ("study,tp,fp,fn\nA,1200,2,3\nTotal,1200,2,3", "A", ["summary_skipped"]),
        ([{"fn": 3, "fp": 2.0, "tp": "1200", "study": "A"}], "A", []),
    ],
)
def test_columns_are_matched_by_header_or_taken_in_order(data, name, notes):
    inputs = Studies(data=data)

    assert values(inputs) == [[name, 1200, 2, 3]]
    assert codes(inputs) == notes


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (None, "enter the rows, or choose a file"),
        ("tp,fp,fn\n1,2,3\n1,x,3", "Row 3, column “fp”: “x” is not a number"),
        ("tp,fp,fn\n1,2,", "Row 2, column “fn”: enter a value"),
        ("tp,fp,fn\n1.000,2,3", "could mean 1000 or 1"),
        ("tp,fp,fn\n1.5,2,3", "not a whole number"),
        ("tp,fp,fn\n10%,2,3", "is a percentage"),
        ("tp,fp,fn" + "\n1,2,3" * 6, "over the limit of 5"),
    ],
)
def test_a_refusal_names_the_row_or_cause(data, message):
    with pytest.raises(InputError) as caught:
        Studies(data=data).rows()

    assert message in str(caught.value)
    assert caught.value.problems[0].field == "data"


def test_the_decimal_mark_is_the_columns():
    inputs = Cutoffs(data="Cut-off;Sensitivity (%)\n1,250;98,0\n2,5;90 %")

    assert values(inputs) == [[1.25, Decimal("98.0")], [2.5, 90]]


def test_a_half_typed_grid_keeps_every_cell():
    inputs = Studies(data="study\ttp\tfp\tfn\nA\tx\ty\t\n\t\t\t\nA very long study name\t\t\t\n")

    assert inputs.grid() == [["A", "x", "y", ""], ["A very long study name", "", "", ""]]


@pytest.mark.parametrize(
    ("model", "text"),
    [
        (Cutoffs, "Title\ncutoff;sensitivity\n1,125;98,0\n250;90\n0,5;1"),
        (Studies, 'study,tp,fp,fn\n"a; b, ""c""",1,2,3\n,4,5,6\n2001,0,0,0\nstudy,1,1,1'),
        (Studies, "study\ttp\tfp\tfn\na;b|c\t1\t2\t3"),
    ],
)
def test_the_understood_table_reads_back_the_same(model, text):
    inputs = model(file=Upload("table.csv", text.encode()))
    understood = inputs.understood()
    again = model(data=understood.link_fields()["data"][0])

    assert understood.file is None
    assert values(again) == values(inputs)
    assert codes(again) == codes(understood) == []
    assert again.understood().data == understood.data


def test_a_file_wins_over_typed_rows_and_says_so():
    inputs = Studies(file=Upload("a.csv", b"tp,fp,fn\n1,2,3"), data="tp,fp,fn\n4,5,6")

    assert values(inputs) == [[None, 1, 2, 3]]
    assert codes(inputs) == ["file_over_data"]


@pytest.mark.parametrize(
    ("foot", "kept", "notes"),
    [
        ('Total,"1,205",7,9,', [], ["summary_skipped"]),
        ("Total,1205,7,9,4003", [], ["summary_skipped"]),
        ("Total,1205,,9,\nSource: a trial,,,,", [], ["summary_skipped", "footnote_skipped"]),
        ("Mean,602.5,3.5,4.5,\nTotal,1205,7,9,", [], ["summary_skipped"]),
        ("total,1205,7,8,2003", [["total", 1205, 7, 8]], ["total_kept"]),
        (
            "total,1,1,1,2003\nGrand total,1206,8,10,",
            [["total", 1, 1, 1]],
            ["summary_skipped", "total_kept"],
        ),
    ],
)
def test_a_total_is_dropped_only_when_its_counts_are_the_sums(foot, kept, notes):
    inputs = Studies(data=f"study,tp,fp,fn,year\nA,1200,2,3,2001\nB,5,5,6,2002\n{foot}")

    assert values(inputs) == [["A", 1200, 2, 3], ["B", 5, 5, 6], *kept]
    assert codes(inputs) == [*notes, "columns_unused"]
    assert values(inputs.understood()) == values(inputs)


def test_a_stored_number_is_never_taken_to_group_thousands(post):
    def first(cutoff):
        rows = [[cutoff, 90, 50], ["2000,5", 70, 80]]
        names = ["cutoff", "sensitivity_pct", "specificity_pct"]
        result = post("cutoffs", data=[dict(zip(names, row, strict=True)) for row in rows])
        return result["cutoffs"][0]["cutoff"]

    assert (first(1.125), first("1.125%"), first("1.125")) == (1.125, 1.125, 1125)
