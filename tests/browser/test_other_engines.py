"""The main flows in Firefox and WebKit, with real key and pointer events."""

import os
import shutil

import httpx
import pytest

from browser.calculator_page import MARKS_ARE_LEVEL
from browser.engines import (
    BACKSPACE,
    CONTROL,
    DOWN,
    ENGINES,
    ENTER,
    LEFT,
    RIGHT,
    SHIFT,
    UP,
    wait_for,
)
from browser.tables import FIRST, FIRST_LINK, FIRST_SENSITIVITY, OTHER, OTHER_LINK

pytestmark = pytest.mark.slow

SENSITIVITY = "[data-measure=sensitivity] .figures"
MARKED = "[...document.querySelectorAll('.still-example')].map(({ id }) => id)"
FOCUSED = "document.activeElement.id"
TP_IN_ADDRESS = "new URLSearchParams(location.search).get('tp')"

# The page catches a refusal and tries again later, but it should never meet one.
NOTE_REFUSALS = """
    history.replaceState = (...given) => {
        try {
            History.prototype.replaceState.apply(history, given);
        } catch (error) {
            reportError(error);
            throw error;
        }
    };
"""

# Counted by hand: the case is the higher in 4 + 4 + 3 + 2 = 13 of the 16 pairs.
ROWS = "disease,score\nyes,80\nyes,70\nyes,50\nyes,30\nno,60\nno,40\nno,20\nno,10\n"
ROWS_AUC = "(AUC) was 0.813"


@pytest.fixture(scope="module", params=ENGINES)
def engine(request, tmp_path_factory):
    start, programs = ENGINES[request.param]
    if not all(map(shutil.which, programs)):
        message = f"Tests in {request.param} need these on PATH: {', '.join(programs)}."
        if os.environ.get("FOURFOLD_REQUIRE_BROWSER") == "1":
            pytest.fail(message, pytrace=False)
        pytest.skip(message)
    with start(tmp_path_factory.mktemp(request.param)) as browser:
        yield browser


@pytest.fixture
def visit(engine, site):
    """Open a calculator by its path. An uncaught error on any page fails the test."""

    def visit(path):
        engine.open(site + path)
        return engine

    yield visit
    assert engine.take_errors() == []


@pytest.fixture
def saved(site, tmp_path):
    """Save a calculator's inputs, and give the file."""

    def saved(name, **fields):
        response = httpx.post(f"{site}/{name}.fourfold", json=fields, trust_env=False, timeout=60)
        path = tmp_path / f"{name}.fourfold"
        path.write_bytes(response.raise_for_status().content)
        return path

    return saved


def type_in(browser, **texts):
    for name, text in texts.items():
        browser.click(f"#{name}")
        browser.type(str(text))


def copy(browser, text):
    """Put text on the clipboard by Ctrl+C. No key types a tab, so a script fills the box."""
    browser.run(
        """const box = Object.assign(document.createElement("textarea"), { id: "source" });
        box.value = arguments[0];
        document.body.prepend(box);""",
        text,
    )
    browser.click("#source")
    browser.chord(CONTROL, "a")
    browser.chord(CONTROL, "c")
    browser.run("document.getElementById('source').remove()")


def load(browser, path):
    browser.click("#load-summary")
    browser.choose_file("#saved", path)


def roc_with_rows(visit, path):
    browser = visit("/roc")
    path.write_text(ROWS, encoding="utf-8")
    browser.choose_file("#file", path)
    browser.expect_text("#report", ROWS_AUC)
    return browser


def go_on_and_come_back(browser):
    # A new result would move the link from under the pointer.
    browser.wait_for_result()
    browser.follow("footer a")
    browser.back()
    # A page from the browser's cache starts again from its address.
    browser.expect("'left' in document.documentElement.dataset", False)


def test_typing_replaces_the_number_in_a_box_that_was_clicked(visit):
    browser = visit(FIRST_LINK)

    browser.click("#tp")
    browser.type("7")

    browser.expect_boxes(tp=7)
    browser.expect_text(SENSITIVITY, "41.2%")  # 7/17


