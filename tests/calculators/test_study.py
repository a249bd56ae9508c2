"""`study`, against rows counted one by one, and against R where a source is named."""

import csv
import io
import random
from collections import Counter

import docx
import openpyxl
import pytest
from pytest import approx

from fourfold.catalogue import CALCULATORS
from pages import result_page
from statfiles import Var, dta, sav

RULES = {
    "positive_when": ["crp >= 20", "scan = suspicious", "scan = certain", "grade >= mid"],
    "negative_when": ["crp < 10", "scan = normal"],
    "order": "low < mid < high",
}


def _rows():
    chance = random.Random(3)
    return [
        {
            "id": f"P{number}",
            "disease": chance.choice([["no", "yes"][ill]] * 12 + ["", "lost"]),
            "crp": chance.choice(
                ["", 10, 20, *(chance.randint(1, 24 + 30 * ill) for _ in "123456")]
            ),
            "scan": chance.choice(
                ["", "equivocal", "normal", "suspicious", *[["normal", "certain"][ill]] * 5]
            ),
            "grade": chance.choice(["low", "mid", "high", ["low", "high"][ill]]),
            "ward": ["9", "2", "5"][number % 3],
        }
        for number in range(300)
        for ill in [number % 5 < 2]
    ]


ROWS = _rows()
STUDY = {"data": ROWS, "truth": "disease", "exclude": "lost", **RULES}
SCAN = {"": "", "equivocal": "?", "normal": "-", "suspicious": "+", "certain": "+"}
READ = {
    "crp": lambda value: "" if value == "" else "+" if value >= 20 else "-" if value < 10 else "?",
    "scan": SCAN.get,
    "grade": lambda value: "-" if value == "low" else "+",
}


def tally(rows, *tests):
    return Counter((row["disease"], *(READ[test](row[test]) for test in tests)) for row in rows)


def table_of(rows, test):
    seen = tally(rows, test)
    cells = {"tp": ("yes", "+"), "fp": ("no", "+"), "fn": ("yes", "-"), "tn": ("no", "-")}
    return {name: seen[key] for name, key in cells.items()}


def codes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


def ends(measure):
    return [measure[key] for key in ("estimate", "lower", "upper")]


