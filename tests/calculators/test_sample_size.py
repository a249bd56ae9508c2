from math import ceil
from urllib.parse import urlencode

import numpy as np
import pytest
from pytest import approx
from scipy.special import logit
from scipy.stats import beta, multivariate_normal, norm

from pages import Page, result_page

EXPECTED = {"sensitivity_pct": 90, "specificity_pct": 85, "prevalence_pct": 20}
MARGIN = EXPECTED | {"margin_pct": 10}
AUC = {"auc": 0.8, "prevalence_pct": 20}


def simulated_limits(people, studies=40_000):
    """Clopper-Pearson limits for sensitivity and for specificity, in cohorts as EXPECTED."""
    rng = np.random.default_rng(3)
    cases = rng.binomial(people, 0.2, studies)
    for total, rate in ((cases, 0.9), (people - cases, 0.85)):
        right = rng.binomial(total, rate)
        upper = np.where(right == total, 1, beta.ppf(0.975, right + 1, total - right))
        yield beta.ppf(0.025, right, total - right + 1), upper


def test_buderers_numbers_are_rounded_once(post):
    """173 is Buderer's own. Rounding the 34.6 cases first would give 175."""
    assert post("sample-size", **MARGIN)["buderer"]["for_sensitivity"] == 173

    found = post("sample-size", **MARGIN, dropout_pct=15)["buderer"]

    z = norm.ppf(0.975)
    assert found["for_sensitivity"] == ceil(z**2 * 0.9 * 0.1 / 0.1**2 / 0.2 / 0.85)
    assert found["for_specificity"] == ceil(z**2 * 0.85 * 0.15 / 0.1**2 / 0.8 / 0.85)


def test_the_recommended_study_reaches_its_margin_as_often_as_promised(post):
    result = post("sample-size", **MARGIN, method="clopper-pearson", assurance_pct=90)

    met = [upper - lower <= 0.2 for lower, upper in simulated_limits(result["recommended"])]

    assert result["assurance"] == approx(np.all(met, axis=0).mean(), abs=0.005)
    assert 0.9 <= result["assurance"] < 0.91


def test_the_recommended_study_exceeds_both_minimums_as_often_as_promised(post):
    minimums = {"min_sensitivity_pct": 75, "min_specificity_pct": 78}
    result = post("sample-size", **EXPECTED, **minimums, method="clopper-pearson")

    (sensitivity, _), (specificity, _) = simulated_limits(result["recommended"])

    met = (sensitivity > 0.75) & (specificity > 0.78)
    assert result["assurance"] == approx(met.mean(), abs=0.006)
    assert 0.8 <= result["assurance"] < 0.81
    assert (result["goal"], result["buderer"]) == ("minimum", None)


@pytest.mark.parametrize(("sd_ratio", "correlations"), [(None, (0.5, 0.5)), (2, (0.8, 0.2))])
def test_a_large_auc_study_matches_the_asymptotic_formula(post, sd_ratio, correlations):
    """Two pairs that share a person are both ranked rightly with a bivariate normal chance."""
    corner = [norm.ppf(0.8)] * 2
    of_cases, of_controls = (
        multivariate_normal(cov=[[1, each], [each, 1]]).cdf(corner) - 0.8**2
        for each in correlations
    )
    variance = (of_cases / 0.2 + of_controls / 0.8) / (0.8 * 0.2) ** 2
    needed = variance * (norm.ppf([0.975, 0.8]).sum() / (logit(0.8) - logit(0.78))) ** 2

    result = post("sample-size", **AUC, min_auc=0.78, sd_ratio=sd_ratio)

    assert result["recommended"] == approx(needed, rel=0.003)


