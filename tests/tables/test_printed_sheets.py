"""Studies, cut-offs and levels as they are printed. The right values are read off by hand."""

import pytest

from fourfold.inputs.errors import InputError
from printing.verdict import read

A, B = [28, 6, 7, 59], [45, 11, 5, 89]
REVMAN = (
    "Study TP FP FN TN Sensitivity (95% CI) Specificity (95% CI) Sensitivity (95% CI)\n"
    "Alder 2011 28 6 7 59 0.80 [0.63, 0.92] 0.91 [0.81, 0.97]\n"
    "van Birch 2016a 45 11 5 89 0.90 [0.78, 0.97] 0.89 [0.81, 0.94]\n"
    "0 0.2 0.4 0.6 0.8 1"
)
STATA_LIST = """\
     +--------------------------------+
     |      study   tp   fp   fn   tn |
     |--------------------------------|
  1. | Alder 2011   28    6    7   59 |
  2. | Birch 2016   45   11    5   89 |
     +--------------------------------+"""
ROCTAB = """\
                                           Correctly
Cutpoint      Sensitivity   Specificity   classified          LR+          LR-
------------------------------------------------------------------------------
( >= 5 )           95.00%        40.00%       60.00%       1.5833       0.1250
( >= 10 )          85.00%        75.00%       78.64%       3.4000       0.2000
------------------------------------------------------------------------------

           Obs       area     Std. err.
           110     0.8400       0.0307"""


def warnings(notes):
    return {note.code: note.message for note in notes if note.level == "warning"}


def names(post, data):
    return [each["study"] for each in post("meta", data=data)["studies"]]


@pytest.mark.parametrize(
    "data",
    [
        "Study TP FP FN TN Sensitivity\nA 28 6 7 59 80 (63-92)\nB 45 11 5 89 90 (78-97)\n",
        "Study TP FP FN TN\nA et al 2011 28 6 7 59\nB 2016 45 11 5 89\n",
        "Study TP FP FN TN\nStudy 1 28 6 7 59 *\nStudy 2 45 11 5 89\n",
        "Patients TP FP FN TN\nA (2011) 100 28 6 7 59\nB (2016) 150 45 11 5 89\n",
        "study,TP,with disease,TN,without disease\nA,28,35,59,65\nB,45,50,89,100\n",
        "Study\tTP\tFP\tCancer\tNo cancer\nA\t28\t6\t35\t65\nB\t45\t11\t50\t100",
        "Study\tSensitivity, n/N (%)\tSpecificity\nA\t28/35 (80)\t59/65\nB\t45/50 (90)\t89/100",
        "  TP FN FP  TN\n1 28  7  6  59\n2 45  5 11  89",
        "Étude;VP;FP;FN;VN\nA;28;6;7;59\nB;45;11;5;89",
        "Study, year TP FP FN TN\nA, 2007 28 6 7 59\nB, 2011 45 11 5 89",
        "Study TP/(TP+FN) TN/(TN+FP)\nA 2009 28/35 59/65\nB 2012 45/50 89/100",
        "Study,TP,FP,FN,TN\n-,-,-,-,-\nA,28,6,7,59\nB,45,11,5,89",
        REVMAN,
        STATA_LIST,
    ],
)
def test_studies_are_read_without_doubt(data):
    tables, notes = read("meta", data=data)

    assert (tables, warnings(notes)) == ([A, B], {})