def as_text(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.fixture(scope="module")
def result(post):
    return post("study", **STUDY, group="ward")


def test_each_test_is_its_counted_table_as_calculate_gives_it(post, result):
    assert [test["name"] for test in result["tests"]] == ["crp", "scan", "grade"]
    for test in result["tests"]:
        seen, table = tally(ROWS, test["name"]), table_of(ROWS, test["name"])
        unclear = {
            "indeterminate_cases": seen["yes", "?"],
            "indeterminate_controls": seen["no", "?"],
        }
        alone = post("calculate", **table, **unclear)

        assert test["table"] == table
        assert test["measures"] == alone["measures"]
        assert test["indeterminate"] == alone["indeterminate"]
        assert test["missing"] == seen["yes", ""] + seen["no", ""]


def test_the_example_has_epir_s_limits(client):
    # epi.tests(matrix(c(67, 10, 16, 141), 2, byrow = TRUE), method = "wilson")
    test = client.post("/study.json", data=CALCULATORS["study"].example).json()["tests"][0]

    assert test["table"] == {"tp": 67, "fp": 10, "fn": 16, "tn": 141}
    assert ends(test["measures"]["sensitivity"]) == approx([0.80722892, 0.70956613, 0.87771097])
    assert ends(test["measures"]["specificity"]) == approx([0.93377483, 0.88239335, 0.96363330])


def test_the_flow_accounts_for_every_row(result):
    for test in result["tests"]:
        seen, flow = tally(ROWS, test["name"]), test["flow"]
        for branch, sign in {"positive": "+", "negative": "-", "indeterminate": "?"}.items():
            parts = {"no_reference": "", "excluded": "lost", "cases": "yes", "controls": "no"}
            counts = {part: seen[label, sign] for part, label in parts.items()}
            assert flow[branch] == {"total": sum(counts.values()), **counts}
        assert flow["not_tested"] == sum(row[test["name"]] == "" for row in ROWS)
        assert flow["eligible"] == flow["tested"] + flow["not_tested"] == len(ROWS)


def test_pairs_are_compared_where_both_are_clear_as_compare_does(post, result):
    cells = {"both": "++", "first_only": "+-", "second_only": "-+", "neither": "--"}
    pairs = [(each["first"]["name"], each["second"]["name"]) for each in result["comparisons"]]
    assert pairs == [("crp", "scan"), ("crp", "grade"), ("scan", "grade")]
    for names, found in zip(pairs, result["comparisons"], strict=True):
        seen = tally(ROWS, *names)
        counts = {
            f"{group}_{cell}": seen[label, *signs]
            for group, label in {"cases": "yes", "controls": "no"}.items()
            for cell, signs in cells.items()
        }
        alone = post("compare", **counts)

        assert found["n"] == sum(counts.values())
        for key in ("sensitivity", "specificity", "ppv", "npv", "first", "second"):
            assert alone[key].items() <= found[key].items()


def test_many_comparisons_are_said_and_adjusted_by_holm_s_steps(post, result):
    contrasts = [
        pair[key] for pair in result["comparisons"] for key in ("sensitivity", "specificity")
    ]
    highest = 0
    for rank, each in enumerate(sorted(contrasts, key=lambda each: each["exact_p_value"])):
        highest = max(highest, min(1, (6 - rank) * each["exact_p_value"]))
        assert each["adjusted_p_value"] == approx(highest)
    assert "many_comparisons" in codes(result)

    two = post("study", **STUDY | {"positive_when": RULES["positive_when"][:2]})
    assert two["comparisons"][0]["sensitivity"]["adjusted_p_value"] is None
    assert "many_comparisons" not in codes(two)


def test_subgroups_are_in_order_of_first_appearance(result):
    for test in result["tests"]:
        assert [(group["name"], group["table"]) for group in test["groups"]] == [
            (ward, table_of([row for row in ROWS if row["ward"] == ward], test["name"]))
            for ward in "925"
        ]


def _wards(*found):
    rows = [f"yes,{int(at < hits)},w{ward}" for ward, hits in enumerate(found) for at in range(20)]
    data = "\n".join(["disease,test,ward", *rows, "no,0,w0"])
    return {"data": data, "positive_when": "test = 1", "group": "ward"}


def test_subgroups_are_tested_as_in_r(post):
    three, two = post("study", **_wards(18, 12, 9)), post("study", **_wards(18, 12))

    # chisq.test(matrix(c(18, 2, 12, 8, 9, 11), 2), correct = FALSE), and fisher.test of two.
    assert three["tests"][0]["group_test"] == {
        "sensitivity": approx(
            {"statistic": 9.23076923, "degrees_of_freedom": 2, "p_value": 0.0098983756}
        ),
        "specificity": None,
    }
    assert two["tests"][0]["group_difference"]["sensitivity"]["exact_p_value"] == approx(0.06483316)
    assert "90.0% in w0 and 60.0% in w1 (p = 0.065)" in two["paragraph"]


FOUND, LESIONS = [3, 2, 0, 1, 4, 0, 2, 2, 1, 3, 0, 5], [3, 2, 2, 1, 4, 3, 2, 3, 1, 3, 1, 5]
CLUSTERED = "Patient ID,disease,mri,size\n" + "".join(
    f"p{patient},yes,{int(at < found)},{patient + at + 3}\n"
    for patient, (found, lesions) in enumerate(zip(FOUND, LESIONS, strict=True))
    for at in range(lesions)
)
CLUSTERED += "".join(f"q{patient},no,{int(patient == 0)},{patient}\n" for patient in range(10))


def test_clusters_widen_the_interval_to_that_of_r_s_survey(post):
    fields = {"data": CLUSTERED, "positive_when": "mri = 1"}
    plain, wide = post("study", **fields), post("study", **fields, cluster="patient id")

    # svymean gives an effective size, times (z/t)², of 9.69153. Wilson's limits are at that size.
    sensitivity = wide["tests"][0]["measures"]["sensitivity"]
    assert ends(sensitivity) == approx([23 / 30, 0.45325461, 0.92868728])
    assert plain["tests"][0]["measures"]["sensitivity"]["lower"] > 0.59
    assert wide["patients"] == 22
    assert "40 results from 22 patients. Of the results, 30 (75.0%) were with" in wide["paragraph"]
    assert "repeated_ids" not in codes(wide)


def test_copies_of_each_row_add_no_certainty_once_clustered(post):
    fields = STUDY | {"group": "ward"}
    once, copied = (
        post("study", **fields),
        post("study", **fields | {"data": ROWS * 4}, cluster="id"),
    )

    for one, four in zip(once["tests"], copied["tests"], strict=True):
        for key in ("sensitivity", "specificity", "ppv", "npv"):
            assert ends(four["measures"][key]) == approx(ends(one["measures"][key]), abs=0.01)
        lowest = [each["groups"][0]["measures"]["sensitivity"]["lower"] for each in (one, four)]
        assert lowest[0] - 0.05 < lowest[1] <= lowest[0]
        p_values = [each["group_test"]["specificity"]["p_value"] for each in (one, four)]
        assert p_values[1] == approx(p_values[0], abs=0.03)
    for one, four in zip(once["comparisons"], copied["comparisons"], strict=True):
        assert four["sensitivity"]["p_value"] == approx(one["sensitivity"]["p_value"], abs=0.01)
        assert four["sensitivity"]["exact_p_value"] is None


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("study", {"positive_when": "mri = 1"}),
        ("roc", {"marker": "size", "resamples": 0}),
        ("model", {"predictor": "size", "folds": 2}),
    ],
)
def test_a_repeated_id_is_said_in_the_notes_and_the_paragraph(post, name, fields):
    repeated = post(name, data=CLUSTERED, **fields)
    lines = CLUSTERED.splitlines()
    distinct = "\n".join([lines[0], *(f"{at}{line}" for at, line in enumerate(lines[1:]))])

    assert "“Patient ID” repeats: 40 rows come from 22 patients" in codes(repeated)["repeated_ids"]
    assert "more than one result" in repeated["paragraph"]
    assert "repeated_ids" not in codes(post(name, data=distinct, **fields))


