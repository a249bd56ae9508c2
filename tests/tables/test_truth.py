import pytest

from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError
from fourfold.tables.label_roles import obvious_role
from fourfold.tables.truth import WithTruth


def inputs(labels, header="truth", **fields):
    rows = "".join(f"{label},{number}.5\n" for number, label in enumerate(labels.split(",")))
    given = {name: each if isinstance(each, list) else [each] for name, each in fields.items()}
    return from_fields(WithTruth, {"data": [f"{header},x\n{rows}"]} | given)


@pytest.mark.parametrize(
    ("labels", "fields", "cases"),
    [
        ("1,0,1.0", {}, [1, 0, 1]),
        ("Yes,no,YES", {}, [1, 0, 1]),
        ("-,+,-", {}, [0, 1, 0]),
        ("Poor,Good,poor", {"positive": "POOR"}, [1, 0, 1]),
        ("Poor,Good,poor", {"negative": "good"}, [1, 0, 1]),
        ("1,2,2", {"positive": 2}, [0, 1, 1]),
        ("1,0,0", {"positive": 0}, [0, 1, 1]),
        ("1,0,0", {"negative": 1}, [0, 1, 1]),
        ("TRUE,FALSE", {"positive": True}, [1, 0]),
        ("disease,healthy,borderline", {"positive": ["disease", "borderline"]}, [1, 0, 1]),
        ("disease,healthy,borderline", {"negative": ["healthy", "borderline"]}, [1, 0, 0]),
    ],
)
def test_who_is_a_case(labels, fields, cases):
    outcome = inputs(labels, **fields).read_truth()

    assert outcome.is_case.tolist() == cases
    assert outcome.usable.all()


@pytest.mark.parametrize(
    ("labels", "fields", "field", "message"),
    [
        ("yes,yes", {}, "truth", "only “yes”"),
        ("1,2,1", {}, "positive", "“1” or “2”"),
        ("Poor,Good", {}, "positive", "“Poor” or “Good”"),
        ("disease,healthy,borderline", {}, "negative", "“borderline”"),
        ("disease,healthy,borderline", {"positive": "disease"}, "negative", "“borderline”"),
        ("disease,healthy,borderline", {"positive": "borderline"}, "negative", "“disease”"),
        ("0,1,2", {"positive": 1}, "negative", "“2”"),
        ("yes,no", {"positive": "ill"}, "positive", "no label “ill”"),
        ("yes,no", {"positive": "yes", "exclude": "Yes"}, "exclude", "both"),
        ("yes,no", {"positive": ["yes", "no"]}, "negative", "both needed"),
        ("yes,no", {"truth": "other"}, "truth", "“truth” and “x”"),
        ("yes,no", {"file": "/some/path"}, "file", "upload"),
    ],
)
def test_what_is_not_obvious_is_asked(labels, fields, field, message):
    with pytest.raises(InputError) as caught:
        inputs(labels, **fields).read_truth()

    assert caught.value.problems[0].field == field
    assert message in str(caught.value)


def test_skipped_rows_have_their_reason_and_number():
    outcome = inputs("yes,,no,unsure,NA", exclude="unsure").read_truth()

    assert outcome.usable.tolist() == [True, False, True, False, False]
    assert [(each.reason, each.count, each.rows.tolist()) for each in outcome.skipped] == [
        ("no value in “truth”", 2, [3, 6]),
        ("“unsure” is left out", 1, [5]),
    ]


def test_each_preselection_is_noted():
    chosen = inputs("yes,no,yes", header="biopsy").read_truth()
    told = inputs("yes,no,yes", truth="truth", positive="yes").read_truth()

    assert [note.code for note in chosen.notes] == ["truth_assumed", "positive_assumed"]
    assert told.notes == []


@pytest.mark.parametrize("header", ["sex,x", "biopsy,rapid"])
def test_the_truth_column_is_not_guessed(header):
    second = "0,1,1" if "rapid" in header else "1,2,3"
    rows = "".join(f"{a},{b}\n" for a, b in zip("101", second.split(","), strict=True))

    with pytest.raises(InputError) as caught:
        WithTruth(data=f"{header}\n{rows}").truth_column()
    assert (caught.value.problems[0].field, caught.value.problems[0].type) == ("truth", "missing")


def test_the_review_lists_unassigned_labels():
    roles = inputs("disease,healthy,borderline,disease").label_roles()

    assert [(each.name, each.count, each.role) for each in roles] == [
        ("disease", 2, "positive"),
        ("healthy", 1, "negative"),
        ("borderline", 1, None),
    ]


def test_patient_rows_are_in_no_dump_link_or_repr():
    given = inputs("secret,other", positive="other")

    assert given.model_dump()["positive"] == "other"
    assert "secret" not in given.model_dump_json() + repr(given)
    assert given.link_fields() is None
    assert "file" not in WithTruth.model_json_schema()["properties"]


def test_obvious_roles():
    labels = ["Positive", "1.0", "not detected", "−", "2", "None"]

    assert [*map(obvious_role, labels)] == [*["positive"] * 2, *["negative"] * 2, None, None]
