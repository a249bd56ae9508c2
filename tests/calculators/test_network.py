"""Expected values are worked by hand with Bayes' theorem, beside each test."""

import itertools
import random

import pytest

from fourfold.calculators.network import CALCULATOR
from fourfold.calculators.network.layout import lay_out
from fourfold.content.library import cases
from pages import Page

HEADER = "node,given,probability_pct\n"
TEST = "ill,,10\ntest,ill,90\ntest,not ill,20\n"


def family(name, parents, chance):
    """Every row of a node. `chance` takes the states of its parents."""
    rows = []
    for states in itertools.product((True, False), repeat=len(parents)):
        terms = [one if on else f"not {one}" for one, on in zip(parents, states, strict=True)]
        rows.append(f"{name},{' & '.join(terms)},{chance(states)}\n")
    return "".join(rows)


def page(client, rows, status=200, **fields):
    response = client.post("/network", data={"data": HEADER + rows, "open": "all", **fields})
    assert response.status_code == status
    return Page(response.text)


def ticked(shown):
    return [(each["name"], each["value"]) for _, each in shown.elements if "checked" in each]


def test_a_finding_updates_its_cause(post):
    result = post("network", data=HEADER + TEST, present="TEST")

    # 0.1 × 0.9 = 0.09, of 0.09 + 0.9 × 0.2 = 0.27.
    assert result["probabilities"] == pytest.approx({"ill": 1 / 3, "test": 1})
    assert result["before_findings"] == pytest.approx({"ill": 0.1, "test": 0.27})
    assert result["probability_of_findings"] == pytest.approx(0.27)
    assert result["parents"] == {"ill": [], "test": ["ill"]}
    assert result["inputs"]["present"] == ["test"]
    assert result["summary"] == (
        "With “test” present, the chance of “ill” rises from 10.0% to 33.3%."
    )


def test_rows_and_terms_come_in_any_order_and_case(post):
    rows = [
        ("c", "NOT b&a", 30), ("C", "a & b", 90), ("c", "b & not A", 50),
        ("c", "not a &  not b", 10), ("b", None, 40), ("a", "", "20%"),
    ]  # fmt: skip
    data = [dict(zip(["node", "given", "probability_pct"], row, strict=True)) for row in rows]

    result = post("network", data=data, absent=["c"])

    # With a: 0.2 (0.4 × 0.1 + 0.6 × 0.7) = 0.092. Without: 0.8 (0.4 × 0.5 + 0.6 × 0.9) = 0.592.
    assert result["probabilities"]["a"] == pytest.approx(0.092 / 0.684)


def test_a_row_may_leave_out_a_parent_and_the_result_says_so(post):
    result = post(
        "network", data=HEADER + "a,,20\nb,,40\nc,a,90\nc,not a & b,50\nc,not a & not b,10"
    )

    assert result["probabilities"]["c"] == pytest.approx(0.2 * 0.9 + 0.8 * (0.4 * 0.5 + 0.6 * 0.1))
    assert "left out in row 4" in result["notes"][0]["message"]


@pytest.mark.parametrize(
    ("rows", "code"),
    [("a,,0.5\nb,,0.25", "looks_like_fractions"), ("a,,100", "certain_by_assumption")],
)
def test_doubtful_chances_get_a_warning(post, rows, code):
    assert post("network", data=HEADER + rows)["notes"][0]["code"] == code


@pytest.mark.slow
def test_forty_nodes_of_eight_parents_with_long_names(post):
    names = [f"a finding with a rather long name {at}" for at in range(40)]
    rows = "".join(
        family(name, names[max(0, at - 8) : at], lambda on: 95 if on and on[-1] else 5)
        for at, name in enumerate(names)
    )

    result = post("network", data=HEADER + rows, present=names[0])

    # Only the last parent counts: a chain in which each link keeps 0.9 of the distance from 0.5.
    expected = [0.5 + 0.5 * 0.9**at for at in range(40)]
    assert list(result["probabilities"].values()) == pytest.approx(expected)


def entangled():
    rng, names = random.Random(1), [f"n{at}" for at in range(40)]
    return "".join(
        family(name, rng.sample(names[:at], min(at, 6)), lambda _: 50)
        for at, name in enumerate(names)
    )