@pytest.mark.parametrize(
    ("heading", "is_an_id"),
    [
        *((each, True) for each in ("ID", "patient", "SubjectID", "pt_no", "MRN", "Study number")),
        *((each, True) for each in ("ID No", "Case #", "Hosp No", "Anon ID", "Subject ID (anon)")),
        *((each, False) for each in ("site_id", "Reader ID", "Lesion no", "Sample", "age")),
    ],
)
def test_only_a_patient_s_id_counts_as_repeated(post, heading, is_an_id):
    found = post("study", data=CLUSTERED.replace("Patient ID", heading), positive_when="mri = 1")

    assert ("repeated_ids" in codes(found)) == is_an_id


def test_ids_that_are_missing_or_never_repeat_are_said(post, result):
    gap = CLUSTERED.replace("p0,", "NA,").replace("p1,", "P1 ,", 1)
    found = post("study", data=gap, positive_when="mri = 1", cluster="Patient ID")
    needless = post("study", **STUDY, group="ward", cluster="id")

    assert found["patients"] == 24
    assert "missing in 3 of the rows" in codes(found)["cluster_missing"]
    assert needless["tests"] == result["tests"]
    assert "cluster_unneeded" in codes(needless)


@pytest.mark.parametrize(
    ("rule", "tp", "fp"),
    [
        *(("x >= 2", 3, 1), ("x > 2", 2, 0), ("x ≤ 2", 1, 3), ("X<2", 0, 2), ("x = 2", 1, 1)),
        *(("x >= 2,5", 2, 0), ("x >= 500", 1, 0), ("x < 1", 0, 1)),
    ],
)
def test_a_value_at_the_cut_off_goes_by_the_sign(post, rule, tp, fp):
    data = "disease\tx\nyes\t2\nyes\t3\nyes\t>500\nno\t2.0\nno\t1\nno\t<1"

    (test,) = post("study", data=data, positive_when=rule)["tests"]

    assert test["table"] == {"tp": tp, "fp": fp, "fn": 3 - tp, "tn": 3 - fp}


def test_two_cut_offs_on_one_column_are_two_tests(post):
    rules = {"positive_when": ["crp >= 20", "crp >= 30"], "negative_when": []}

    tests = post("study", **STUDY | rules)["tests"]

    assert [test["name"] for test in tests] == ["crp ≥ 20", "crp ≥ 30"]
    assert tests[1]["table"]["tp"] == sum(
        r["disease"] == "yes" and (r["crp"] or 0) >= 30 for r in ROWS
    )


def test_an_unclear_word_is_not_counted_as_negative_silently(post):
    found = post("study", **STUDY | {"negative_when": []})
    owned = post("study", **STUDY | {"negative_when": ["scan = normal", "scan = equivocal"]})

    assert "“equivocal” counted as negative" in codes(found)["unclear_result_counted"]
    assert "unclear_result_counted" not in codes(owned)
    assert found["tests"][1]["table"] == owned["tests"][1]["table"]


