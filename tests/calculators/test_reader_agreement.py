"""`agreement`, from columns to the coefficients that R gives."""

import pytest
from pytest import approx

from statfiles import Var, sav

GRADES = ["none", "mild", "moderate", "severe"]
TABLE = [[22, 5, 1, 0], [4, 15, 6, 1], [1, 3, 12, 4], [0, 0, 2, 9]]
ORDER = " < ".join(GRADES)


def columns(table, names=GRADES):
    """Last cell first, so that the order of appearance is not that of the grades."""
    cells = [(a, b) for a, row in enumerate(table) for b, n in enumerate(row) for _ in range(n)]
    cells = cells[40:] + cells[:40]
    return {"data": [{"a": names[a], "b": names[b]} for a, b in cells], "reader": ["a", "b"]}


def codes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


# confint(vcd::Kappa(TABLE)), with Equal-Spacing and Fleiss-Cohen weights.
@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ("none", [0.566735888, 0.432151299, 0.701320477]),
        ("linear", [0.697149644, 0.591217055, 0.803082233]),
        ("quadratic", [0.809274495, 0.722501779, 0.896047211]),
    ],
)
@pytest.mark.parametrize("grades", [GRADES, [8, 9, 10, 11]])
def test_cohen_s_kappa_is_vcd_s(post, weights, expected, grades):
    order = {"order": ORDER} if grades is GRADES else {}

    found = post("agreement", **columns(TABLE, grades), weights=weights, **order)

    assert [found["kappa"][key] for key in ("estimate", "lower", "upper")] == approx(expected)
    assert found["percent_agreement"]["estimate"] == approx(58 / 85)
    assert found["pairs"][0]["table"] == TABLE
    assert found["pairs"][0]["kappa"] == found["kappa"]


THREE = ["111", "121", "222", "223", "333", "332", "111", "212", "333", "112"]


def three(rows):
    data = "\n".join(["id,a,b,c", *(f"s{at},{','.join(row)}" for at, row in enumerate(rows))])
    return {"data": data.replace("_", ""), "reader": ["a", "b", "c"]}


def test_fleiss_kappa_is_irr_s(post):
    found = post("agreement", **three(THREE))

    # irr::kappam.fleiss. Five subjects have all three pairs agree, and five have one.
    assert found["kappa"]["estimate"] == approx(0.498327759)
    assert found["percent_agreement"]["estimate"] == approx((5 + 5 / 3) / 10)
    assert [(pair["first"], pair["second"]) for pair in found["pairs"]] == [
        *map(tuple, ["ab", "ac", "bc"])
    ]


def test_missing_readings_are_counted_and_cost_only_their_own_pairs(post):
    found = post("agreement", **three([*THREE, "11_", "_23", "__4", "___"]))

    assert (found["n"], found["rows"]["skipped"]) == (12, 2)
    assert [each["missing"] for each in found["readers"]] == [3, 2, 2]
    assert [pair["n"] for pair in found["pairs"]] == [11, 10, 11]
    assert [each["name"] for each in found["categories"]] == ["1", "2", "3"]
    assert found["percent_agreement"]["estimate"] == approx((6 + 5 / 3) / 12)
    assert "rows 14–15" in codes(found)["rows_skipped"]
    assert "Of 42 readings, 7 were missing" in found["paragraph"]


def test_a_skewed_prevalence_is_given_as_why_kappa_is_low(post):
    skewed = post("agreement", **columns([[90, 4], [5, 1]], ["no", "yes"]))
    even = post("agreement", **columns([[35, 15], [15, 35]], ["no", "yes"]))

    # "yes" has 11 of 200 readings, so AC1's chance agreement is 2 × 0.055 × 0.945.
    assert skewed["ac1"]["estimate"] == approx((0.91 - 0.10395) / (1 - 0.10395))
    assert "94.5% of the readings are “no”" in codes(skewed)["skewed_categories"]
    assert "skewed_categories" not in codes(even)


def test_spellings_are_one_category_only_in_case_and_spacing(post):
    same = post("agreement", data="a,b\nYes,yes \nno,NO\n1,1.0", reader=["a", "b"])
    other = post("agreement", data="a,b\npos,positive\nneg,neg", reader=["a", "b"])

    assert same["percent_agreement"]["estimate"] == 1
    assert "“pos” (only “a”)" in codes(other)["unshared_category"]


def test_a_grade_that_no_one_used_is_a_step_once_it_is_in_the_order(post):
    fields = {"data": "a,b\n1,1\n2,4\n4,4\n2,2", "reader": ["a", "b"], "weights": "linear"}
    bare, whole = post("agreement", **fields), post("agreement", **fields, order="1 < 2 < 3 < 4")

    # The one miss is by 1 step of 2, or by 2 of 3.
    assert bare["weighted_agreement"]["estimate"] == approx(1 - 1 / 2 / 4)
    assert whole["weighted_agreement"]["estimate"] == approx(1 - 2 / 3 / 4)
    assert "uneven_steps" in codes(bare)
    assert "uneven_steps" not in codes(whole)


def test_a_dash_is_one_category_for_every_reader(post):
    rows = "pos,pos\n" * 20 + "-,-\n" * 30 + "pos,-\n-,pos\n" * 3 + "pos,weak"

    found = post("agreement", data=f"a,b\n{rows}", reader=["a", "b"])

    assert found["pairs"][0]["table"] == [[20, 3, 1], [3, 30, 0], [0, 0, 0]]
    assert "“-”" in codes(found)["gap_as_category"]


def test_a_code_for_missing_is_not_taken_for_agreement_silently(post):
    fields = {"data": "a,b\n" + "1,1\n0,0\n1,0\n-99,-99\n" * 5, "reader": ["a", "b"]}

    assert "“-99”" in codes(post("agreement", **fields))["gap_as_category"]
    assert post("agreement", **fields, missing=-99)["n"] == 15


def test_a_file_s_unused_grade_is_said(client):
    labels = dict(enumerate(GRADES, 1))
    content = sav([Var("a", [1, 2, 4, 2], labels=labels), Var("b", [1, 4, 4, 2], labels=labels)])
    fields = {"reader": ["a", "b"], "weights": "linear"}

    found = client.post("/agreement.json", data=fields, files={"file": content}).json()

    assert "their numbers are 1, 2 and 4" in codes(found)["uneven_steps"]
    assert found["inputs"]["order"] == ["none < mild < severe"]


def test_one_category_has_no_kappa_and_says_why(post):
    found = post("agreement", data="a,b\n0,0\n0,0\n0,0", reader=["a", "b"])

    assert found["kappa"]["estimate"] is None
    assert "one category" in found["summary"]


@pytest.mark.parametrize(
    ("change", "field", "named"),
    [
        ({"reader": "a"}, "reader", "from 2 to 50"),
        ({"reader": ["a", "A"]}, "reader", "“a” is given twice"),
        ({"reader": ["a", "z"]}, "reader", "“z”"),
        ({"weights": "linear"}, "order", "“moderate”"),
        ({"order": "none < mild < severe"}, "order", "“moderate”"),
        ({"data": [{"a": n, "b": 1} for n in range(30)]}, "reader", "“a” has over 20 values"),
        ({"data": [{"a": 1, "b": None}, {"a": None, "b": 1}]}, "reader", "no row has readings"),
    ],
)
def test_a_bad_column_or_order_is_named(refusal, change, field, named):
    assert named in refusal("agreement", **columns(TABLE) | change)[field]
