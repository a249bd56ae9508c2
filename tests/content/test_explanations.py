"""Every measure and every note in a result links to an explanation that exists."""

import ast
import re
from pathlib import Path

import pytest

import fourfold
from fourfold.accuracy.measure_names import MEASURE_NAMES
from fourfold.catalogue import CALCULATORS
from fourfold.content import explanations, prose
from fourfold.document.blocks import Estimates, TableBlock, Term, unfolded
from pages import Page

pytestmark = pytest.mark.slow


def codes_in(source):
    """The literal codes given to `Note`, or to a function that passes its `code` on to one."""
    nodes = list(ast.walk(ast.parse(source)))
    positions = {"Note": 0}
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            names = [argument.arg for argument in node.args.args]
            if "code" in names and "Note(code" in ast.unparse(node):
                positions[node.name] = names.index("code")
    for node in nodes:
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in positions:
            named = [each.value for each in node.keywords if each.arg == "code"]
            code = named[0] if named else node.args[positions[node.func.id]]
            if isinstance(code, ast.Constant):
                yield code.value
            else:
                is_passed_on = re.fullmatch(r"\w+\.code", ast.unparse(code)) or (
                    ast.unparse(code) == "code" and len(positions) > 1
                )
                assert is_passed_on, f"Write the code as a literal in {ast.unparse(node)}"


def links(html, kind):
    anchors = [attributes for tag, attributes in Page(html).elements if tag == "a"]
    return [each for each in anchors if each.get("class") == kind]


def test_every_note_code_in_the_source_is_explained():
    files = Path(fourfold.__file__).parent.rglob("*.py")
    codes = {code for file in files for code in codes_in(file.read_text(encoding="utf-8"))}

    assert {"zero_cell", "title_skipped"} <= codes
    assert sorted(codes - set(explanations.targets())) == [], "Add these to content/terms.md."


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_measure_in_an_example_is_explained(name):
    calculator = CALCULATORS[name]
    report = calculator.run(prose.checked_inputs(name, **calculator.example), quick=True)
    keys, blocks = set(MEASURE_NAMES), list(unfolded(report.blocks(), ["all"]))
    assert any(isinstance(block, Estimates | TableBlock) for block in blocks)
    for block in blocks:
        if isinstance(block, Estimates):
            keys |= {row.term or row.key for row in block.rows}
        if isinstance(block, TableBlock):
            cells = [*block.columns, *(row[0] for row in block.rows)]
            keys |= {cell.key for cell in cells if isinstance(cell, Term)}

    assert keys - explanations.targets().keys() == set()


def test_no_explanation_has_a_dead_anchor(client):
    addresses = {tuple(address.split("#")) for address in explanations.targets().values()}
    anchors = {path: Page(client.get(path).text).attributes("id") for path in dict(addresses)}

    assert [(path, at) for path, at in addresses if anchors[path].count(at) != 1] == []


def test_a_name_that_the_user_gave_is_never_taken_for_a_measure(client):
    def linked(**names):
        fields = CALCULATORS["compare"].example | names
        return [each["href"] for each in links(client.get("/compare", params=fields).text, "term")]

    assert "/guide/sensitivity-specificity#sensitivity" in linked()
    assert linked(first_test_name="AUC", second_test_name="PPV at rest") == linked()


def test_a_result_links_its_notes_measures_and_headings(client):
    html = client.get("/calculate?tp=18&fp=0&fn=2&tn=30&open=prevalence").text

    whys = links(html, "why")
    assert {"/faq#zero-cell", "/guide/predictive-values#ppv"} <= {each["href"] for each in whys}
    assert "/guide/predictive-values#prevalence" in [each["href"] for each in links(html, "term")]
    assert not any("target" in each for each in whys)


@pytest.mark.parametrize("path", ["/calculate?tp=18&fp=0&fn=2&tn=30&embed=1&open=all", "/roc"])
def test_a_frame_or_a_page_of_patient_rows_is_not_left_for_an_explanation(client, path):
    html = client.get(path).text

    for kind in ["why", "term"]:
        assert {each.get("target") for each in links(html, kind)} == {"_blank"}