def test_a_second_click_places_the_caret(visit):
    browser = visit(FIRST_LINK)

    # Far apart, or they would be a double click.
    browser.click("#tp", 0.05)
    browser.click("#tp", 0.95)
    browser.type("7")

    browser.expect_boxes(tp=307)


def test_a_mistake_survives_a_reload(visit):
    browser = visit(FIRST_LINK)
    type_in(browser, tp="1o")

    browser.reload()

    browser.expect_boxes(**FIRST | {"tp": "1o"})
    browser.expect("document.querySelector('[aria-invalid]')?.id", "tp")


def test_the_address_keeps_up_with_many_quick_keystrokes(visit):
    browser = visit(FIRST_LINK)
    browser.run(NOTE_REFUSALS)

    # While the box holds a mistake there are no charts to draw, which would slow the keys.
    type_in(browser, tp="x")
    browser.send_keys("#tp", f"2{BACKSPACE}" * 80 + f"{BACKSPACE}15")

    browser.expect_text(SENSITIVITY, "60.0%")  # 15/25
    browser.expect(TP_IN_ADDRESS, "15")


def test_the_examples_marks_survive_a_reload_and_back(visit):
    browser = visit("/")
    type_in(browser, tp=12)

    browser.reload()
    browser.expect(MARKED, ["fp", "fn", "tn"])
    type_in(browser, fn=4)
    go_on_and_come_back(browser)

    browser.expect(MARKED, ["fp", "tn"])
    browser.expect_boxes(tp=12, fn=4)
    browser.expect_text(SENSITIVITY, "75.0%")  # 12/16


def test_a_tab_there_and_back(visit):
    browser = visit(FIRST_LINK)

    browser.click("#edit-totals")
    browser.expect_boxes(total=140, cases=40, tp=30, fp=5)  # 30 + 5 + 10 + 95, and 30 + 10
    browser.click("#edit-counts")

    browser.expect_boxes(**FIRST)
    browser.expect_text(SENSITIVITY, FIRST_SENSITIVITY)


def test_swap_and_clear_are_undone_and_redone(visit):
    browser = visit(FIRST_LINK)
    typed = FIRST | {"tp": 15}
    swapped = typed | {"fp": 10, "fn": 5}
    cleared = dict.fromkeys(FIRST, "")
    type_in(browser, tp=15)
    browser.click("#edit-swap")
    browser.expect_boxes(**swapped)
    browser.click("#edit-clear")
    browser.expect_boxes(**cleared)

    browser.click("#undo")
    browser.expect_boxes(**swapped)
    browser.expect_text(SENSITIVITY, "75.0%")  # 15/20
    browser.chord(CONTROL, "z")
    browser.expect_boxes(**typed)
    browser.chord(CONTROL, "z")
    browser.expect_boxes(**FIRST)

    browser.chord(CONTROL, SHIFT, "z")
    browser.expect_boxes(**typed)
    browser.expect_text(SENSITIVITY, "60.0%")  # 15/25
    browser.chord(CONTROL, "y")
    browser.expect_boxes(**swapped)
    browser.click("#redo")
    browser.expect_boxes(**cleared)


def test_arrow_keys_and_enter_move_through_the_grid(visit):
    browser = visit(OTHER_LINK)

    type_in(browser, tp=f"30{RIGHT}5{DOWN}95{UP}{LEFT}{ENTER}10")
    browser.chord(SHIFT, ENTER)

    browser.expect(FOCUSED, "tp")
    browser.expect_boxes(**FIRST)
    browser.expect_text(SENSITIVITY, FIRST_SENSITIVITY)


def test_a_paste_covers_the_cells_under_it(visit):
    browser = visit("/levels?data=level,cases,controls%0Alow,1,9%0Amid,2,8%0Ahigh,3,7")
    copy(browser, "11\t12\n13\t14\n")

    browser.click("#cell-cases-2")
    browser.chord(CONTROL, "v")

    numbers = "[...document.querySelectorAll('.rows-grid .numeric')].map(({ value }) => value)"
    browser.expect(numbers, ["1", "9", "11", "12", "13", "14", "", ""])


