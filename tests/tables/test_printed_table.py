import pytest

from fourfold.inputs.errors import InputError
from fourfold.stats.table import Table
from fourfold.tables.printed.reading import read_printed

TABLE = Table(tp=30, fp=5, fn=10, tn=95)


@pytest.mark.parametrize(
    "text",
    [
        "\tDisease\tNo disease\nTest +\t30\t5\nTest −\t10\t95",
        "\tTest positive\tTest negative\r\nDiseased\t30\t10\r\nHealthy\t5\t95\r\n",
        "\tDisease absent\tDisease present\nNegative\t95\t10\nPositive\t5\t30",
        ",Predicted no,Predicted yes\nActual no,95,5\nActual yes,10,30",
        "Result;Cases;Controls;Total\nPositive;30;5;35\nNegative;10;95;105\nTotal;40;100;140",
        "\tReference\nIndex test\tPos\tNeg\nPos\t30 (75%)\t5 (5%)\nNeg\t10 (25%)\t95 (95%)",
        "\tIndex test\nReference\tPositive\tNegative\nPositive\t30\t10\nNegative\t5\t95",
        "Test\tPositive\tNegative\nDisease +\t30\t10\nDisease -\t5\t95",
        "Test+ Test-\nPresent 30 10\nAbsent 5 95",
        "| | D+ | D- |\n|---|---|---|\n| T+ | 30 | 5 |\n| T- | 10 | 95 |",
        "TP 30, FP 5, FN 10, TN 95",
        "TP\tFN\tFP\tTN\n30\t10\t5\t95",
        "True positives: 30\nTrue negatives: 95\nFalse negatives: 10\nFalse positives: 5",
        "30 (TP)\t5 (FP)\n10 (FN)\t95 (TN)",
    ],
)
def test_labels_place_every_count(text):
    pasted = read_printed(text)

    assert pasted.table == TABLE
    assert not pasted.assumed


def test_the_condition_in_rows_is_turned_round():
    pasted = read_printed("Present 30 10\nAbsent 5 95")

    assert pasted.table == TABLE
    assert pasted.assumed == ("reference_in", "positive_column")


@pytest.mark.parametrize(
    "text", ["30\t5\n10\t95", "30 5\n10 95", "30,5\n10,95", "30 5 35\n10 95 105"]
)
def test_a_bare_table_says_what_was_assumed(text):
    pasted = read_printed(text)

    assert pasted.table == TABLE
    assert pasted.assumed == ("reference_in", "positive_row", "positive_column")


@pytest.mark.parametrize("text", ["40\t995\n10\t8,955", "40 995\n10 8,955", "40\t995\n10\t8 955"])
def test_thousands_marks_do_not_split_a_count(text):
    assert read_printed(text).table == Table(tp=40, fp=995, fn=10, tn=8955)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("30\t5\t10\t95", "any order"),
        ("40\t5\t5\n10\t10\t80", r"40 \+ 5 is not 5"),
        ("30\t5\n10", "“10” ends in 1 count"),
        ("30\t-5\n10\t95", "negative"),
        ("30\t5.5\n10\t95", "not a whole number"),
        ("30\t1.000\n10\t95", "could mean"),
        ("Positive\t30\t5\nIndeterminate\t10\t95\nNegative\t40\t100", "total"),
        ("", "two rows of two"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_printed(text)
