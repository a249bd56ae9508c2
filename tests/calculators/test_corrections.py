"""`verification` and `imperfect-reference`. Expected values are worked by hand."""

from fractions import Fraction
from itertools import pairwise, product
from urllib.parse import parse_qs, urlsplit

import pytest
from pytest import approx

from fourfold.calculators.imperfect_reference.correction import correct
from fourfold.catalogue import CALCULATORS
from fourfold.content.prose import checked_inputs
from fourfold.stats.imperfect_reference import Reference
from fourfold.stats.table import Table
from pages import Page, result_page

Z_SQUARED = 1.959963985**2


def verified(tp, fp, fn, tn, positive, negative):
    counts = {"tp": tp, "fp": fp, "fn": fn, "tn": tn}
    return counts | {"unverified_positive": positive, "unverified_negative": negative}


def against(tp, fp, fn, tn, sensitivity, specificity):
    reference = {"reference_sensitivity_pct": sensitivity, "reference_specificity_pct": specificity}
    return {"tp": tp, "fp": fp, "fn": fn, "tn": tn} | reference


def estimates(accuracy):
    return [accuracy[name]["estimate"] for name in ("sensitivity", "specificity")]


def notes(result):
    return {note["code"]: note["message"] for note in result["notes"]}


def page(client, name, fields):
    return result_page(client.get(f"/{name}", params=fields | {"open": "all"}))


def handed_over(shown):
    links = [urlsplit(link) for link in shown.attributes("href", "a")]
    return [parse_qs(link.query) for link in links if link.path == "/post-test" and link.query]


def test_a_tenth_of_the_negatives_verified(post, client):
    """The 20 verified negatives stand for 200: 20 cases and 180 others."""
    fields = verified(40, 20, 2, 18, 0, 180)

    result = post("verification", **fields)

    assert estimates(result["naive"]) == approx([40 / 42, 18 / 38])
    assert estimates(result["corrected"]) == approx([40 / 60, 180 / 200])
    assert result["corrected"]["prevalence"]["estimate"] == approx(60 / 260)
    assert result["bounds"]["sensitivity"] == approx({"lowest": 40 / 222, "highest": 40 / 42})
    assert "2 false negatives" in notes(result)["few_verified"]
    points = {each["assumed"]: estimates(each) for each in result["what_if"]["unverified_negative"]}
    assert points[0] == approx([40 / 42, 198 / 218])
    assert points[0.5] == approx([40 / 132, 108 / 128])
    assert result["what_if"]["unverified_positive"] == []
    (link,) = handed_over(page(client, "verification", fields))
    assert (link["sensitivity_pct"], link["specificity_pct"]) == (["66.6667"], ["90"])
    assert "total" not in link


def test_a_result_with_no_one_verified_has_a_reason_and_bounds(post, client):
    fields = verified(40, 20, 0, 0, 0, 200)

    result = post("verification", **fields)

    assert estimates(result["corrected"]) == [None, None]
    assert "No one with a negative result was verified" in notes(result)["none_verified"]
    assert result["bounds"]["sensitivity"] == approx({"lowest": 40 / 240, "highest": 1})
    assert handed_over(page(client, "verification", fields)) == []


def test_with_everyone_verified_nothing_changes(post):
    result = post("verification", tp=40, fp=20, fn=2, tn=18)

    assert result["corrected"] == result["naive"]
    assert list(notes(result)) == ["all_verified", "small_counts"]


def test_a_table_built_from_a_known_truth_gives_it_back(post):
    """1,000 people, 20% ill, a test of 90% and 95%, and a reference of 85% and 95%."""
    result = post("imperfect-reference", **against(155, 65, 55, 725, 85, 95))

    assert estimates(result["naive"]) == approx([155 / 210, 725 / 790])
    assert estimates(result["corrected"]) == approx([0.9, 0.95])
    assert estimates(result["what_if"]["shared_errors"][0]) == approx([0.9, 0.95])
    perfect = result["what_if"]["reference_specificity"][-1]
    assert (perfect["assumed"], estimates(perfect)) == (1, approx([155 / 210, 0.95]))


