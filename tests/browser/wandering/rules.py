"""The rules of docs/pages.md that hold of any one moment. `user.py` checks those about a change."""

import csv
import re
from html import unescape
from urllib.parse import unquote_plus

from fourfold.catalogue import CALCULATORS
from pages import Page
from released.snapshots import numbers

# It stands in every patient row that the user brings.
SECRET = "Zq7Patient"
_FIGURES = re.compile(r'<p class="lead">.*?</p>|class="figures[^"]*".*?</td>', re.DOTALL)
_STORED = """async () => JSON.stringify(
    [history.state, { ...localStorage }, { ...sessionStorage }, document.cookie,
     await indexedDB.databases()]
)"""


def _figures(html):
    return [unescape(re.sub("<[^>]*>", " ", part)).split() for part in _FIGURES.findall(html)]


def one_set_of_numbers(sight, api, files):
    """Rules 1 and 3. `api` is a client of the same server that has seen nothing but the boxes."""
    name, fields = sight.calculator, sight.fields()
    upload = {"file": files[sight.file]} if sight.file and sight.rows is None else None
    # The user's figures and an example's are refused together where no table fits them all.
    marks = {"example": [box for box in sight.marked if box in fields]} if sight.problems else {}
    expected = api.post(f"/{name}.json", data=fields | marks, files=upload)
    assert (expected.status_code == 200) == (not sight.problems), expected.text
    if sight.problems:
        assert sight.link is None
        return None
    result = expected.json()
    fresh = api.post(f"/{name}", data=fields, files=upload, headers={"HX-Request": "true"}).text
    assert _figures(sight.html) == _figures(fresh) != []
    assert ('data-code="example_values"' in sight.html) == sight.has_example
    if "paragraph" in result and not sight.has_example:
        assert Page(sight.html).text("report") == " ".join(result["paragraph"].split())
    if sight.link:
        same_result(api.get(sight.link.replace("?", ".json?", 1)).json(), result, sight)
    return result


def no_example_unmarked(sight, own):
    """Rule 3, without trusting the marks. One such value can be worked out by chance."""
    example = CALCULATORS[sight.calculator].example
    known = {(name, texts[0]) for name, texts in example.items()}
    if sight.rows is not None:
        rows = csv.DictReader(example.get("data", ["tp,fp,fn,tn\n30,5,10,95"])[0].splitlines())
        known |= {(f"cell-{name}", text) for row in rows for name, text in row.items()}
    unmarked = [
        box
        for box, text in sight.values.items()
        if (re.sub(r"-\d+$", "", box), text) in known
        if text[:1].isdigit() or (text and box.startswith("cell-"))
        if text not in own and box not in sight.marked
    ]
    assert len(unmarked) < 2, unmarked


def same_result(found, expected, sight):
    assert numbers(found) == numbers(expected)
    assert any(note["code"] == "example_values" for note in found["notes"]) == sight.has_example


def no_rows_escape(page, addresses):
    """Rule 5."""
    links = page.locator("a[href]").evaluate_all("all => all.map(({ href }) => href)")
    assert SECRET not in unquote_plus(" ".join([page.url, *links, *addresses]))
    assert page.evaluate(_STORED) == '[null,{},{},"",[]]'
