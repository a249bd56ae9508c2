"""The field `missing`, its offers and its notes. Counts and areas are counted by hand."""

import pytest
from scipy.stats import fisher_exact
from tests.pages import Page, result_page

CASES = ["6.1", "7.4", "5.8", "8.0", "6.9", "7.7", "6.6", "7.1", "5.5", "8.3"]
CONTROLS = ["4.1", "5.2", "3.8", "6.0", "4.7", "4.4", "5.7", "4.9", "3.5", "6.3"]
# Of the 100 pairs, the control is higher in 6: 5.5 is below three, 5.8 two and 6.1 one.
AREA = 0.94


def table(cases=(), controls=(), separator=","):
    rows = [("disease", "level"), *(("1", cell) for cell in [*CASES, *cases])]
    rows += [("0", cell) for cell in [*CONTROLS, *controls]]
    return "".join(separator.join(row) + "\n" for row in rows)


def notes(result, code):
    return [note["message"] for note in result["notes"] if note["code"] == code]


def offers(page):
    buttons = page.attributes("value", "button")
    return [each for each in buttons if each.startswith("choose:") and "method=" not in each]


@pytest.fixture
def roc(post):
    return lambda data, **fields: post("roc", data=data, resamples=0, **fields)


@pytest.fixture
def page_for(client):
    def page_for(data, calculator="roc", **fields):
        upload = {"file": ("study.csv", data.encode())}
        return Page(client.post(f"/{calculator}", data=fields, files=upload).text)

    return page_for


@pytest.fixture
def click(client):
    def click(page, edit, calculator="roc"):
        return result_page(client.post(f"/{calculator}", data=page.sent_fields() | {"edit": edit}))

    return click


@pytest.mark.parametrize(
    ("cells", "missing"),
    [
        (["-77", "-77.0", "−77"], -77),
        (["-77", "-77,00", "-7.7e1"], "−77.0"),
        (["Undetermined", "UNDETERMINED", " undetermined "], "undetermined"),
        (["<LOD", "<lod", "<LOD"], "<LOD"),
        (["9,999", "9999", "9,999"], "9999"),
        (["9.999", "9.9990", "9.999"], "9.999"),
        (["#DIV/0!"] * 3, "#DIV/0!"),
    ],
)
def test_cells_match_by_value_or_by_folded_text(roc, cells, missing):
    result = roc(table(cells[:2], cells[2:], ";"), missing=missing)

    assert (result["markers"][0]["n"], result["markers"][0]["auc"]["estimate"]) == (20, AREA)
    assert notes(result, "missing_declared")[0].endswith("missing in 3 cells of “level”.")
    assert not notes(result, "possible_missing_code")


def test_the_field_is_absent_unless_given(roc):
    assert "missing" not in roc(table())["inputs"]
    assert roc(table(["x"]), missing="x")["inputs"]["missing"] == ["x"]


def test_an_entry_that_matches_nothing_is_named(roc):
    result = roc(table(["-77", "<5"]), missing=["-77", "-77.0", "5", "n.d."])

    assert notes(result, "missing_unmatched")[0].startswith("“5” and “n.d.” were given as missing")
    assert notes(result, "missing_declared")[1] == "“-77.0” repeats an earlier code for missing."


def test_zero_stays_in_a_column_of_zeros_and_ones(roc):
    result = roc(table(["0"], ["0"]) + "-9,5\n", missing=[0, -9])

    assert result["markers"][0]["auc"]["estimate"] == AREA
    zero, nine = notes(result, "missing_declared")
    assert "in 2 cells of “level”. “0” was kept in “disease”" in zero
    assert nine == "“-9” was treated as missing in 1 cell of “disease”."


def test_a_truth_that_loses_a_side_is_refused_with_the_cause(refusal):
    faults = refusal("roc", data="disease,x\nyes,3\nno,1\nyes,4\nno,2\n", missing="No")

    assert "without “No”, “disease” no longer tells" in faults["missing"]


def test_a_label_may_be_both_left_out_and_missing(roc):
    assert roc(table() + "9,5\n", missing=9, exclude=9)["markers"][0]["n"] == 20


def test_an_everyday_number_is_offered_for_its_own_column(page_for, click):
    rows = "".join(f"{at % 2},{at % 4},{25 + at / 10 if at > 2 else 0}\n" for at in range(24))
    page = page_for("disease,births,bmi\n" + rows, resamples=0)
    after = click(page, *offers(page))

    assert after.values("missing") == ["bmi = 0"]
    assert "“0” was treated as missing in 3 cells of “bmi”." in after.text("result")