def test_an_estimate_that_chance_took_too_far_is_cut_and_keeps_its_interval(post, client):
    fields = against(18, 3, 0, 179, 85, 99)

    result = post("imperfect-reference", **fields)

    # Staquet's formulas: (0.99·18 − 0.01·3) / (0.99·18 − 0.01·182), and its mirror image.
    assert result["out_of_range"] == approx(
        {"sensitivity": 17.79 / 16, "specificity": 152.15 / 152}
    )
    # The delta method gives 0.8592, which is tighter than Wilson's n/(n + z²) for 18 of 18.
    assert result["corrected"]["sensitivity"]["lower"] == approx(18 / (18 + Z_SQUARED))
    assert estimates(result["corrected"]) == [1, 1]
    assert estimates(result["what_if"]["shared_errors"][0]) == [1, 1]
    # A test that repeats all the reference's misses can find no more than it does.
    assert estimates(result["what_if"]["shared_errors"][-1])[0] == approx(0.85)
    for text in (result["summary"], result["paragraph"], notes(result)["out_of_range"]):
        assert "111.2% and a specificity of 100.1%, which were cut at 100%" in text
    assert handed_over(page(client, "imperfect-reference", fields))


def test_a_prevalence_cut_at_zero_leaves_specificity_its_estimate(post):
    result = post("imperfect-reference", **against(2, 18, 16, 164, 90, 90))

    # (18/200 − 0.1) / 0.8, and (0.9·164 − 0.1·16) / (0.9·182 − 0.1·18).
    assert result["out_of_range"] == approx({"prevalence": -0.0125})
    assert estimates(result["corrected"]) == [None, approx(146 / 162)]
    prevalence = result["corrected"]["prevalence"]
    assert (prevalence["estimate"], prevalence["lower"]) == (0, 0)
    # Wilson's upper limit for 18 of 200 is 0.13777.
    assert prevalence["upper"] == approx(0.03777 / 0.8, abs=1e-4)
    assert "cut at 0%" in result["paragraph"]


@pytest.mark.parametrize("name", ["verification", "imperfect-reference"])
def test_the_example_has_no_warning(client, name):
    result = client.get(f"/{name}.json", params=CALCULATORS[name].example).json()

    assert [note for note in result["notes"] if note["level"] == "warning"] == []


@pytest.mark.parametrize(
    ("counts", "name", "value", "cause"),
    [
        # The prevalence may be 0, but 20 of the 200 test negatives should be reference positive.
        ((23, 3, 0, 200), "sensitivity", 204 / 4, "Chance is unlikely"),
        ((900, 400, 100, 3600), "sensitivity", 770 / 500, "Chance is unlikely"),
        ((10, 40, 10, 940), "prevalence", -0.1, "Chance is unlikely"),
    ],
)
def test_an_estimate_whose_whole_interval_is_impossible_is_withheld(
    post, client, counts, name, value, cause
):
    fields = against(*counts, 90, 90)

    result = post("imperfect-reference", **fields)

    assert result["corrected"][name]["estimate"] is None
    assert result["out_of_range"][name] == approx(value)
    assert cause in notes(result)["out_of_range"]
    assert f"impossible {name}" in result["summary"]
    assert "outside the possible range" in result["paragraph"]
    assert handed_over(page(client, "imperfect-reference", fields)) == []


@pytest.mark.parametrize(
    ("fields", "field", "message"),
    [
        (against(9, 1, 2, 8, 70, 30), "reference_specificity_pct", "no better than chance"),
        (against(9, 1, 2, 8, 0.85, 100), "reference_sensitivity_pct", "Did you mean 85?"),
        (against(0, 0, 0, 0, 90, 90), "tp", "zero"),
    ],
)
def test_refusals(refusal, fields, field, message):
    assert message in refusal("imperfect-reference", **fields)[field]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "fields", "rest"),
    [
        ("verification", verified, (0, 50)),
        ("verification", verified, (10**9, 10**9)),
        ("imperfect-reference", against, (100, 100)),
        ("imperfect-reference", against, (80, 95)),
    ],
)
def test_every_edge_has_an_interval_with_some_width_or_a_reason(name, fields, rest):
    for counts in list(product((0, 3, 10**9), repeat=4))[1:]:
        inputs = checked_inputs(name, **fields(*counts, *rest))

        result = CALCULATORS[name].compute(inputs)

        assert CALCULATORS[name].present(inputs, result)
        for measure in result.corrected.by_name().values():
            if measure.estimate is None:
                assert measure.reason
            else:
                assert 0 <= measure.lower <= measure.estimate <= measure.upper <= 1, counts
                assert measure.lower < measure.upper, counts


