"""One 2×2 table as journals and programs print it. The right values are read off by hand."""

import pytest

from fourfold.inputs.errors import InputError
from fourfold.stats.table import Table
from fourfold.tables.printed.reading import read_printed

TABLE = Table(tp=36, fp=14, fn=4, tn=96)
COUNTS = {"tp": 36, "fp": 14, "fn": 4, "tn": 96}
TRANSPOSED = {"tp": 36, "fp": 4, "fn": 14, "tn": 96}
UNSURE = "\tMethod B +\tMethod B -\nMethod A +\t36\t14\nMethod A -\t4\t96"
STATA = """\
           |       outcome
    screen |         0          1 |     Total
-----------+----------------------+----------
         0 |        96          4 |       100
         1 |        14         36 |        50
-----------+----------------------+----------
     Total |       110         40 |       150
"""
CARET = """\
Confusion Matrix and Statistics

          Reference
Prediction neg pos
       neg  96   4
       pos  14  36

               Accuracy : 0.88
"""
SPSS = (
    "Scan * Histology Crosstabulation\nCount\n\t\tHistology\t\tTotal\n\t\tBenign\tMalignant\t\n"
    "Scan\tNegative\t96\t4\t100\n\tPositive\t14\t36\t50\nTotal\t\t110\t40\t150"
)


@pytest.mark.parametrize(
    "text",
    [
        "Rebound\tAppendicitis\tNo appendicitis\nPresent\t36\t14\nAbsent\t4\t96\n",
        "\tPCR result\t\nAntigen\tDetected\tNot detected\nPositive\t36\t14\nNegative\t4\t96\n",
        "\tUltrasound +\tUltrasound -\nThrombosis\t36\t4\nNo thrombosis\t14\t96\n",
        "          biopsy\nscan       negative positive\n  negative  96  4\n  positive  14  36\n",
        "disease   0   1\ntest           \n0        96   4\n1        14  36",
        (
            "Count of id\tColumn Labels\t\t\nRow Labels\tNeg\tPos\tGrand Total\n"
            "Healthy\t96\t14\t110\nIll\t4\t36\t40\nGrand Total\t100\t50\t150\n"
        ),
        "\tDisease +\tDisease -\nTest +\t36\t14*\nTest -\t4\t96\n* Two were later diagnosed.\n",
        "\tStroke n\tNo stroke n\nTest +\t36 (90.0)\t14 (12.7)\nTest -\t4 (10.0)\t96 (87.3)",
        "TP = 36\tFP = 14\nFN = 4\tTN = 96",
        "Total,No disease,Disease,Test\n50,14,36,Positive\n100,96,4,Negative",
        "Test,Disease,No disease,Remarks\nPositive,36,14,checked\nNegative,4,96,checked",
        STATA,
        CARET,
        SPSS,
    ],
)
def test_it_is_read_without_doubt(text):
    printed = read_printed(text)

    assert (printed.table, printed.assumed) == (TABLE, ())


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Test +\t36\t\t36\nTest -\t4\t96\t100", "“Test \\+”.*“No disease”.* is empty"),
        ("Test +\t36\t14\t50\nTest -\t4\t9b\t100", "“9b”"),
        ("Test +\t36\t14\t51\nTest -\t4\t96\t100", r"36 \+ 14 is not 51"),
    ],
)
def test_a_total_is_a_check_and_never_a_repair(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_printed(f"\tDisease\tNo disease\tTotal\n{rows}")


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        ("\tCulture +\tCulture -", ("Real-time PCR +", "Real-time PCR -")),
        ("\tDisease\tNo disease", ("QuantiFERON Gold +", "QuantiFERON Gold -")),
        ("\tFracture\tNo fracture", ("Criterion met", "Criterion not met")),
        ("\tRapid progression\tNo rapid progression", ("Marker positive", "Marker negative")),
        ("\tExcision +\tExcision -", ("Core biopsy +", "Core biopsy -")),
        ("\tParaffin +\tParaffin -", ("Touch imprint malignant", "Touch imprint benign")),
        ("\tDSA +\tDSA -", ("CT angiography +", "CT angiography -")),
        ("Screening results\nTest\tDisease\tNo disease", ("Positive", "Negative")),
        ("Final results\n\tDisease\tNo disease", ("Test +", "Test -")),
        ("\tPatients\tHealthy subjects", ("Positive", "Negative")),
        ("\tUnstable\tStable", ("Test +", "Test -")),
        ("\tTriple negative\tNot triple negative", ("Test +", "Test -")),
        ("\tClear cell carcinoma\tOther", ("Test +", "Test -")),
    ],
)
def test_a_word_with_another_sense_does_not_turn_the_table(columns, rows):
    assert read_printed(f"{columns}\n{rows[0]}\t36\t14\n{rows[1]}\t4\t96").table == TABLE


