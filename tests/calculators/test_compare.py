from itertools import product
from urllib.parse import urlencode

import pytest
from pytest import approx
from scipy.stats import chi2_contingency, fisher_exact

from pages import Page, whole_result

CELLS = ("both", "first_only", "second_only", "neither")
PAIRED = [f"{group}_{cell}" for group in ("cases", "controls") for cell in CELLS]
UNPAIRED = [f"{test}_{cell}" for test in ("first", "second") for cell in ("tp", "fp", "fn", "tn")]


def paired(*counts):
    return dict(zip(PAIRED, counts, strict=True))


def unpaired(*counts):
    return dict(zip(UNPAIRED, counts, strict=True))


def codes(result):
    return [note["code"] for note in result["notes"]]


def figures(contrast):
    return [contrast["difference"][name] for name in ("estimate", "lower", "upper")]


def test_a_positive_counts_for_sensitivity_and_against_specificity(post):
    """Tango's (1998) example stands for both groups."""
    result = post("compare", **paired(4, 9, 3, 16, 4, 9, 3, 16))

    assert figures(result["sensitivity"]) == approx([6 / 32, -0.027, 0.390], abs=5e-4)
    assert figures(result["specificity"]) == approx([-6 / 32, -0.390, 0.027], abs=5e-4)
    assert result["first"]["table"] == {"tp": 13, "fp": 13, "fn": 19, "tn": 19}
    assert result["second"]["table"] == {"tp": 7, "fp": 7, "fn": 25, "tn": 25}


def test_paired_predictive_values(post):
    """As DTComPair's README prints them, where the difference is second minus first."""
    result = post("compare", **paired(319, 78, 22, 32, 31, 53, 22, 155))

    found = [
        (result[key]["difference"]["estimate"], result[key]["p_value"]) for key in ("ppv", "npv")
    ]

    assert found[0] == approx((-0.04011841, 0.01939120))
    assert found[1] == approx((0.1121457, 4.775012e-05))
    assert "Sensitivity was higher with the first test" in result["summary"]
    assert "Specificity was lower with the first test" in result["summary"]


def test_unpaired_measures_each_use_their_own_denominator(post):
    result = post("compare", **unpaired(56, 5, 14, 95, 48, 12, 32, 70))
    tables = {
        "sensitivity": [[56, 14], [48, 32]],
        "specificity": [[95, 5], [70, 12]],
        "ppv": [[56, 5], [48, 12]],
        "npv": [[95, 14], [70, 32]],
    }

    for key, table in tables.items():
        assert result[key]["p_value"] == approx(chi2_contingency(table, correction=False).pvalue)
        assert result[key]["exact_p_value"] == approx(fisher_exact(table).pvalue)
    # Newcombe (1998).
    assert figures(result["sensitivity"]) == approx([0.2, 0.0524, 0.3339], abs=5e-5)
    assert {"separate_groups", "prevalence_by_group"} <= set(codes(result))


def test_a_large_p_value_is_not_worded_as_equivalence(post):
    result = post("compare", **paired(20, 0, 0, 5, 3, 4, 4, 60))

    assert result["sensitivity"]["p_value"] == result["specificity"]["exact_p_value"] == 1
    assert "does not show which has the higher sensitivity" in result["summary"]
    assert "not_equivalence" in codes(result)


def test_no_difference_is_claimed_where_the_exact_test_dissents(post):
    result = post("compare", **paired(20, 0, 5, 5, 3, 4, 4, 60))

    assert result["sensitivity"]["exact_p_value"] == approx(2 / 2**5)
    assert result["sensitivity"]["difference"]["upper"] < 0
    assert "evidence on sensitivity is borderline" in result["summary"]


def test_a_case_control_study_has_no_predictive_values(post):
    result = post("compare", **paired(20, 9, 5, 5, 3, 4, 4, 60), design="case-control")

    assert result["ppv"]["p_value"] is result["first"]["measures"]["npv"]["estimate"] is None
    assert "PPV was" not in result["paragraph"]


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        (paired(*[0] * 8), "cases_both", "Every count is 0"),
        (unpaired(1, 2, 3, 4, 0, 0, 0, 0), "second_tp", "all 0"),
        (paired(*[1] * 8) | {"first_tp": 3}, "first_tp", "cannot go with"),
        (paired(*[1] * 7, None), "controls_neither", "Without the condition, neither"),
    ],
)
def test_refusals(refusal, fields, field, words):
    assert words in refusal("compare", **fields)[field]


@pytest.mark.slow
@pytest.mark.parametrize("way", [paired, unpaired])
def test_every_edge_gives_a_page(client, way):
    big = 10**9
    halves = [(0, 0, 0, 0), (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 0, 1), (0, big, 1, 0), (big,) * 4]
    for first, second in product(halves, repeat=2):
        response = client.get("/compare?open=all&" + urlencode(way(*first, *second)))
        is_empty = (all if way is paired else any)(not any(half) for half in (first, second))

        assert response.status_code == (422 if is_empty else 200), (first, second)
        assert is_empty or whole_result(response)


def test_the_tabs_show_their_own_fields_and_carry_no_counts(client):
    page = Page(client.post("/compare", data=paired(*[1] * 8) | {"edit": "unpaired"}).text)

    assert page.values(*UNPAIRED) == [""] * 8
    assert not page.field_names & set(PAIRED)


def test_predictive_values_are_not_compared_without_controls(post):
    cells = ("both", "first_only", "second_only", "neither")
    counts = {f"cases_{cell}": count for cell, count in zip(cells, (20, 4, 0, 0), strict=True)}
    result = post("compare", **counts, **{f"controls_{cell}": 0 for cell in cells})

    assert result["ppv"]["p_value"] is None