NINE = "".join(f"{name},,5\n" for name in "abcdefghi") + "z," + " & ".join("abcdefghi") + ",5"
REFUSED = {
    "cycle: “a” → “b” → “c” → “a”": "a,c,5\nb,a,5\nc,b,5",
    "cycle: “a” → “a”": "a,a,5\na,not a,5",
    "“test” is missing a row for “not ill”": "ill,,10\ntest,ill,90",
    "Rows 2 and 4 are duplicates": TEST + "test,ILL,90",
    "Rows 2 and 4 contradict each other": TEST + "test,ill,80",
    "of “test” given “not ill” at 20% and 7%": TEST + "test,,7",
    "Row 4: “tesst” is not a node. Did you mean “test”?": TEST + "x,not tesst,5",
    "Join nodes with “&”": TEST + "x,ill or test,5",
    "Row 4: “ill” is named twice": TEST + "x,ill & not ill,5",
    "needs a node on each side": TEST + "x,ill &,5",
    "Rename the node “not well”": "not well,,5",
    "“101” is not a percentage": "a,,101",
    "Row 4, column “Node”: enter a value": TEST + ",ill,5",
    "41 nodes, over the limit of 40": "".join(f"n{at},,5\n" for at in range(41)),
    "“z” has 9 parents, over the limit of 8": NINE,
    "over the limit of 2,097,152": entangled(),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_faulty_table_is_refused_by_name(refusal, client, message):
    assert (
        message in refusal("network", data=HEADER + REFUSED[message], grid_numbering=True)["data"]
    )
    assert message in page(client, REFUSED[message], 422).text("result")


@pytest.mark.parametrize(
    ("findings", "field", "message"),
    [
        ({"absent": "tets"}, "absent", "“tets” is not a node. Did you mean “test”?"),
        ({"present": "zzz"}, "present", "The nodes are “ill”, “test” and “sign”."),
        ({"present": "ill", "absent": "Ill"}, "absent", "both present and absent"),
        (
            {"present": ["sign", "test"], "absent": "ill"},
            "present",
            "no chance to “ill” absent and “sign” present together",
        ),
    ],
)
def test_faulty_findings_are_refused_by_name(refusal, findings, field, message):
    data = HEADER + TEST + "sign,ill,50\nsign,not ill,0"

    assert message in refusal("network", data=data, **findings)[field]


@pytest.mark.parametrize(
    ("rows", "findings", "words"),
    [
        ("a,,0", {}, "the chance of “a” is 0%"),
        ("a,,0.0000000001", {}, "the chance of “a” is <0.0001%"),
        (TEST, {"present": ["ill", "test"]}, "together a chance of 9.0%"),
        ("<b>x</b>,,5", {}, "“<b>x</b>” is 5.0%"),
        ("1,,10\n2,1,90\n2,not 1,20", {"present": "2"}, "“1” rises from 10.0% to 33.3%"),
    ],
)
def test_edges_make_a_page(client, rows, findings, words):
    assert words in page(client, rows, **findings).text("result")


@pytest.mark.parametrize("rows", ["ill,,10\ntest,ill,900", "ill,,10", ""])
def test_a_fault_loses_no_finding(client, rows):
    assert ticked(page(client, rows, 422, present="test")) == [("present", "test")]


def test_the_example_fits_a_link_with_room_to_spare(client):
    assert len(Page(client.get("/network").text).by_id("share-link")["href"]) < 2000


def test_the_example_says_that_it_is_made_up_whatever_the_findings(post):
    result = post("network", data=CALCULATOR.example["data"][0], absent="Smoker")

    assert result["notes"][0]["code"] == "illustrative"


def test_a_chance_is_handed_on_as_a_pretest_probability(client):
    links = page(client, TEST, present="test").attributes("href", "a")
    (link,) = (each for each in links if each.startswith("/post-test?"))

    landed = Page(client.get(link).text)

    assert landed.values("pretest_pct") == ["33.3333"]
    assert set(landed.attributes("data-type", "li")) <= {"missing"}


def test_the_case_study_has_the_network_of_the_example():
    assert [cases()["chest-pain"].inputs["data"]] == CALCULATOR.example["data"]


def test_the_diagram_puts_parents_above_children_and_nothing_in_one_place():
    rng, names = random.Random(2), [f"n{at}" for at in range(40)]
    parents = {name: rng.sample(names[:at], min(at, at % 3)) for at, name in enumerate(names)}

    layout = lay_out(parents)

    assert all(layout.layer[one] < layout.layer[name] for name in names for one in parents[name])
    assert len({(at, x) for (_, at), x in layout.across.items()}) == len(layout.across)