# Under any name but a text file's, even a small table goes back and forth as an extract.
@pytest.mark.parametrize("name", ["study.csv", "study.dat"])
def test_a_file_that_was_edited_can_be_chosen_again(visit, tmp_path, name):
    path = tmp_path / name
    browser = roc_with_rows(visit, path)

    # Until it is chosen again, the page has the rows as they were.
    path.write_text(ROWS.replace("yes,30", "yes,5"), encoding="utf-8")
    browser.run(
        "const send = fetch; window.fetch = (address, options) => "
        "(window.sent = options.body.get('file').size, send(address, options))"
    )
    type_in(browser, positive_when=25)
    browser.expect_text("#report", "≥ 25")
    browser.expect_text("#report", ROWS_AUC)
    assert (browser.read("sent") == len(ROWS)) == (name == "study.csv")
    browser.choose_file("#file", path)

    browser.expect_text("#report", "(AUC) was 0.688")  # 4 + 4 + 3 + 0 = 11 of 16
    browser.expect_boxes(positive_when=25)


def test_dragging_the_slider_fills_the_markers_box_and_reaches_the_report(visit, tmp_path):
    browser = roc_with_rows(visit, tmp_path / "study.csv")
    browser.wait_for_result()

    # Its eight stops are the scores, from 10 to 80.
    last, sixth = (browser.place(".slider input", across) for across in (0.98, 5 / 7))
    browser.mouse(last, "down", sixth)
    browser.expect_boxes(positive_when=60)
    browser.mouse("up")

    # Counted by hand: 2 of the 4 cases have 60 or more.
    browser.expect_text("#report", "At a cut-off of ≥ 60, sensitivity was 50.0%")
    browser.expect("!!document.querySelector('[data-chart=roc] .main-svg')", True)


def test_each_forest_mark_is_level_with_its_row(visit):
    visit(FIRST_LINK).expect(MARKS_ARE_LEVEL, True)


def test_a_download_does_not_leave_the_page(visit):
    browser = visit(FIRST_LINK)
    type_in(browser, tp=15)
    browser.expect_text(SENSITIVITY, "60.0%")  # 15/25

    browser.click("#download-summary")
    browser.click("#download-csv")

    wait_for(lambda: [each for each in browser.downloads.glob("*.csv") if each.stat().st_size])
    # Undo lasts only as long as the page.
    browser.click("#undo")
    browser.expect_boxes(**FIRST)


@pytest.mark.parametrize("start", [OTHER_LINK, "/post-test"], ids=["same", "another"])
def test_back_returns_to_loaded_inputs(visit, saved, start):
    browser = visit(start)
    load(browser, saved("calculate", **FIRST))
    browser.expect_boxes(**FIRST)

    go_on_and_come_back(browser)

    browser.expect_boxes(**FIRST)
    browser.expect_text(SENSITIVITY, FIRST_SENSITIVITY)


@pytest.fixture
def loaded_rows(visit, saved):
    """Patient rows that were loaded from another calculator's page, and so came by a POST."""
    browser = visit("/calculate?draft=1")
    with browser.leaving():
        load(browser, saved("roc", data=ROWS, condition_name="gout"))
    browser.expect_text("#report", ROWS_AUC)
    return browser


def test_back_does_not_send_loaded_patient_rows_again(loaded_rows, visit):
    # Far enough for the page to drop out of the browser's cache.
    steps = range(3)
    for step in steps:
        visit(f"/static/icon.svg?{step}")
    for _ in steps:
        loaded_rows.back()

    loaded_rows.expect_boxes(condition_name="gout", data="")


def test_a_reload_keeps_what_was_typed_since_patient_rows_were_loaded(loaded_rows):
    loaded_rows.click("#condition_name", 0.95)
    loaded_rows.type("y toe")

    loaded_rows.reload()

    loaded_rows.expect_boxes(condition_name="gouty toe", data="")


def test_the_guide_leads_back_to_my_numbers(visit):
    browser = visit(OTHER_LINK)
    type_in(browser, tp=18)
    browser.expect_text(SENSITIVITY, "9.0%")  # 18/200

    browser.click("[data-measure=sensitivity] summary")
    browser.follow("[data-measure=sensitivity] a.why")
    browser.expect_text("#way-back", "Back to my numbers")
    browser.follow("#way-back")

    browser.expect_boxes(**OTHER | {"tp": 18})
