"""The patient's sheet. Expected numbers are Bayes' theorem by counting, in `sites.after`."""

import re
from collections import Counter

import pytest

from pages import Page
from sites import D_DIMER, after


def sheet(client, outcome="", **fields):
    response = client.get("/post-test/patient", params=fields | {"outcome": outcome})
    return response.raise_for_status().text


def icons(html):
    (array,) = re.findall(r'<svg class="people".*?</svg>', html, re.DOTALL)
    places = re.findall(r'class="(\w+)" (x="\d+" y="\d+")', array)
    assert len({place for _, place in places}) == 100
    return Counter(kind for kind, _ in places)


@pytest.mark.parametrize("pretest", [10, 15, 40, 85])
def test_the_words_and_the_icons_count_the_same_people(client, pretest):
    for outcome, chance in zip(("positive", "negative"), after(pretest / 100), strict=True):
        html = sheet(client, outcome, **D_DIMER, pretest_pct=pretest, condition_name="a clot")
        ill = round(100 * chance)

        assert icons(html) == {"with": ill, "without": 100 - ill}
        said = f"with a {outcome} result, about {ill} ha(ve|s) a clot and {100 - ill} do not"
        assert re.search(f"Out of 100 people like you {said}", Page(html).text())


def test_a_small_chance_is_never_none_and_a_large_one_never_all(client):
    # 0.21% after a negative result, and 99.4% after a positive one.
    low = sheet(client, "negative", **D_DIMER, pretest_pct=2)
    high = sheet(client, "positive", **D_DIMER, pretest_pct=99)

    assert "fewer than 1 has the condition. It is about 2 in 1,000." in Page(low).text()
    assert icons(low) == {"maybe": 1, "without": 99}
    assert "more than 99 have the condition. It is about 994 in 1,000." in Page(high).text()
    assert icons(high) == {"with": 99, "maybe": 1}


@pytest.mark.parametrize(
    ("pretest", "said"),
    [
        # Odds of 1 and of 1/49, times ratios of 0.1 and 0.5.
        (50, "about 17 have the condition and 83 do not. .* from 9 to 33 in 100."),
        (2, "about 4 in 1,000. .* from 2 to 10 in 1,000."),
    ],
)
def test_the_limits_are_out_of_as_many_people_as_the_answer(client, pretest, said):
    ratios = {"lr_negative": 0.2, "lr_negative_lower": 0.1, "lr_negative_upper": 0.5}

    html = sheet(client, "negative", **ratios, pretest_pct=pretest, test_name="the swab")

    assert re.search(
        f"^Your result from the swab is negative .*{said}$", Page(html).text("negative")
    )


def test_the_clinicians_range_reaches_the_patient(client):
    ends = {"pretest_low_pct": 10, "pretest_high_pct": 60}
    low, high = (round(100 * after(end)[0]) for end in (0.1, 0.6))

    text = Page(sheet(client, "positive", **D_DIMER, **ends, pretest_pct=30)).text()

    assert f"is not sure, and so it could be from {low} to {high} in 100." in text
    assert "Pre-test probability 30% (range 10% to 60%)." in text


def test_a_study_that_missed_no_one_gives_a_limit_and_not_zero(client):
    # An LR− of up to 0.125 turns even odds into 1/9, which is between 11 and 12 in 100.
    ratios = {"lr_negative": 0, "lr_negative_lower": 0, "lr_negative_upper": 0.125}
    html = sheet(client, "negative", **ratios, pretest_pct=50)

    assert "up to 12 may have the condition" in Page(html).text()
    assert icons(html) == {"maybe": 12, "without": 88}


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"sensitivity_pct": 100, "specificity_pct": 60, "pretest_pct": 20}, "Too little is known"),
        (D_DIMER | {"pretest_pct": 0}, "taken as certain"),
    ],
)
def test_where_the_figures_cannot_say_there_is_no_array(client, fields, said):
    html = sheet(client, "negative", **fields)

    assert said in Page(html).text("negative")
    assert 'class="people"' not in html


def test_it_carries_the_source_the_cautions_and_any_examples_mark(client):
    fields = {"tp": 3, "fp": 1, "fn": 1, "tn": 4, "pretest_pct": 20, "source": "Audit 2025"}

    text = Page(sheet(client, "positive", **fields, example="tp")).text()

    assert "Source: Audit 2025" in text
    assert "Caution:" in text
    assert "This sheet uses example numbers" in text


def test_without_an_outcome_no_result_is_called_the_patients(client):
    text = Page(sheet(client, **D_DIMER, pretest_pct=15)).text()

    assert "If your result is positive" in text
    assert "If your result is negative" in text
    assert "Your result is" not in text


@pytest.mark.parametrize(
    ("path", "status", "said"),
    [
        ("/post-test/patient?lr=2&pretest_pct=9&outcome=positive", 422, "no outcome “positive”"),
        ("/post-test/patient?lr=2", 422, "Pre-test probability: enter a value"),
        ("/calculate/patient?tp=1&fp=1&fn=1&tn=1", 404, "no page"),
    ],
)
def test_a_sheet_that_cannot_be_made_says_why(client, path, status, said):
    response = client.get(path)

    assert response.status_code == status
    assert said in response.json()["detail"][0]["msg"]