def test_percentages_before_their_counts_are_told_by_their_sums():
    text = "\tDisease\tNo disease\nPositive\t90 (36)\t13 (14)\nNegative\t10 (4)\t87 (96)"

    assert read_printed(text).table == TABLE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\tn\tSepsis\nPositive\t50\t36\nNegative\t100\t4", "“n” seems to count everyone"),
        ("\tNo. tested\tNo. positive\nCases\t40\t36\nControls\t110\t14", "count everyone"),
        ("\tIll (%)\tWell (%)\nTest +\t90\t13\nTest -\t10\t87", "holds percentages"),
        ("\tIll\tWell\nTest + (%)\t90\t13\nTest - (%)\t10\t87", "holds percentages"),
        ("\tNo. of cases\tBenign\nPositive\t50\t14\nNegative\t100\t96", "count everyone"),
        ("a,b,2000000000\na,c,1\nd,b,2\nd,c,3", "over the limit"),
    ],
)
def test_what_is_no_count_of_one_cell_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_printed(text)


def test_the_doubt_outlasts_a_corrected_count_and_a_table_of_many(post):
    def codes(**fields):
        return [note["code"] for note in post("calculate", printed=UNSURE, **fields)["notes"]]

    assert "layout_assumed" in codes(**COUNTS | {"tn": 97})
    assert "layout_assumed" not in codes(**COUNTS | {"tn": 97, "tp": 37})
    assert "layout_assumed" in codes(data=[COUNTS])


@pytest.mark.parametrize(
    "text",
    [
        "Index test Histology\nPositive Negative\nDetected 36 14\nNot detected 4 96",
        "\tHbA1c ≥6.5\tHbA1c <6.5\nReported diabetes\t36\t14\nNo reported diabetes\t4\t96",
        "\tComposite +\tComposite -\nCulture +\t36\t14\nCulture -\t4\t96",
        "\tClinical diagnosis +\tClinical diagnosis -\nPCR +\t36\t14\nPCR -\t4\t96",
    ],
)
def test_sides_that_could_each_be_the_reference_leave_doubt(text):
    assert read_printed(text).assumed == ("reference_in",)


def test_a_doubt_is_said_and_the_user_can_settle_it(post):
    def read(**choice):
        result = post("calculate", data=UNSURE, **choice)
        counts = {name: result["table"][name] for name in COUNTS}
        return counts, "layout_assumed" in [note["code"] for note in result["notes"]]

    assert read() == (COUNTS, True)
    assert read(reference_in="columns") == (COUNTS, False)
    assert read(reference_in="rows") == (TRANSPOSED, False)


def test_a_files_counts_and_its_doubt_reach_the_next_page(client):
    page = client.post("/calculate", files={"file": ("table.tsv", UNSURE.encode())}).text

    (link,) = [each for each in page.split('href="') if each.startswith("/post-test?")]
    address = link.partition('"')[0].replace("&amp;", "&")

    assert "tp=36&fp=14&fn=4&tn=96" in address
    assert "Assumed" in client.get(f"{address}&pretest_pct=20").text
