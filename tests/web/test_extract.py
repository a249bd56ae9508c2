"""An extract must give what its file gives, to the letter, or else ask for more.

So each expected page is that of the whole file, whose own numbers other tests check.
"""

import json
import random
import zlib

import pytest

from fourfold.datasets import extract as extracts
from statfiles import Var, dta, sav
from workbooks import ods, xlsx

SCRIPT = {"HX-Request": "true"}


def table(rows=120, spare=12):
    chance = random.Random(1)
    head = ["Patient ID", "Diagnosis", "level", "dirty", "thousands", "grade", "Reader 1"]
    lines = [[*head, "Reader 2", "swab", "Site", *(f"other {at}" for at in range(spare))]]
    for row in range(rows):
        ill = row % 3 == 0
        lines.append(
            [
                f"P{row // 2}",
                "" if row == 7 else ["healthy", "disease"][ill],
                -77 if row == 5 else round(chance.gauss(5 + ill, 1), 2),
                "ND?" if row == 9 else round(chance.gauss(5 + ill, 1), 1),
                f"{1 + ill}.{chance.randrange(101, 999)}",
                chance.choice(["mild", "moderate", "severe", "-"]),
                *(chance.choice(["pos", "neg", "pos" if ill else "neg"]) for _ in range(2)),
                chance.choice("+-"),
                chance.choice(["Zürich", "東京", "ND?"]),
                *(round(chance.random(), 4) for _ in range(spare)),
            ]
        )
    return lines


def text(separator=",", mark=".", end="\n"):
    lines = [separator.join(str(cell).replace(".", mark) for cell in row) for row in table()]
    return end.join(["My study", "", *lines[:50], lines[0], *lines[50:], "", "Source: our lab"])


def variables():
    names, *rows = table()
    found = []
    for name, cells in zip(names, zip(*rows, strict=True), strict=True):
        has_text = any(isinstance(cell, str) for cell in cells)
        values = [str(cell) for cell in cells] if has_text else list(cells)
        if name == "Diagnosis":
            codes = [{"healthy": 0, "disease": 1}.get(cell) for cell in cells]
            found.append(Var(name, codes, "Final truth", {0: "healthy", 1: "disease"}))
        elif name != "Site":
            found.append(Var(name.replace(" ", "")[:8], values))
    return found


FILES = {
    "csv": lambda: text().encode(),
    "semicolons": lambda: text(";", ",", "\r\n").encode("utf-16"),
    "xlsx": lambda: xlsx({"Cover": [["Our study"]], "Rows": [[], *table()]}),
    "ods": lambda: ods({"Rows": table(rows=40)}),
    "dta": lambda: dta(variables()),
    "weighted sav": lambda: sav(
        [Var("n", [1, 2, 0] * 40), *variables()[2:4], Var("disease", [0, 1] * 60)], weight="n"
    ),
}
CHOICES = [
    ("roc", {}),
    ("roc", {"marker": ["level"], "confidence": ["90"], "finish": ["1"], "open": ["all"]}),
    ("roc", {"marker": ["thousands", "grade"], "group": ["Site"]}),
    ("roc", {"marker": ["dirty"]}),
    ("roc", {"marker": ["dirty", "level"], "missing": ["ND?", "level = -77"]}),
    ("roc", {"marker": ["level"], "missing": ["mild", "moderate", "severe", "-"]}),
    ("roc", {"marker": ["level"], "truth": ["swab"]}),
    ("roc", {"marker": ["level"], "edit": ["open:study"]}),
    ("study", {}),
    ("study", {"positive_when": ["swab = +", "level >= 5"], "cluster": ["Patient ID"]}),
    ("model", {"predictor": ["level", "grade"]}),
]


