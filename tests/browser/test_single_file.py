"""The single file, opened from a disk. Its script must say what the server says."""

import random
import re

import pytest
from playwright.sync_api import expect

from browser import audit
from fourfold import __version__
from fourfold.catalogue import CALCULATORS
from fourfold.cli import main
from fourfold.document.empty_limits import telling_chance
from fourfold.document.phrases import typed_chance
from fourfold.inputs.fields import fraction
from fourfold.stats.estimate import Estimate
from pages import Page
from sites import D_DIMER, MARKUP, after

TESTS = {
    "counts": D_DIMER,
    "none missed": {"tp": 40, "fp": 9, "fn": 0, "tn": 51, "confidence": 90},
    "no false alarm": {"tp": 30, "fp": 0, "fn": 10, "tn": 95},
    "never positive": {"tp": 0, "fp": 0, "fn": 10, "tn": 95},
    "tiny": {"tp": 1, "fp": 1, "fn": 1, "tn": 1, "confidence": 99.9},
    "no limits, with ties": {"lr_positive": 3, "lr_negative": 0.25},
    "bare 100%": {"sensitivity_pct": 100, "specificity_pct": 100},
    "one ratio": {"lr_positive": 6, "lr_positive_lower": 4, "lr_positive_upper": 9},
    "findings": {"lr": [1000, 5000]},
    "no information": {"lr": [1]},
}
EDGES = [
    "0.0000001",
    "0.0001",
    "0.00995",
    "0.1",
    "0.995",
    "1",
    "12,5",
    "28.75",
    "33.333333333333",
    "99.95",
    "99.99995",
]
# The texts of the typed probability and of each outcome, after each of these is typed.
TYPE_EACH = """(texts) => texts.map((text) => {
    const box = document.querySelector("#inputs input");
    box.value = text;
    box.dispatchEvent(new Event("input"));
    const said = [...document.querySelectorAll("[data-ratios] b")]
        .map((each) => [each.parentNode.id, each.textContent]);
    return { before: document.getElementById("before").textContent, ...Object.fromEntries(said) };
})"""


@pytest.fixture
def opened(client, new_page, tmp_path):
    def opened(name="post-test", options=None, **fields):
        path = tmp_path / "file.html"
        path.write_bytes(client.post(f"/{name}.html", data=fields).raise_for_status().content)
        page = new_page("about:blank", **options or {})
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        assert [each for each in requests if not each.startswith("data:")] == [path.as_uri()]
        return page

    return opened


@pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
def test_the_script_says_what_the_server_says(opened, post, test):
    draw = random.Random(1)
    texts = [*EDGES, *(str(n) for n in range(2, 100))]
    texts += [f"{10 ** draw.uniform(-3, 1.99):.{draw.choice([3, 5])}f}" for _ in range(60)]

    found = opened(**test, pretest_pct=15).evaluate(TYPE_EACH, texts)

    for text, said in zip(texts, found, strict=True):
        result = post("post-test", **test, pretest_pct=text)
        assert said.pop("before") == typed_chance(fraction(result["inputs"]["pretest_pct"]))
        assert said
        assert said == {key: telling_chance(Estimate(**result[key])) for key in said}, text


def test_typing_updates_the_answer_and_a_mistake_hides_it(opened):
    page = opened(**D_DIMER, pretest_pct=15, threshold_pct=2, example="pretest_pct")
    box, negative = page.get_by_label("Pre-test probability"), page.locator("#after_negative")
    expect(page.locator("[data-code=example_values]")).to_be_visible()
    # 1.8% (1.0–3.3)
    expect(negative).to_contain_text("Below the threshold, but the interval crosses it")

    for mistake in ("", "abc", "1 5", "-5", "150", "0", "100", "1e1", "1,000,0"):
        box.fill(mistake)
        expect(negative).to_be_hidden()
        expect(page.locator("#error")).not_to_be_empty()
    box.fill("40 %")

    expect(negative).to_contain_text(f"{after(0.4)[1]:.1%}")
    expect(negative.locator("> span")).to_have_text("Above the threshold")
    expect(page.locator("[data-code=example_values]")).to_be_hidden()
    assert not re.search(r"Pre-test probability\s*15", page.locator("#result").text_content())


def test_without_a_script_it_shows_its_result_and_no_box(opened):
    page = opened(options={"java_script_enabled": False}, **D_DIMER, pretest_pct=15)

    expect(page.locator("#after_positive")).to_contain_text(f"{after(0.15)[0]:.1%}")
    expect(page.locator("input")).to_be_hidden()
    expect(page.locator("#no-script")).to_be_visible()


def test_it_is_small_names_its_version_and_keeps_text_as_text(opened, tmp_path):
    names = dict.fromkeys(("title", "source", "test_name", "condition_name", "caution"), MARKUP)

    page = opened(**D_DIMER, pretest_pct=15, **names)

    expect(page).to_have_title(MARKUP)
    expect(page.locator(".lead")).to_contain_text(MARKUP)
    expect(page.locator("footer")).to_contain_text(f"Fourfold {__version__}")
    assert (tmp_path / "file.html").stat().st_size < 200_000
    assert audit.faults(page) == []


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_calculators_file_is_whole_and_leads_nowhere(opened, client, name):
    example = CALCULATORS[name].example
    page = opened(name, {"viewport": {"width": 375, "height": 700}}, **example)
    page.evaluate("document.querySelectorAll('.fold').forEach((fold) => (fold.open = true))")

    drawn = page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)")
    assert drawn
    assert all(drawn)
    expect(page.locator("a, form, button:visible")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    if name != "post-test":
        served = Page(client.post(f"/{name}", data=example).text).text("result")
        assert served.startswith(f"Result {page.locator('.lead').first.inner_text()}")


def test_the_command_line_writes_the_same_file(client, tmp_path):
    output = tmp_path / "file.html"

    assert main(["post-test", "--lr", "4", "--pretest-pct", "20", "--output", str(output)]) == 0
    served = client.get("/post-test.html?lr=4&pretest_pct=20").text
    assert Page(output.read_text(encoding="utf-8")).text() == Page(served).text()
