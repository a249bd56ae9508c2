"""The form of `study` without a script, and the buttons that move its sheet."""

import pytest

from pages import Page, result_page

DATA = "disease,crp,scan\nyes,30,Bright\nyes,12,dim\nno,4,dark\nno,25,dark\nlost,1,dim"
RULES = {"positive_when": ["scan = bright", "crp >= 20"], "negative_when": ["scan = dark"]}
FIELDS = {"data": DATA, "truth": "disease", "exclude": "lost"}


def sent_again(client, page, path="/study", **more):
    return client.post(path, data=page.sent_fields() | more)


def test_whole_rules_become_menus_that_give_the_same_rules(client):
    fields = FIELDS | RULES | {"test_name": "CT", "chosen_from_data": "crp"}
    page = result_page(client.post("/study", data=fields))

    again = sent_again(client, page, "/study.json").json()

    assert again["tests"] == client.post("/study.json", data=fields).json()["tests"]
    assert [test["name"] for test in again["tests"]] == ["CT", "crp"]


@pytest.mark.parametrize("rule", ["crpp >= 20", "crp >= 2o", "scan = glowing"])
def test_a_bad_rule_stays_in_the_form_beside_the_good_ones(client, rule):
    fields = FIELDS | RULES | {"positive_when": [*RULES["positive_when"], rule]}
    first = client.post("/study", data=fields)

    again = sent_again(client, Page(first.text))

    assert first.status_code == again.status_code == 422
    assert Page(again.text).text("result") == Page(first.text).text("result")
    assert "20" in Page(again.text).sent_fields()["positive_value"]


def test_a_file_moves_without_a_script(client):
    fields = {"truth": "disease", "exclude": "lost", "marker": "crp", "positive_when": "crp > 12"}
    moved = client.post("/roc", data=fields | {"edit": "open:study"}, files={"file": DATA.encode()})

    (test,) = sent_again(client, result_page(moved), "/study.json").json()["tests"]

    assert test["table"] == {"tp": 1, "fp": 1, "fn": 1, "tn": 1}
    assert test["is_from_data"]


def test_a_new_table_drops_what_other_calculators_kept(client):
    moved = Page(client.post("/study", data=FIELDS | RULES | {"edit": "open:roc"}).text)

    fresh = Page(sent_again(client, moved, "/roc", edit="next-table").text)

    assert "kept_for_sheet" in moved.field_names
    assert "kept_for_sheet" not in fresh.field_names


@pytest.mark.parametrize("more", [{"edit": "open:meta"}, {"edit": "open:roc", "ask": "confidence"}])
def test_a_sheet_goes_nowhere_else_and_never_leaves_a_small_calculator(client, more):
    page = Page(client.post("/study", data=FIELDS | RULES | more).text)

    assert page.by_id("inputs")["data-calculator"] == "study"


def test_a_cut_off_from_roc_changes_only_itself_and_says_so(client):
    rules = {
        "positive_when": ["scan = bright", "crp >= 20"],
        "negative_when": ["scan = dark", "crp < 5"],
    }
    study = Page(client.post("/study", data=FIELDS | rules).text)
    roc = Page(sent_again(client, study, edit="open:roc").text)

    back = result_page(sent_again(client, roc, "/roc", edit="open:study", positive_when=["25"]))

    inputs = sent_again(client, back, "/study.json").json()["inputs"]
    assert inputs["positive_when"] == ["scan = Bright", "crp >= 25"]
    assert inputs["negative_when"] == rules["negative_when"]
    assert back.text("edit-message") == "“crp >= 20” is now “crp >= 25”."
