import pytest

from fourfold.content import guide
from fourfold.content.live_example import LiveExample
from fourfold.document.blocks import Estimates, Note, Paragraph
from pages import Page

# Worked by hand from each chapter's counts. Intervals are by Wilson's formula.
FIGURES = {
    "two-by-two": ["The other 15 positives", "5 were missed", "135 true negatives"],
    # 890/1000; 8/10; 18/20
    "sensitivity-specificity": ["89.0%", "80.0% (49.0–94.3)", "90.0% (69.9–97.2)"],
    # 80/170; 810/830; 8/107; 400/450; 100/5095
    "predictive-values": ["47.1%", "97.6%", "10 8 99 7.5%", "500 400 50 88.9%", "Only 2.0%"],
    # 0.2/0.9; 8/12; (30/100)/(4/200); (80 × 810)/(90 × 20)
    "likelihood-ratios": ["0.222", "66.7%", "Severe 30 4 15.0", "still 36.0", "or 20.0%"],
    "roc": ["give 0.836", "picks 4.0 ng/mL"],
    # 1.5/(1.5 + 63); 1 − 0.45 × 0.1; 0.95 × 0.9; 12/(12 + 40)
    "deciding": ["2.3%", "0.500 17.6%", "95.5%", "85.5%", "above 10.0%", "23.1%"],
    # 10/11; 1/6
    "reading-a-result": ["10 90.9%", "0.2 16.7%", "69.9–97.2%", "NPV of 99.0%"],
    # 0.2 × 0.95 + 0.8 × 0.6; 80/82; 81/171; 1 − 0.95²⁰; 16/(16 + 18)
    "pitfalls": ["67.0%", "97.6%", "47.4%", "64.2%", "leaves 47.1%"],
    # 3.2/(3.2 + 9.6)
    "good-practice": ["from 47.1% to 25.0%"],
    # By enumerating the network, as for its case study.
    "further": ["at 63.7%"],
}
EXAMPLES = [each for chapter in guide.chapters().values() for each in chapter.examples.values()]
SETTING = "/guide/predictive-values?example=setting"


@pytest.mark.parametrize("slug", guide.chapters())
def test_a_chapter_has_the_right_figures_a_live_example_and_a_question(client, slug):
    chapter, page = guide.chapters()[slug], Page(client.get(f"/guide/{slug}").text)

    # The figures in the prose are computed apart from the live examples.
    assert "problems" not in page.attributes("class")
    assert all(page.text(f"try-{name}-result") for name in chapter.examples)
    assert [figure for figure in FIGURES[slug] if figure not in page.text()] == []
    assert page.field_names - {"example"}
    assert chapter.parts[-1].question.endswith("?")
    placed = [part.name for part in chapter.parts if isinstance(part, LiveExample)]
    assert placed == list(chapter.examples)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_finds_each_block_that_it_names(example):
    blocks = example.work_out({}).blocks

    found = [block for block in blocks if not isinstance(block, Note | Paragraph)]
    count = sum(len(block.rows) if isinstance(block, Estimates) else 1 for block in found)
    has_lead = any(isinstance(block, Paragraph) for block in blocks)
    assert count + has_lead == len(example.show)


def test_an_example_follows_its_form_and_hands_it_to_the_calculator(client):
    page = Page(client.get(f"{SETTING}&prevalence_pct=50").text)

    assert "88.9%" in page.text("try-setting-result")  # 400/450
    assert page.values("try-setting-prevalence_pct") == ["50"]
    (link,) = (each for each in page.attributes("href") if each.startswith("/calculate?"))
    assert "88.9%" in Page(client.get(link).text).text("result")


def test_htmx_gets_the_result_alone(client):
    page = Page(client.get(f"{SETTING}&prevalence_pct=50", headers={"HX-Request": "true"}).text)

    assert page.elements[0][1]["id"] == "try-setting-result"
    assert "88.9%" in page.text()


@pytest.mark.parametrize("typed", ["<b>many", "101", ""])
def test_bad_input_is_named_and_kept(client, typed):
    response = client.get(
        "/guide/predictive-values", params={"example": "setting", "prevalence_pct": typed}
    )

    page = Page(response.text)
    assert response.status_code == 422
    assert page.text("try-setting-result").startswith("Prevalence")
    assert page.values("try-setting-prevalence_pct") == [typed]


def test_a_problem_names_the_field_as_the_example_does(client):
    page = Page(client.get("/guide/sensitivity-specificity?example=rates&fn=-1").text)

    assert page.text("try-rates-result").startswith("Ill, but missed:")


def test_an_example_takes_only_the_fields_that_it_shows(client):
    page = Page(client.get(f"{SETTING}&pretest_pct=50").text)

    assert "47.1%" in page.text("try-setting-result")  # 80/170


def test_an_unknown_chapter_is_not_found(client):
    assert client.get("/guide/nothing").status_code == 404