@pytest.mark.parametrize(
    "data",
    [
        "Study Year Age TP FP FN TN Index test\nA 2001 54 28 6 7 59 CT\nB 2005 61 45 11 5 89 CT",
        "Study TP FP FN TN Reference standard\nA 28 6 7 59 Culture\nB 2005 45 11 5 89 PCR",
        "Study TP FP FN TN Country\nA 12 28 6 7 59 UK\nB 13 45 11 5 89 China",
        "Study Year Age TP FP FN TN\nA 2001 54 28 6 7 59\nB 2003 – 45 11 5 89",
        "Study,TP,FP,FN,TN\nA,80 (28),9 (6),20 (7),91 (59)\nB,90 (45),11 (11),10 (5),89 (89)",
        'Study TP FP FN TN Dose\nA 28 6 7 59 10 mg ""\nB 45 11 5 89 20',
        "A 2011 28 6 7 59 0.80 [0.63, 0.92]\nB 2016 45 11 5 89 0.90 [0.78, 0.97]",
        (
            "Study TP FP FN TN\nA 28 6 7 59\nSubtotal (95% CI) 28 6 7 59\nB 45 11 5 89\n"
            "Subtotal (95% CI) 45 11 5 89\nAll studies 73 17 12 148"
        ),
    ],
)
def test_further_columns_and_subtotals_move_no_count(data):
    assert read("meta", data=data)[0] == [A, B]


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("Study TP FP FN TN Mean age\nA 12 28 6 7 59 55\nB 13 45 11 5 89 61", "spacing_assumed"),
        ("Study Age TP FP FN TN\nA 2001 54 28 6 7 59\nB 2003 61 45 5 89", "spacing_assumed"),
        ("Study TP FP FN TN Cutoff\nA 2001 28 6 7 59 10\nB 45 5 89 10", "spacing_assumed"),
        ("Study TP FP FN TN\nA 1990 14 4 96\nB 2010 7 5 80", "spacing_assumed"),
        ("Study,TP,FP,Smokers,Non-smokers\nA,28,6,50,50", "groups_assumed"),
    ],
)
def test_a_reading_that_could_be_another_is_said_to_be_assumed(data, code):
    assert code in warnings(read("meta", data=data)[1])


@pytest.mark.parametrize(
    "data",
    [
        "Score\tTotal\tCancer\n0\t65\t5\n1\t85\t45",
        "Score\tPatients\tDied\n0\t65\t5\n1\t85\t45",
        "Score\tNodules\tMalignant\n0\t65\t5\n1\t85\t45",
        "Score\tEvents/total\n0\t5/65\n1\t45/85",
        "Score\tN\tNo stroke\n0\t65\t60\n1\t85\t40",
    ],
)
def test_a_total_beside_one_group_gives_the_other(data):
    assert read("levels", data=data)[0] == [[5, 60], [45, 40]]


def test_an_author_and_a_year_are_joined_by_a_space(post):
    rows = ",TP,FP,FN,TN\nAlder,2011,28,6,7,59\nBirch 2016,2016,45,11,5,89"

    assert names(post, f"Author,Year{rows}") == ["Alder 2011", "Birch 2016"]
    assert names(post, REVMAN) == ["Alder 2011", "van Birch 2016a"]
    assert names(post, f"study,year{rows}") == ["Alder", "Birch 2016"]


@pytest.mark.parametrize("cells", ["NR,NR,NR,NR", ",,,", "0,0,0,0", "–,–,–,–"])
def test_a_study_without_counts_is_left_out_and_named(cells):
    tables, notes = read("meta", data=f"study,TP,FP,FN,TN\nA,28,6,7,59\nC,{cells}\nB,45,11,5,89")

    assert tables == [A, B]
    assert "“C”" in warnings(notes)["study_skipped"]


@pytest.mark.parametrize(
    ("heading", "first", "second", "is_warned"),
    [
        ("test", "CT", "MRI", True),
        ("Arm", "CT", "MRI", True),
        ("Cut-off (ng/L)", "14", "26", True),
        ("Rule", "≥14", "≥26", True),
        ("Index test", "CT", "ct", False),
        ("Reference test", "CT", "MRI", False),
        ("Country", "Peru", "Chad", False),
    ],
)
def test_several_tests_are_warned_of_in_the_link_too(client, heading, first, second, is_warned):
    data = f"study,{heading},TP,FP,FN,TN\nA,{first},28,6,7,59\nB,{second},45,11,5,89"

    link = client.post("/meta", data={"data": data}, headers={"HX-Request": "true"})

    assert ("several_tests" in warnings(read("meta", data=data)[1])) == is_warned
    assert ("pooled as one" in client.get(link.headers["HX-Replace-Url"]).text) == is_warned