class Page:
    """Sends no column until the server asks for it."""

    def __init__(self, client, content, calculator="roc", **fields):
        self.client, self.content, self.parts = client, content, {}
        self.keep(self.post(f"/{calculator}", fields, content))

    def post(self, path, fields, content, wants_extract=True):
        headers = SCRIPT | ({"Fourfold-Extract": "1"} if wants_extract else {})
        return self.client.post(path, data=fields, files={"file": ("a", content)}, headers=headers)

    def keep(self, response):
        rest, pieces = response.content, []
        for size in map(int, response.headers["Fourfold-Extract"].split(",")):
            pieces, rest = [*pieces, rest[:size]], rest[size:]
        page, index, self.head = pieces
        for part in json.loads(index)["parts"]:
            self.parts[part["key"]], rest = rest[: part["size"]], rest[part["size"] :]
        assert rest == b""
        return page

    def extract(self, keys):
        return self.head + b"".join(p for key, p in self.parts.items() if key < 0 or key in keys)

    def ask(self, path, fields):
        self.sent = set()
        while (response := self.post(path, fields, self.extract(self.sent))).status_code == 409:
            needs = int(response.headers["Fourfold-Needs"])
            assert needs not in self.sent
            self.sent.add(needs)
        is_framed = "Fourfold-Extract" in response.headers
        return response.status_code, self.keep(response) if is_framed else response.content

    def with_the_file(self, path, fields):
        response = self.post(path, fields, self.content, wants_extract=False)
        return response.status_code, response.content


@pytest.mark.slow
@pytest.mark.parametrize("kind", FILES)
def test_after_any_change_of_mind_the_page_is_that_of_the_whole_file(client, kind):
    page, statuses = Page(client, FILES[kind]()), set()

    for name, fields in [*CHOICES, CHOICES[1]]:
        found = page.ask(f"/{name}", fields)
        assert found == page.with_the_file(f"/{name}", fields), (name, fields)
        statuses.add(found[0])

    assert statuses == {200, 422}


def test_readers_and_downloads_are_those_of_the_whole_file(client):
    page = Page(client, text().encode(), "agreement")
    for path in ("/agreement", "/agreement.json", "/agreement.csv", "/agreement.fourfold"):
        found = page.ask(path, {"reader": ["Reader 1", "Reader 2"]})
        assert found == page.with_the_file(path, {"reader": ["Reader 1", "Reader 2"]})
        assert found[0] == 200


def test_an_option_needs_only_the_id_the_truth_and_the_marker(client):
    page = Page(client, text().encode())
    fields = {"marker": ["level"]}
    page.ask("/roc", fields)

    assert page.ask("/roc", fields | {"confidence": ["90"]})[0] == 200
    assert page.sent == {0, 1, 2}


def test_naming_the_sheet_that_was_read_needs_no_file_but_another_does(client):
    page = Page(client, FILES["xlsx"]())
    same = {"marker": ["level"], "sheet": ["Rows"]}

    assert page.ask("/roc", same) == page.with_the_file("/roc", same)
    other = page.post("/roc", {"sheet": ["Cover"]}, page.extract(page.parts))
    assert (other.status_code, other.headers["Fourfold-Needs"]) == (409, "file")


def test_a_part_of_another_table_a_damaged_one_or_another_version_is_never_read(
    client, monkeypatch
):
    page, other = Page(client, text().encode()), Page(client, text().replace("5.", "6.").encode())
    whole = page.extract(page.parts)
    bomb = zlib.compress(bytes(10_000_000))
    monkeypatch.setattr(extracts, "_MOST_UNPACKED", 1_000_000)
    wrong = [
        page.head + other.extract(other.parts).removeprefix(other.head),
        whole[:-1],
        whole[:-9] + b"x" + whole[-8:],
        page.head,
        whole.replace(b"extract ", b"extract 9", 1),
        whole + extracts._PREFIX.pack(0, len(bomb)) + bomb,
    ]

    assert page.post("/roc", {"marker": ["level"]}, whole).status_code == 200
    for content in wrong:
        assert page.post("/roc", {}, content).headers.get("Fourfold-Needs") == "file"


def test_a_word_outside_the_table_changes_no_offer(client):
    rows = [["", "disease", "level"], *(["", row % 2, row + 0.5] for row in range(20))]
    page = Page(client, xlsx({"Rows": [["pending"], [], *rows, ["", 1, "pending"]]}))

    found = page.ask("/roc", {"marker": ["level"]})

    assert found == page.with_the_file("/roc", {"marker": ["level"]})
    assert b"choose:missing=pending" in found[1]


def test_labels_that_a_file_stores_once_do_not_swell_its_extract(client):
    chance, labels = random.Random(1), {code: f"Answer number {code} of five" for code in range(5)}
    items = [
        Var(f"q{at}", chance.choices(range(5), k=5000), labels=labels, stored_as="byte")
        for at in range(10)
    ]
    page = Page(client, dta([Var("disease", [0, 1] * 2500, stored_as="byte"), *items]))

    assert len(page.extract(page.parts)) < 2 * len(page.content)