@pytest.mark.parametrize(
    "counts", [(5, 0, 0, 5), (1, 0, 0, 0), (0, 0, 0, 1), (0, 4, 4, 0), (10**9, 1, 1, 10**9)]
)
def test_edges_render(client, counts):
    for name, fields in [
        ("verification", verified(*counts, 7, 10**9)),
        ("imperfect-reference", against(*counts, 90, 100)),
    ]:
        text = page(client, name, fields).text("result")

        assert "Before and after the correction" in text
        assert not {"nan", "nan%", "None"} & set(text.split())


@pytest.mark.parametrize(
    ("slug", "figures"),
    [
        # 96/132, 684/768, 80/86, 114/184; and 96/(96 + 6 + 12).
        ("verification-bias", ["72.7%", "89.1%", "93.0%", "62.0%", "84.2%"]),
        # 155/210 and 725/790, from a truth of 90% and 95%.
        ("imperfect-reference", ["73.8%", "91.8%", "90.0%", "95.0%"]),
    ],
)
def test_the_case_studies(client, slug, figures):
    text = Page(client.get(f"/cases/{slug}").text).text()

    assert [figure for figure in figures if figure not in text] == []


def test_a_cut_interval_claims_no_more_than_a_perfect_reference_would(post):
    result = post("imperfect-reference", **against(40, 2, 0, 158, 85, 97))

    # Wilson's lower limit for n of n is n/(n + z²).
    assert result["corrected"]["sensitivity"]["lower"] == approx(40 / (40 + Z_SQUARED))
    assert "a perfect result in as many people (Fourfold's own rule)" in result["paragraph"]


def test_the_same_holds_at_0_and_for_prevalence(post):
    reversed_test = post("imperfect-reference", **against(0, 158, 40, 2, 85, 97))["corrected"]
    rare = post("imperfect-reference", **against(3, 20, 2, 175, 90, 95))["corrected"]

    assert reversed_test["sensitivity"]["upper"] == approx(Z_SQUARED / (40 + Z_SQUARED))
    assert rare["prevalence"]["upper"] == approx(Z_SQUARED / (200 + Z_SQUARED))


def test_the_limit_does_not_jump_where_the_estimate_is_first_cut():
    table = Table(tp=40, fp=2, fn=1, tn=157)
    found = [
        correct(table, Reference(Fraction("0.85"), Fraction(step, 10_000)), 0.95).shown.sensitivity
        for step in range(9_650, 10_001)
    ]

    assert {each.estimate == 1 for each in found} == {True, False}
    assert max(abs(a.lower - b.lower) for a, b in pairwise(found)) < 0.001
    assert max(each.lower for each in found) == approx(41 / (41 + Z_SQUARED))


@pytest.mark.parametrize("counts", [(40, 0, 0, 160), (0, 3, 0, 17), (7, 0, 2, 0), (0, 9, 9, 0)])
def test_a_perfect_reference_needs_no_widening(post, counts):
    result = post("imperfect-reference", **against(*counts, 100, 100))

    assert "widened" not in result["paragraph"]


def test_the_paragraph_names_fiellers_test_when_it_withholds_a_value(post):
    assert "Fieller" in post("imperfect-reference", **against(8, 0, 0, 92, 90, 95))["paragraph"]
    assert (
        "Fieller" not in post("imperfect-reference", **against(40, 2, 0, 158, 85, 97))["paragraph"]
    )


@pytest.mark.parametrize(
    ("name", "fields", "is_warned"),
    [
        ("verification", verified(9, 1, 1, 30, 0, 0), True),
        ("verification", verified(30, 5, 10, 95, 0, 0), False),
        ("imperfect-reference", against(9, 1, 1, 30, 100, 100), True),
        ("imperfect-reference", against(30, 5, 10, 95, 100, 100), False),
    ],
)
def test_small_counts_that_need_no_correction_are_warned_of(name, fields, is_warned):
    notes = CALCULATORS[name].run(checked_inputs(name, **fields)).result.notes

    # Neither calculator has a `method` for a button to set.
    assert [note.offers for note in notes if note.code == "small_counts"] == [()] * is_warned