@pytest.mark.parametrize(
    ("heading", "printed", "given"),
    [("Sensitivity", "0.82", "80.0%"), ("Sp (%)", "89.4", "90.8%"), ("N", "101", "a total of 100")],
)
def test_counts_are_checked_against_what_is_printed_beside_them(heading, printed, given):
    notes = read("meta", data=f"Study\tTP\tFP\tFN\tTN\t{heading}\nA\t28\t6\t7\t59\t{printed}")[1]

    assert (
        f"“A” give {given}, but “{heading}” says “{printed}”" in warnings(notes)["printed_differs"]
    )


def test_a_number_that_could_end_a_name_is_said_to_be_assumed():
    notes = read("meta", data="Study TP FP FN TN\nAlder 28 6 7 59 100\nBirch 45 11 5 89 150")[1]

    assert "“Alder 28”" in warnings(notes)["spacing_assumed"]


@pytest.mark.parametrize(
    "data",
    [
        "Positive if Greater Than\tSensitivity\t1 - Specificity\n5\t.950\t.600\n10\t.850\t.250",
        (
            "Cut-off\tSensitivity (95% CI)\tSpecificity (95% CI)\n"
            "≥5 ng/mL\t95·0 (83–99)\t40·0 (31–50)\n≥10 ng/mL\t85·0 (70–94)\t75·0 (66–83)\n"
        ),
        "  threshold specificity sensitivity\n1 -Inf 0 1\n2 5 0.4 0.95\n3 10 0.75 0.85\n4 Inf 1 0",
        (
            "Score\tSensitivity\t\tSpecificity\t\n\t%\t95% CI\t%\t95% CI\n"
            "5 or more\t95\t83-99\t40\t31-50\n10+\t85\t70-94\t75\t66-83"
        ),
        "Cut-off,Sens n (%),Spec\nPSA > 5,38 (95),28/70\nPSA > 10*,34 (85),75% (66 to 83)",
        "Wall width Se Sp Odds\n5 mm 95 83 - 99 40 31 - 50 1.6\n10 mm 85 70 - 94 75 66 - 83 3.4",
        "Grenzwert;Sensitivität;1 - Spezifität\n5;,950;,600\n10;,850;,250",
        "PHQ-9 cutoff score,TP,Sens,Spec\n≥ 5,38,0.95,0.40\n≥ 10,34,0.85,0.75",
        "Cutoff Se Sp\n≥5 38/40 (95%) 28/70 (40%)\n≥10 34/40 (85) 60/80 (75)",
        "Cutoff Se 95% CI Sp 95% CI\n5 95 90 99 40 30 50\n10 85 70 90 75 60 80",
        "Cutoff Se Sp LR+ LR-\n5 95 40 1.6 0.1\n10 85 75 – 0.2",
        ROCTAB,
    ],
)
def test_cutoffs_are_read_without_doubt(data):
    rows, notes = read("cutoffs", data=data)

    assert (rows, warnings(notes)) == ([[5, 95, 40], [10, 85, 75]], {})


def test_fractions_are_read_with_a_note_unless_a_percentage_is_announced(post, refusal):
    result = post("cutoffs", data="cutoff,sensitivity,specificity\n5,0.95,0.4")

    assert result["inputs"]["data"].endswith("5,95,40")
    assert "fractions_assumed" in [note["code"] for note in result["notes"]]
    for headings in ("sensitivity_pct,specificity_pct", "Sensitivity (%),Specificity (%)"):
        assert "1% or less" in refusal("cutoffs", data=f"cutoff,{headings}\n5,0.95,0.4")["data"]
    assert read("cutoffs", data="cutoff,sens,spec\n5,95,0.4")[0] == [[5, 95, 0.4]]


