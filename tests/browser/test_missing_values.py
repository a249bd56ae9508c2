"""Taking and undoing an offer to treat cells as missing. The areas are counted by hand."""

from playwright.sync_api import expect

STUDY = b"disease,level\nyes,5\nyes,2\nno,1\nno,3\nyes,failed\nyes,-77\nyes,-77\n"


def test_offers_keep_the_file_and_the_place_on_a_phone(visit):
    roc = visit("/roc")
    roc.page.set_viewport_size({"width": 375, "height": 1000})
    roc.choose_file("study.csv", STUDY)

    roc.press("Treat “failed” as missing")
    expect(roc.measure("auc").first).to_contain_text("0.375")
    expect(roc.find(".pending")).to_have_count(0)
    expect(roc.lead).to_be_in_viewport()

    roc.press("Treat -77 as missing")
    expect(roc.measure("auc").first).to_contain_text("0.750")

    roc.field("missing").nth(1).fill("")
    expect(roc.measure("auc").first).to_contain_text("0.375")