@pytest.mark.parametrize(
    ("word", "level"), [("postive", "warning"), ("POS", "warning"), ("weak", "info")]
)
def test_other_words_that_count_as_negative_are_said(post, word, level):
    data = f"disease,test\nyes,positive\nyes,{word}\nno,negative"

    found = post("study", data=data, positive_when="test = positive")

    (note,) = (note for note in found["notes"] if note["code"] == "negative_by_default")
    assert (note["level"], f"“{word}”" in note["message"]) == (level, True)


def one_test(post, counts, **fields):
    rows = "".join(f"{row}\n" * count for row, count in counts.items())
    return post("study", data=f"disease,t\n{rows}", **fields)


def test_a_dash_is_negative_unless_another_word_is_and_either_is_said(post):
    counts = {"yes,pos": 20, "yes,-": 5, "no,-": 30, "no,pos": 3}
    graded = one_test(post, counts | {"no,weak": 3}, positive_when="t = pos")
    worded = one_test(post, counts | {"no,neg": 3}, positive_when="t = pos")

    assert graded["tests"][0]["table"] == {"tp": 20, "fp": 3, "fn": 5, "tn": 33}
    assert "“-” counted as negative" in codes(graded)["unclear_result_counted"]
    assert worded["tests"][0]["table"] == {"tp": 20, "fp": 3, "fn": 0, "tn": 3}
    assert "“-” (35)" in codes(worded)["missing_spelling"]


@pytest.mark.parametrize(
    ("cell", "negative", "said"),
    [
        ("2", [], "“0” and “2” counted as negative"),
        ("9", [], "“9” counted as negative. If the test was not done"),
        ("not done", "t = 0", "“not done” counted as indeterminate. If the test was not done"),
        ("Positive", "t = 0", "“Positive” counted as indeterminate. That looks like a positive"),
    ],
)
def test_a_third_code_is_never_placed_silently(post, cell, negative, said):
    counts = {"yes,1": 20, f"yes,{cell}": 8, "yes,0": 4, "no,0": 30, "no,1": 3}

    found = one_test(post, counts, positive_when="t = 1", negative_when=negative)

    assert any(said in note["message"] for note in found["notes"])


def test_a_grade_that_no_row_has_can_be_the_cut_off(post):
    counts = {"yes,high": 3, "yes,low": 1, "no,low": 4}

    found = one_test(post, counts, positive_when="t >= mid", order="low < mid < high")

    assert found["tests"][0]["table"] == {"tp": 3, "fp": 0, "fn": 1, "tn": 4}


def test_tests_that_no_one_shares_are_not_said_to_be_alike(post):
    rows = [{"disease": ill, name: ill} for name in "abcd" for ill in (0, 1)]

    found = post("study", data=rows, positive_when=[f"{name} = 1" for name in "abcd"])

    assert "were not compared" in found["paragraph"]
    assert "difference" not in found["summary"]


@pytest.mark.parametrize(
    ("change", "field", "named"),
    [
        ({"positive_when": "crpp >= 20"}, "positive_when", "“crpp”"),
        ({"positive_when": "crp"}, "positive_when", "“crp” is not a rule"),
        ({"positive_when": "crp >="}, "positive_when", "“crp”"),
        ({"positive_when": "crp >= high", "negative_when": []}, "positive_when", "“high”"),
        ({"positive_when": "crp >= __import__('os')", "negative_when": []}, "positive_when", "crp"),
        (
            {"positive_when": "scan = suspicous", "negative_when": []},
            "positive_when",
            "“suspicous”",
        ),
        ({"positive_when": "disease = yes"}, "positive_when", "truth column"),
        ({"positive_when": []}, "positive_when", "choose a test"),
        ({"positive_when": [f"crp > {n}" for n in range(21)]}, "positive_when", "limit of 20"),
        ({"negative_when": "crp <= 20"}, "negative_when", "“20” would be both"),
        ({"negative_when": "ward = 2"}, "negative_when", "“ward” has no rule"),
        ({"negative_when": ["crp < 5", "crp < 6"]}, "negative_when", "more than one rule"),
        ({"order": []}, "order", "“grade”"),
        ({"group": "scan"}, "group", "“scan”"),
        ({"group": "id"}, "group", "“id”"),
        ({"cluster": "patient"}, "cluster", "“patient”"),
        ({"cluster": "disease"}, "cluster", "“disease”"),
        ({"test_name": ["A", "A"]}, "test_name", "“A”"),
        ({"test_name": list("ABCD")}, "test_name", "4 names"),
        ({"chosen_from_data": "ward"}, "chosen_from_data", "“ward”"),
    ],
)
def test_a_bad_rule_or_column_is_named(refusal, change, field, named):
    assert named in refusal("study", **STUDY | change)[field]