def test_drop_out_enlarges_the_study_but_not_the_analysis(post):
    without, with_it = (post("sample-size", **MARGIN, dropout_pct=each) for each in (0, 20))

    assert with_it["analysed"] == without["recommended"]
    assert with_it["recommended"] == ceil(without["recommended"] * 5 / 4)


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        (MARGIN | {"sensitivity_pct": 100}, "sensitivity_pct", "cautious"),
        (MARGIN | {"sensitivity_pct": 0.9, "specificity_pct": 0.8}, "sensitivity_pct", "mean 90?"),
        (MARGIN | {"prevalence_pct": 0}, "prevalence_pct", "over 0"),
        (MARGIN | {"margin_pct": 0}, "margin_pct", "over 0"),
        (MARGIN | {"margin_pct": 0.05}, "margin_pct", "limit of 50,000 people with"),
        (MARGIN | {"prevalence_pct": 1e-9}, "margin_pct", "limit of 10,000,000"),
        (MARGIN | {"assurance_pct": 0.8}, "assurance_pct", "50 to 99.9"),
        (MARGIN | {"dropout_pct": 100}, "dropout_pct", "0 to 90"),
        (MARGIN | {"auc": 0.8}, "auc", "cannot go together"),
        (EXPECTED | {"min_sensitivity_pct": 90}, "min_sensitivity_pct", "under the expected"),
        (EXPECTED | {"min_sensitivity_pct": 0.8}, "min_sensitivity_pct", "in percent"),
        (AUC, "auc_margin", "Enter a margin"),
        (AUC | {"auc": 85, "auc_margin": 0.05}, "auc", "For example, 0.85"),
        (AUC | {"auc_margin": 0.05, "min_auc": 0.7}, "min_auc", "not both"),
    ],
)
def test_refusals(refusal, fields, field, words):
    assert words in refusal("sample-size", **fields)[field]


@pytest.mark.slow
@pytest.mark.parametrize(
    "fields",
    [
        MARGIN | {"margin_pct": 49.9, "confidence": 50, "dropout_pct": 90},
        MARGIN | {"specificity_pct": "", "prevalence_pct": 99.9999999, "margin_pct": 49},
        MARGIN | {"sensitivity_pct": 99.9999999, "specificity_pct": 1e-9, "method": "mid-p"},
        MARGIN | {"prevalence_pct": 0.01, "confidence": 99.99, "assurance_pct": 99.9},
        MARGIN | {"method": "wald"},
        EXPECTED | {"min_specificity_pct": 2},
        AUC | {"auc": 0.99, "auc_margin": 0.25, "sd_ratio": 4, "confidence": 50},
        AUC | {"auc": 0.99, "min_auc": 0.5, "sd_ratio": 0.25, "confidence": 99.99},
        AUC | {"auc": 0.51, "min_auc": 0.5},
    ],
)
def test_every_edge_gives_a_page(client, fields):
    response = client.get("/sample-size?open=all&" + urlencode(fields))

    text = Page(response.text).text("result")
    assert response.status_code == 200
    assert "Enrol " in text
    assert "nan" not in text.lower().split()


def test_a_tab_keeps_the_expected_values(client):
    page = Page(client.post("/sample-size", data=MARGIN | {"edit": "minimum"}).text)

    assert page.values(*EXPECTED, "min_sensitivity_pct") == ["90", "85", "20", ""]
    assert "margin_pct" not in page.field_names


def planning_page(client, query):
    links = result_page(client.get(f"/calculate?{query}")).attributes("href", "a")
    found = [client.get(link) for link in links if "/sample-size?" in link]
    assert all(response.status_code == 200 for response in found)
    return Page(found[0].text) if found else None


@pytest.mark.parametrize(
    ("query", "carried"),
    [
        ("tp=30&fp=5&fn=10&tn=95", ["75", "95", "28.57"]),
        ("tp=16&fp=0&fn=0&tn=36", ["90", "95", "30.77"]),
        ("tp=0&fp=5&fn=16&tn=95", ["10", "95", "13.79"]),
        ("tp=0&fp=4&fn=0&tn=12", ["", "75", ""]),
        ("tp=45&fp=5&fn=5&tn=45&design=case-control", ["90", "90", ""]),
        ("tp=45&fp=5&fn=5&tn=45&design=case-control&pretest_pct=4", ["90", "90", "4"]),
    ],
)
def test_a_wide_interval_links_here(client, query, carried):
    assert planning_page(client, query).values(*EXPECTED) == carried


def test_a_narrow_interval_or_none_does_not(client):
    assert planning_page(client, "tp=320&fp=96&fn=80&tn=1504") is None
    assert planning_page(client, "sensitivity_pct=90&specificity_pct=80") is None