@pytest.mark.parametrize(
    "data",
    [
        "Grade\tStroke, n (%)\tNo stroke, n (%)\nLow\t5 (10)\t60 (60)\nHigh\t45 (90)\t40 (40)",
        "Grade\tStroke\tNo stroke\nLow\t10 (5)\t60 (60)\nHigh\t90 (45)\t40 (40)",
        "Grade\tStroke\tNo stroke\nn\t%\tn\t%\nLow\t5\t10\t60\t60\nHigh\t45\t90\t40\t40",
        "Grade\tPatients\tControls\nLow\t5\t60\nHigh\t45\t40",
        "Grade\tStroke\tNo stroke\nLow\t8 (5)\t92 (60)\nHigh\t53 (45)\t47 (40)",
        "Grade\tDisease (−)\tDisease (+)\n1\t60\t5\n2\t40\t45",
        "Class\tBenign (n = 100)\tMalignant (n = 50)\nAll patients\t100\t50\n3\t60\t5\n4\t40\t45",
        "Ferritin Iron deficient Not iron deficient Total\n≥ 35 5 60 65\n< 35 45 40 85",
        "     disease\ngrade   0  1\n  low  60  5\n  high 40 45",
        "   |  Sepsis\nqSOFA | No Yes | Total\n---+------\n 0 | 60   5 |  65\n 1 | 40  45 |  85",
        "cancer   0   1  All\ngrade\n2       60   5   65\n3       40  45   85\nAll    100  50  150",
        "WBC Appendicitis No appendicitis LR\n<11 5 60 0.17\n≥11 45 40 2.25\nTotal 50 100",
        "\t\tDisease\t\tTotal\n\t\tAbsent\tPresent\t\nGrade\tLow\t60\t5\t65\n\tHigh\t40\t45\t85",
    ],
)
def test_levels_are_read_without_doubt(data):
    rows, notes = read("levels", data=data)

    assert rows == [[5, 60], [45, 40]]
    assert not {"groups_assumed", "printed_differs", "spacing_assumed"} & warnings(notes).keys()


@pytest.mark.parametrize(
    ("headings", "code"),
    [
        ("Benign\tNo. of cases", "groups_assumed"),
        ("High\tLow", "groups_assumed"),
        ("Stroke (n = 51)\tNo stroke (n = 100)", "printed_differs"),
        ("cases (%)\tcontrols (%)", "printed_differs"),
    ],
)
def test_doubtful_groups_are_warned_of(headings, code):
    assert code in warnings(read("levels", data=f"Grade\t{headings}\n1\t5\t60\n2\t45\t50")[1])


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        (
            "meta",
            "Study TP FP FN TN\nA 2011 28 6 59\nB 2016 45 11 5 89",
            "“2011” would be its “TP”",
        ),
        ("meta", "Study TP FP FN TN\nA 28 6 59\nB 45 11 5 89", r"Row 2 \(“A 28 6 59”\)"),
        ("meta", "Study TP FP FN TN\nA 2011 28 6 7 5g\nB 45 11 5 89", "Row 2, column “TN”: “5g”"),
        ("meta", "Study,TP,FP,FN,TN\nA,28,NR,7,59", "Row 2, column “FP”: “NR”"),
        ("meta", "Study,TP,Cases,TN,Controls\nA,28,25,59,65", "25 is fewer than the 28 in “TP”"),
        ("cutoffs", "Cutoff,Se,Sp\n5 ng/mL,95,40\n1 mg/L,85,75", "“1 mg/L” has another unit"),
        ("cutoffs", "Cutoff,Se,Sp\n5,95,40\n1O,85,75", "Row 3, column “Cutoff”: “1O”"),
        (
            "meta",
            "Study TP FP FN TN\nSite 1 28 6 7 59\nSite 2 45 5 89",
            "Row 3 seems to be a number",
        ),
        (
            "meta",
            "Study,TP,FP,FN,TN\nA,28,6,7,59\nStudy,TP,FN,FP,TN\nB,45,5,11,89",
            "Row 3, column",
        ),
        ("meta", "Study,TP,FP,FN,TN\nA,36/30,14/10,4/10,96/100", "“36/30”"),
        ("cutoffs", "Cutoff,Se,Sp\n1½,95,40\n2½,85,75", "“1½”"),
        ("cutoffs", "Cutoff,Se,Sp\n5 to 9,95,40", "“5 to 9”"),
        ("cutoffs", "Cutoff,Se,Sp\n5,40 (75.5),40", r"either number in “40 \(75.5\)”"),
    ],
)
def test_a_refusal_names_the_cell_and_the_cause(name, data, cause):
    with pytest.raises(InputError, match=cause):
        read(name, data=data)
