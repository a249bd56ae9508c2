"""The list of findings follows the table. Expected values are from Bayes' theorem, by hand."""

from urllib.parse import urlencode

from playwright.sync_api import expect

DATA = "node,given,probability_pct\nill,,10\ntest,ill,90\ntest,not ill,20\ntall,,50"
LINK = "/network?" + urlencode({"data": DATA, "present": "tall"})


def box(network, label):
    return network.find("#findings").get_by_label(label, exact=True)


def test_a_finding_is_present_absent_or_unknown(visit):
    network = visit(LINK)

    box(network, "test: present").check()
    expect(network.lead).to_contain_text("33.3%")  # 0.09 / 0.27
    box(network, "test: absent").check()
    expect(network.lead).to_contain_text("1.4%")  # 0.01 / 0.73
    expect(box(network, "test: present")).not_to_be_checked()
    expect(box(network, "test: absent")).to_be_focused()
    box(network, "test: absent").uncheck()
    expect(network.lead).to_contain_text("“ill” is 10.0%")


def test_a_typo_in_a_nodes_name_unticks_no_finding(visit):
    network = visit(LINK)
    network.find("#network-table-summary").click()

    network.find("#cell-node-4").fill("talk")
    expect(network.find("#present-error")).to_contain_text("“tall” is not a node")
    expect(box(network, "tall: present")).to_be_checked()
    network.find("#cell-node-4").fill("tall")

    expect(network.lead).to_contain_text("With “tall” present")
    expect(box(network, "tall: present")).to_be_checked()
    expect(network.find("#cell-node-4")).to_be_focused()


def test_the_examples_caution_outlives_an_edit(visit):
    network = visit("/network")
    network.find("#network-table-summary").click()

    network.find("#cell-probability_pct-1").fill("31")

    expect(network.find("[data-code=example_values]")).to_contain_text("20 rows")
    expect(network.find("[data-code=illustrative]")).to_be_visible()


def test_a_new_node_is_listed_while_its_row_is_unfinished(visit):
    network = visit(LINK)
    network.find("#network-table-summary").click()

    network.find("#cell-node-5").press_sequentially("old")

    expect(box(network, "old: absent")).to_be_visible()
    expect(box(network, "tall: present")).to_be_checked()


def test_the_findings_are_cleared_without_the_network(visit):
    network = visit(LINK)

    network.press("Clear findings")

    expect(box(network, "tall: present")).not_to_be_checked()
    expect(network.find("#cell-node-4")).to_have_value("tall")