@pytest.mark.parametrize("cell", ["-77", "888888", "Undetermined", "not_done"])
def test_an_offer_is_taken_and_undone_without_a_script(client, page_for, click, cell):
    first = page_for(table([cell, cell], [cell]), resamples=0, missing="other")
    taken = click(first, *offers(first))

    assert taken.values("missing", "missing-2") == ["other", cell]
    assert "0.940" in taken.text("result")
    assert not offers(taken)

    again = page_for(table([cell, cell], [cell]), resamples=0, missing=cell)
    undone = Page(client.post("/roc", data=again.sent_fields() | {"missing": ""}).text)
    assert len(offers(undone)) == 1


def test_several_words_are_offered_at_once_with_a_warning(page_for, click):
    page = page_for(table(["failed", "FAILED"], ["QNS"]), resamples=0)

    assert "Row 12, column “level”: “failed” is not a number" in page.text("result")
    assert "can bias the accuracy" in page.text("result")
    assert "0.940" in click(page, offers(page)[1]).text("result")


@pytest.mark.parametrize("cell", ["3..5", "01-May", "£250", "4.5 mg/L"])
def test_a_result_that_needs_mending_is_not_offered(page_for, cell):
    assert not offers(page_for(table([cell])))


def test_a_value_at_a_limit_is_no_code(roc):
    assert not notes(roc(table([">9999", ">9999"])), "possible_missing_code")


@pytest.mark.parametrize("more", [[], [f"9.{digits}" for digits in range(11, 20)]])
def test_a_column_of_mostly_one_word_is_listed_and_can_be_mended(page_for, click, more):
    page = page_for(table(more, ["Undetermined"] * 60), resamples=0)

    assert page.by_id("marker-1")["value"] == "level"
    assert "in 60 of 70 without it" in click(page, *offers(page)).text("result")


def test_a_word_beside_yes_and_no_is_offered(page_for, click):
    data = "disease,scan\n1,pos\n1,pos\n1,neg\n0,neg\n0,not_done\n0,neg\n"
    page = page_for(data, marker="scan", resamples=0)

    assert "1 cell of “scan”" in click(page, *offers(page)).text("result")


def test_a_model_takes_the_same_offer(page_for, click):
    page = page_for(table(["failed"] * 40), "model", task="fit", predictor="level")
    said = click(page, *offers(page), "model").text("result")

    assert "40 cells of “level”" in said
    assert "too uneven for chance" in said


def test_a_new_table_drops_the_codes(page_for, click):
    page = click(page_for(table(["-77"]), missing="-77"), "next-table")

    assert page.values("missing") == [""]


@pytest.mark.parametrize(("cases", "controls"), [(2, 0), (5, 0), (7, 0), (0, 9), (9, 3), (8, 8)])
def test_uneven_gaps_follow_scipys_exact_test(roc, cases, controls):
    is_uneven = fisher_exact([[cases, 10], [controls, 10]]).pvalue < 0.05

    assert len(notes(roc(table(["NA"] * cases, ["NA"] * controls)), "missing_uneven")) == is_uneven


def test_a_slight_difference_in_a_large_table_is_no_warning(roc):
    rows = "1,NA\n" * 1200 + "0,NA\n" * 1000 + "1,7\n0,5\n" * 9000
    assert fisher_exact([[1200, 9010], [1000, 9010]]).pvalue < 0.001

    assert not notes(roc(table() + rows), "missing_uneven")


@pytest.mark.parametrize("rows", [table(["£250"]), table().replace(",", ",£").replace("£l", "l")])
def test_a_currency_sign_gets_a_hint(refusal, rows):
    assert "Take “£” out of the cells" in refusal("roc", data=rows, marker="level")["marker"]


def test_a_word_that_is_a_label_elsewhere_is_offered_for_its_own_column(client):
    rows = "dx,ct\nyes,20\nyes,22\nyes,25\nno,31\nno,Undetermined\nUndetermined,35\nno,33"
    roles = {"truth": "dx", "positive": "yes", "negative": ["no", "Undetermined"], "marker": "ct"}

    page = client.post("/roc", data={"data": rows, **roles}).text

    assert "choose:missing=ct+%3D+Undetermined" in page