def test_a_case_control_study_has_no_predictive_values(post):
    found = post("study", **STUDY, design="case-control")

    assert found["tests"][0]["measures"]["ppv"]["estimate"] is None
    assert found["comparisons"][0]["ppv"]["difference"]["estimate"] is None
    assert "PPV" not in found["paragraph"]


def test_agreement_with_a_comparator_is_never_called_sensitivity(post):
    found = post("study", **STUDY, design="agreement", group="ward")

    assert "positive agreement" in found["paragraph"]
    assert "ensitivity" not in found["paragraph"] + found["summary"]


def test_partial_verification_is_said_and_handed_on(client):
    rows = ["yes,pos"] * 30 + ["no,pos"] * 10 + ["yes,neg"] * 2 + ["no,neg"] * 18 + ["NA,neg"] * 60
    fields = {"data": "\n".join(["disease,test", *rows]), "positive_when": "test = pos"}

    page = result_page(client.post("/study", data=fields))
    (link,) = (each for each in page.attributes("href", "a") if each.startswith("/verification?"))

    assert "partly_verified" in page.attributes("data-code")
    corrected = client.get(link.replace("?", ".json?", 1)).json()["corrected"]
    # Of 80 negatives, 2 in 20 have the condition: 30 found out of 38.
    assert corrected["sensitivity"]["estimate"] == approx(30 / 38)


def test_a_clustered_test_hands_over_its_limits_and_not_its_counts(client):
    fields = {"data": CLUSTERED, "positive_when": "mri = 1", "cluster": "Patient ID"}

    page = result_page(client.post("/study", data=fields))
    (link,) = (each for each in page.attributes("href", "a") if each.startswith("/calculate?"))

    sensitivity = client.get(link.replace("?", ".json?", 1)).json()["measures"]["sensitivity"]
    assert ends(sensitivity) == approx([23 / 30, 0.45325461, 0.92868728], abs=1e-5)


@pytest.mark.parametrize("write", [sav, dta])
def test_spss_and_stata_files_are_read_by_their_labels_or_codes(client, write):
    content = write(
        [
            Var("dx", [1, 1, 1, 2, 2, 2], "Final diagnosis", {1: "Cancer", 2: "Benign"}),
            Var("us", [3, 2, 1, 1, 2, 1], "Ultrasound", {1: "Clear", 2: "Faint", 3: "Marked"}),
        ]
    )
    for rule in ("us >= Faint", "us >= 2", "Ultrasound > Clear"):
        fields = {"truth": "dx", "positive": "Cancer", "positive_when": rule}

        (test,) = client.post("/study.json", data=fields, files={"file": content}).json()["tests"]

        assert test["table"] == {"tp": 2, "fp": 1, "fn": 1, "tn": 2}
        assert test["label"] == ("Ultrasound > Clear" if ">=" not in rule else "Ultrasound ≥ Faint")
    saved = client.post(
        "/study.fourfold", data=fields | {"positive_when": "us >= Faint"}, files={"file": content}
    )
    loaded = client.post("/study.json", files={"saved": saved.content}).json()
    assert loaded["tests"][0]["table"] == test["table"]


@pytest.mark.slow
def test_excel_has_a_difference_in_percentage_points(client):
    content = client.post("/study.xlsx", data=_wards(18, 12)).content

    sheets = openpyxl.load_workbook(io.BytesIO(content))
    rows = [row for sheet in sheets for row in sheet.iter_rows(values_only=True)]
    assert next(row[1] for row in rows if row[0] == "test: sensitivity") == approx(90 - 60)


@pytest.mark.slow
def test_the_word_file_holds_all_of_it(client, result):
    fields = STUDY | {"data": as_text(ROWS), "group": "ward"}

    document = docx.Document(io.BytesIO(client.post("/study.docx", data=fields).content))

    text = "\n".join(each.text for each in document.paragraphs)
    for part in ("Results of each test", "Four ways to count", "Differences in sensitivity"):
        assert part in text
    assert "subgroups differ" in text
    assert text.count("STARD flow diagram for") == 3
    assert result["paragraph"] in text
    assert "Bossuyt" in text
    assert "P17" not in text
