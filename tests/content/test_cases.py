import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.content import library
from pages import Page

pytestmark = pytest.mark.slow

# Worked apart from the code, with Wilson's and Simel's formulas and Bayes' theorem.
FIGURES = {
    "first-example": [
        "±0.134", "±0.043", "59.8–85.8", "88.8–97.8", "58.8–87.3", "88.7–98.4", "85.7%", "90.5%",
        "15.0 (6.27–35.9)", "0.263 (0.154–0.451)", "57.0",
    ],
    "mammography": [
        "85.0% (76.7–90.7)", "92.0% (90.2–93.5)", "91.4%", "51.5%", "98.4%", "9.7% 99.8%",
        "54.1% 98.2%", "82.0% 93.5%", "10.6 (8.48–13.3)", "0.163 (0.102–0.260)", "65.2", "72.6%",
    ],
    "covid-antigen": [
        "80.0% (75.8–83.6)", "94.0% (92.7–95.1)", "21.4% 99.6%", "76.9% 94.9%", "93.0% 82.5%",
        "13.3 (10.9–16.3)", "0.213 (0.175–0.259)", "62.7",
    ],
    "mammography-screening": [
        "80.0% (67.0–88.8)", "90.0% (89.4–90.6)", "3.9%", "99.9%", "about 25 false alarms",
        "8.00 (6.88–9.30)", "0.222 (0.128–0.387)", "36.0",
    ],
    "troponin": [
        "98.0% (94.3–99.3)", "90.0% (87.8–91.8)", "63.4%", "99.6%", "9.80 (8.00–12.0)",
        "0.0222 (0.00725–0.0681)", "441", "0.94%",
    ],
    "psa": [
        "2.5 95.0% 20.0% 1.19 0.250", "4.0 85.0% 75.0% 3.40 0.200", "6.0 70.0% 85.0% 4.67 0.353",
        "10.0 45.0% 95.0% 9.00 0.579", "2.5 9.4% 97.9%", "4.0 22.8% 98.3%", "6.0 28.9% 97.0%",
        "10.0 43.9% 95.2%", "greatest at 4.0 ng/mL", "PPV of 59.3%", "0.836",
    ],
    # By enumerating all 1,024 combinations of the ten nodes.
    "chest-pain": [
        "10.0% 2.9%", "63.7% 8.9%", "53.8% 10.5%", "36.9% 49.6%", "25.7% 75.7%",
    ],
    # By enumerating every possible cohort.
    "plan-a-study": ["173 people", "62 for", "48.1%", "Enrolling 232", "80.2%"],
    # McNemar's chi-squared is 12² / 20, and 5² / 23.
    "two-tests": ["88.0%", "76.0%", "87.0%", "89.5%", "0.007", "0.297"],
    # From lme4's glmer.
    "pooling-studies": ["84.5% (72.1–92.0)", "89.5% (82.2–94.0)", "to 98.0%"],
    # From odds of 30 to 70: ratios of 15/65, 1, 30/8 and 15; and 85/35 for any change.
    "stress-test": ["0.231 9.0%", "1.00 30.0%", "3.75 61.6%", "15.0 86.5%", "2.43", "51.0%"],
    "hiv-confirmation": ["28.5%", "0.70%", "99.5% 98.5%", "99.7%", "66.4%"],
    "worth-the-cost": ["1,500 9.8788 196,076", "6,152", "143,939", "4.3% and 57.0%"],
}  # fmt: skip


@pytest.mark.parametrize("slug", FIGURES)
def test_a_case_shows_the_right_figures_and_says_what_it_is(client, slug):
    text = Page(client.get(f"/cases/{slug}").text).text()

    assert [figure for figure in FIGURES[slug] if figure not in text] == []
    assert "teaching example" in text


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_calculator_has_a_case_on_the_list(client, name):
    listed = Page(client.get("/cases").text).attributes("href")

    assert any(f"/cases/{case.slug}" in listed for case in library.cases_for(name))
